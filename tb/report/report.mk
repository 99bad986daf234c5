# Waves, pictures and the page.

# The FST library that Verilator ships, for waves and for traces. It is not ours, so its warnings are off.

FST_FOLDER := $(shell verilator --getenv VERILATOR_ROOT 2>/dev/null)/include/gtkwave
LCDV_CPPFLAGS += -isystem $(FST_FOLDER)
TB_EXTRA_OBJECTS += $(addprefix $(BUILD)/obj/fst/,fstapi.o fastlz.o lz4.o)
TB_LIBS += -lz -lm

$(BUILD)/obj/fst/%.o: $(BUILD)/flags
	@mkdir -p $(@D)
	@echo "  CC    $*.c"
	@$(CC) -O2 -w -fPIC -D_GNU_SOURCE -DFST_CONFIG_INCLUDE='"fst_config.h"' -c $(FST_FOLDER)/$*.c -o $@

TB_EXTRA_OBJECTS += $(BUILD)/obj/tb/report/page_style.o
TB_LIBS += -lpng

$(BUILD)/obj/tb/report/page_style.o: tb/report/page_style.S tb/report/page.css $(BUILD)/flags
	@mkdir -p $(@D)
	@$(CC) -c $< -o $@

.PHONY: waves pictures

waves: $(LCDV) ## Open the wave of a failing `make verify` case in GTKWave; WAVE=FILE opens another
	@tb/report/waves.sh $(LCDV) $(BUILD) $(call quote,$(WAVE))

pictures: $(LCDV) | needs-waves needs-pictures ## Remake the pictures in docs/pictures
	@xvfb-run --auto-servernum --server-args='-screen 0 1400x1000x24 -noreset' tb/report/pictures.sh $(LCDV) $(BUILD)/pictures docs/pictures
