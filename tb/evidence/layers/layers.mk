.PHONY: lint-layers

lint: lint-layers
lint-layers: $(BUILD)/lcdv-layers
	@$< $(filter model/% tb/%,$(LINT_FORMATTED))

$(BUILD)/lcdv-layers: $(call objects_of,tb/evidence/layers/main.c tb/support/files.c) $(BUILD)/liblcdv.a
	$(call link)

test-plain: $(BUILD)/lcdv-layers
