# One module for each timing table
FORMAL_MODULES ?= FDNC1602G FDCC0802B FM0802D
FORMAL_MHZ ?= 1 27 50 400

.PHONY: formal lint-formal

formal: $(LCDV) | needs-evidence ## Prove that the master keeps every AC limit, for any requests and resets
	@tb/formal/formal.sh $(LCDV) $(BUILD)/formal "$(FORMAL_MODULES)" "$(FORMAL_MHZ)"

lint: lint-formal
lint-formal: | needs-build
	@verilator --lint-only -Wall --top-module lcdv_formal_top tb/formal/*.v rtl/lcdv_master*.v
