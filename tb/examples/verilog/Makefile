# One bench with the `lcdv` module in it, under each simulator: `make icarus` or `make verilator`.

MODULES := FDCC2002D FDCC1601E FDNC1602G FDCC0802B FM0802D
SOURCES := bench.v $(wildcard $(shell pkg-config --variable=rtldir lcdv)/lcdv_master*.v)

icarus: bench.vvp
	for module in $(MODULES); do vvp $< +lcdv_module=$$module || exit; done

verilator: obj_dir/Vbench
	for module in $(MODULES); do $< +lcdv_module=$$module || exit; done

bench.vvp: $(SOURCES)
	iverilog -o $@ $^ $$(pkg-config --variable=iverilog lcdv)

obj_dir/Vbench: $(SOURCES)
	verilator --binary $(VERILATOR_FLAGS) --top-module bench $^ $$(pkg-config --variable=verilator lcdv)

.PHONY: icarus verilator
