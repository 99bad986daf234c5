/* What the SystemC engine builds: the two cores through Verilator's --sc, and the parts around them. */
#ifndef LCDV_SYSTEMC_DESIGNS_H
#define LCDV_SYSTEMC_DESIGNS_H

#include "tb/verilator/verilate.h"

/* Gives a core's design, whose `kind` is set, its runtime, its shim and the options that go with them.
 * `data` is lcdv_data_folder. */
void lcdv_systemc_core(lcdv_design *design, const char *data);

/* The library behind kernel.h; lcdv_design_free must follow, on failure too. */
bool lcdv_systemc_kernel(lcdv_design *design, lcdv_error *error);

#endif
