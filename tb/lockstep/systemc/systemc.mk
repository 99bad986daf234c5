# The SystemC engine's C half. Its C++ half is compiled when first needed, so lcdv does not link SystemC.

# Warnings are off when it is compiled then, so they are looked for here.
.PHONY: lint-systemc
lint: lint-systemc
lint-systemc: | needs-systemc
	@$(CXX) -std=c++17 -fsyntax-only $(WARNINGS) -Werror \
	    -isystem "$$(verilator --getenv VERILATOR_ROOT)/include" tb/lockstep/systemc/kernel.cpp
