// Comes before the C++ that Verilator makes of a user's design. Each # delay there has been rewritten to call
// lcdv_delay, and the scheduler is given that length in place of the one that Verilator works out.
#ifndef LCDV_SHIMS_PRELUDE_H
#define LCDV_SHIMS_PRELUDE_H

#include "verilated_timing.h"

static uint64_t lcdv_delay(double seconds, uint64_t precision_ps);
static uint64_t lcdv_take_delay();

#define delay(ticks, ...) delay(((void)(ticks), lcdv_take_delay()), __VA_ARGS__)

#endif
