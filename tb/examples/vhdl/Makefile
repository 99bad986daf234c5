# A VHDL design by way of GHDL's wave and `lcdv check`. `make E_CLOCKS=1` shows a failure.

E_CLOCKS := 2

check:
	ghdl -a --std=08 greeter.vhd bench.vhd
	ghdl --elab-run --std=08 bench -gE_CLOCKS=$(E_CLOCKS) --stop-time=52ms --vcd=bench.vcd
	lcdv check bench.vcd --strict --expect 1=VHDL

.PHONY: check
