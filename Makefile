# `make help` lists the targets. A job with rules of its own keeps them beside its sources, in a .mk file.

ifneq ($(word 2,$(MAKECMDGOALS)),)
# Several goals run one after another, so that `make setup verify` installs before it builds.
.NOTPARALLEL:
.PHONY: $(MAKECMDGOALS)
$(MAKECMDGOALS):
	@$(MAKE) --no-print-directory $@
else

BUILD ?= build
LCDV := $(BUILD)/lcdv

.PHONY: all setup clean help

all: $(LCDV) ## Build build/lcdv

setup: ## Install the Debian packages; pictures, fuzz and bench name a few more
	@scripts/packages.sh install build systemc test lint evidence soak waves

include scripts/compile.mk
include $(sort $(wildcard tb/*/*.mk)) $(sort $(wildcard tb/*/*/*.mk))
include scripts/install.mk
include scripts/lint.mk

clean: ## Remove everything that was built
	rm -rf $(BUILD)

help: ## List these targets
	@sed -n 's/^\([a-z-]*\):.*## /\1\t/p' $(filter-out %.d,$(MAKEFILE_LIST)) | expand -t 17

endif
