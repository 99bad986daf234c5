# What the CI jobs run: your master on all five modules, with the slowest oscillator. Set these four.

SOURCES := $(shell pkg-config --variable=datadir lcdv)/examples/master/hello_fixed.v
TOP := hello_fixed
CLOCK := 50MHz
ROW1 := Hello

lcd-check:
	lcdv sim $(SOURCES) --top $(TOP) --clock $(CLOCK) --for 60ms --fosc 190kHz --expect '1=$(ROW1)' --strict \
	    --junit lcd-report.xml --html lcd-report.html

.PHONY: lcd-check
