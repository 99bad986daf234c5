# The FST library that Verilator ships, for waves and for traces. It is not ours, so its warnings are off.

FST_FOLDER := $(shell verilator --getenv VERILATOR_ROOT 2>/dev/null)/include/gtkwave
LCDV_CPPFLAGS += -isystem $(FST_FOLDER)
TB_EXTRA_OBJECTS += $(addprefix $(BUILD)/obj/fst/,fstapi.o fastlz.o lz4.o)
TB_LIBS += -lz -lm

$(BUILD)/obj/fst/%.o: $(BUILD)/flags
	@mkdir -p $(@D)
	@echo "  CC    $*.c"
	@$(CC) -O2 -w -fPIC -D_GNU_SOURCE -DFST_CONFIG_INCLUDE='"fst_config.h"' -c $(FST_FOLDER)/$*.c -o $@
