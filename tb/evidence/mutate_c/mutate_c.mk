MUTATE_C_LINK = $(TB_OBJECTS) $(MODEL_OBJECTS) $(TB_LIBS) $(MODEL_LIBS)

.PHONY: mutate-c

mutate-c: $(BUILD)/lcdv-mutate-c $(BUILD)/tests $(LCDV) ## Run the tests on seeded faults in the C; SEED= draws others, SUBJECT=model or tb
	@$(MAKE) $(COUNTED)/tests $(COUNTED)/lcdv $(COUNTING)
	@$< $(abspath $(BUILD)/mutate-c $(COUNTED)) $(call quote,$(or $(SEED),1)) $(call quote,$(SUBJECT)) $(BUILD)/obj \
	    '$(CC) $(LCDV_CPPFLAGS) $(LCDV_CFLAGS)' '$(BUILD)/obj/tb/cli/main.o $(MUTATE_C_LINK)' \
	    '$(sort $(TEST_OBJECTS) $(COVERAGE_OBJECTS) $(FORMAL_OBJECTS) $(MUTATE_OBJECTS) $(SYNTH_OBJECTS)) $(MUTATE_C_LINK) -lcriterion'

$(BUILD)/lcdv-mutate-c: $(call objects_of,$(wildcard tb/evidence/mutate_c/*.c)) $$(COVERAGE_OBJECTS) $$(TB_OBJECTS) $(BUILD)/liblcdv.a
	$(call link)
