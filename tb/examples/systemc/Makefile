# A SystemC bench with lcdv_sc_module in it. `make` builds and runs it.

run: bench
	for module in FDCC2002D FDCC1601E FDNC1602G FDCC0802B FM0802D; do ./bench $$module || exit; done

# Debian's SystemC links only as C++17.
bench: bench.cpp
	$(CXX) -std=c++17 $(CXXFLAGS) $< $$(pkg-config --cflags --libs lcdv) -lsystemc -o $@

.PHONY: run
