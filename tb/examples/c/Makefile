# A bit-banging driver in C against each module. `make` builds and runs it.

run: driver
	./driver FDCC2002D FDCC1601E FDNC1602G FDCC0802B FM0802D

driver: driver.c
	$(CC) $(CFLAGS) $< $$(pkg-config --cflags --libs lcdv) -o $@

.PHONY: run
