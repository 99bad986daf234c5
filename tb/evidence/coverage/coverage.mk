COVERAGE_OBJECTS := $(call objects_of,$(addprefix tb/evidence/coverage/,measure.c counts.c)) $(EVIDENCE_OBJECTS)

# The model's own tests, linked to a model that counts its lines.
COUNTED := $(BUILD)/coverage/model
COUNTED_OBJECTS := $(patsubst model/%.c,$(COUNTED)/%.o,$(wildcard model/*.c model/*/*.c))
MODEL_TEST_OBJECTS := $(call objects_of,$(wildcard tb/test/model/*.c tb/test/model/*/*.c tb/test/support/*.c))

.PHONY: coverage

coverage: $(BUILD)/lcdv-coverage $(COUNTED)/tests $(LCDV) ## Measure functional, RTL and model coverage, and hold their floors
	@rm -f $(COUNTED)/*.gcda $(COUNTED)/*/*.gcda
	@LCDV=$(abspath $(LCDV)) $(COUNTED)/tests
	@gcov --json-format --stdout $(COUNTED_OBJECTS) >$(COUNTED)/lines.json
	@$< $(BUILD)/coverage $(COUNTED)/lines.json

$(BUILD)/lcdv-coverage: $(BUILD)/obj/tb/evidence/coverage/main.o $(COVERAGE_OBJECTS) $$(TB_OBJECTS) $(BUILD)/liblcdv.a
	$(call link)

$(COUNTED)/%.o: model/%.c $(wildcard model/*.h model/*/*.h) $(BUILD)/flags
	@mkdir -p $(@D)
	@$(CC) $(LCDV_CPPFLAGS) $(CPPFLAGS) -std=c11 -O0 --coverage -c $< -o $@

$(COUNTED)/tests: $(MODEL_TEST_OBJECTS) $$(TB_OBJECTS) $(COUNTED_OBJECTS) $(BUILD)/obj/model/data/builtin_files.o
	$(call link,--coverage -lcriterion)

$(BUILD)/tests: $(COVERAGE_OBJECTS)
