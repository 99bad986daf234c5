# The `lcdv` module in a cocotb bench, under Icarus Verilog. Needs `pip install cocotb`.

SIM := icarus
VERILOG_SOURCES := $(CURDIR)/board.v
COMPILE_ARGS += $(shell pkg-config --variable=iverilog lcdv)
COCOTB_TOPLEVEL := board
COCOTB_TEST_MODULES := test_lcd

include $(shell cocotb-config --makefiles)/Makefile.sim
