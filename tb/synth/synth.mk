CROSSING_SOURCES := tb/synth/lcdv_crossing_tb.v $(wildcard rtl/lcdv_controller*.v)

.PHONY: synth crossing lint-crossing

synth: crossing | needs-evidence ## Synthesize both cores for iCE40; check size, speed, latches and block RAM
	@tb/synth/synth.sh $(BUILD)/synth

crossing: | needs-evidence ## Test the controller's clock crossing over the oscillator's phases
	@mkdir -p $(BUILD)/crossing
	@iverilog -o $(BUILD)/crossing/bench $(CROSSING_SOURCES)
	@vvp -n $(BUILD)/crossing/bench

lint: lint-crossing
lint-crossing: | needs-build
	@verilator --lint-only -Wall --timing --top-module lcdv_crossing_tb $(CROSSING_SOURCES)
