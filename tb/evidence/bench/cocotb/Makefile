# lcdv_bare under cocotb and Icarus. `make bench` runs this in its own folder.

HERE := $(dir $(lastword $(MAKEFILE_LIST)))
SIM := icarus
VERILOG_SOURCES := $(HERE)../lcdv_bare.v $(wildcard $(HERE)../../../../rtl/*.v)
COMPILE_ARGS += -I.
COCOTB_TOPLEVEL := lcdv_bare
COCOTB_TEST_MODULES := bare
COCOTB_PLUSARGS := +requests=requests.hex
export PYTHONPATH := $(HERE)
export PYTHONDONTWRITEBYTECODE := 1

include $(shell cocotb-config --makefiles)/Makefile.sim
