.PHONY: soak

soak: $(LCDV) | needs-soak ## Run random seeds; FOR=20min or COUNT=, and SEED=, MODULE=, SHARD=K/N, HOSTS=
	@$(LCDV) soak --out $(BUILD)/soak $(MODULE_OPTIONS) $(call option,seed,$(SEED)) $(call option,count,$(COUNT)) \
	    $(call option,for,$(FOR)) $(call option,shard,$(SHARD)) $(call option,hosts,$(HOSTS))
