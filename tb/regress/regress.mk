# The regression. MODULE takes names or files, with spaces or commas between.

MODULE_OPTIONS = $(foreach name,$(subst $(comma), ,$(MODULE)),--module $(call quote,$(name)))

.PHONY: verify

verify: $(LCDV) ## Run the regression on all modules; MODULE=, SEED= and SHARD=K/N narrow it
	@$(LCDV) verify --out $(BUILD)/verify $(MODULE_OPTIONS) $(call option,seed,$(SEED)) $(call option,shard,$(SHARD))
