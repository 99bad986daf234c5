.PHONY: synth crossing
synth: crossing ## synthesize both cores for iCE40 and check size, speed, latches and block RAM
	@tb/synth/synth.sh $(BUILD)/synth

crossing: ## test the controller's clock crossing over the oscillator's phases
	@mkdir -p $(BUILD)/crossing
	@iverilog -o $(BUILD)/crossing/bench tb/synth/lcdv_crossing_tb.v rtl/lcdv_controller*.v
	@vvp -n $(BUILD)/crossing/bench
