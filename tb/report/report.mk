# Waves, pictures and the page.

TB_EXTRA_OBJECTS += $(BUILD)/obj/tb/report/page_style.o
TB_LIBS += -lpng -llz4 -lz -lm

$(BUILD)/obj/tb/report/page_style.o: tb/report/page_style.S tb/report/page.css $(BUILD)/flags
	@mkdir -p $(@D)
	@$(CC) -c $< -o $@

.PHONY: waves pictures

waves: $(LCDV) ## Open the wave of a failing `make verify` case in GTKWave; WAVE=FILE opens another
	@tb/report/waves.sh $(LCDV) $(BUILD) $(call quote,$(WAVE))

pictures: $(LCDV) | needs-waves needs-pictures ## Remake the pictures in docs/pictures
	@xvfb-run --auto-servernum --server-args='-screen 0 1400x1000x24 -noreset' tb/report/pictures.sh $(LCDV) $(BUILD)/pictures docs/pictures
