# Each tb/fuzz/*_fuzzer.c is a libFuzzer program. Its corpus stays in build/fuzz, so a later run goes on from there.

FUZZERS := $(patsubst tb/fuzz/%_fuzzer.c,%,$(wildcard tb/fuzz/*_fuzzer.c))
FUZZ_SECONDS ?= 60
FUZZ_SEEDS_trace := tb/fuzz/seeds vectors
FUZZ_SEEDS_session := tb/fuzz/seeds
FUZZ_SEEDS_text := vectors model/modules model/boards

.PHONY: fuzz

fuzz: | needs-fuzz ## Fuzz our parsers under ASan and UBSan, for FUZZ_SECONDS each
	@$(MAKE) $(FUZZERS:%=fuzz-%) BUILD=$(BUILD)/fuzz CC=clang CFLAGS='-O1 -g' INSTRUMENT='$(SANITIZERS) -fsanitize=fuzzer-no-link'

fuzz-%: $(BUILD)/%-fuzzer FORCE
	@mkdir -p $(BUILD)/$*-corpus
	@$< -max_total_time=$(FUZZ_SECONDS) -timeout=20 -max_len=8192 -dict=tb/fuzz/words.dict -artifact_prefix=$(BUILD)/$*- \
	    $(BUILD)/$*-corpus $(FUZZ_SEEDS_$*) 2>$(BUILD)/$*.log || { tail -n 60 $(BUILD)/$*.log; exit 1; }
	@echo "$*: $$(tail -n 1 $(BUILD)/$*.log)"

$(FUZZERS:%=$(BUILD)/%-fuzzer): $(BUILD)/%-fuzzer: $(BUILD)/obj/tb/fuzz/%_fuzzer.o $(BUILD)/obj/tb/fuzz/harness.o \
        $$(TB_OBJECTS) $(BUILD)/liblcdv.a
	$(call link,-fsanitize=fuzzer)
