# The C halves of the Verilog module `lcdv`. Each holds the whole model, so a bench needs no path to liblcdv.

ICARUS_FLAGS := $(patsubst -I%,-isystem %,$(filter -I%,$(shell iverilog-vpi --cflags 2>/dev/null)))
DPI_LIBRARY := $(BUILD)/liblcdv_dpi.a
VPI_MODULE := $(if $(ICARUS_FLAGS),$(BUILD)/lcdv.vpi)

# The examples include <lcdv.h>, as it is installed.
$(BUILD)/lint/tb/examples/%: LCDV_CPPFLAGS += -Imodel
$(BUILD)/obj/tb/hdl/vpi.o $(BUILD)/lint/tb/hdl/vpi.c.ok: LCDV_CPPFLAGS += $(ICARUS_FLAGS)

$(DPI_LIBRARY): $(call objects_of,tb/hdl/dpi.c tb/hdl/instance.c) $(MODEL_OBJECTS)
	@rm -f $@
	@$(AR) rcs $@ $^

$(BUILD)/lcdv.vpi: $(call objects_of,tb/hdl/vpi.c tb/hdl/instance.c) $(BUILD)/liblcdv.a
	@echo "  LINK  $@"
	@$(CC) $(LCDV_CFLAGS) $(LDFLAGS) -shared $^ $(MODEL_LIBS) -o $@

.PHONY: lint-hdl
lint: lint-hdl
lint-hdl: | needs-build
	@verilator --lint-only -Wall --timing tb/hdl/lcdv.v
