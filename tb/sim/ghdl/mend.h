/* Edits that make a VHDL unit behave in GHDL as it does once synthesized. Every line keeps its number. */
#ifndef LCDV_SIM_GHDL_MEND_H
#define LCDV_SIM_GHDL_MEND_H

#include "tb/sim/ghdl/types.h"
#include "tb/verilator/flat.h"

#define LCDV_BENCH "work.lcdv_bench."

typedef struct lcdv_mending {
    const lcdv_vhdl_units *units;
    bool drops_afters; /* "after 1 ns" */
    lcdv_notes *notes;
} lcdv_mending;

/* `flat` has the text of the unit's file. The other units there are left out. */
void lcdv_vhdl_mend(const lcdv_mending *mending, const lcdv_vhdl_unit *unit, lcdv_flat *flat);

/* " := VALUE", in which each std_logic is `level`; or "" where the type's own default will do. */
lcdv_path lcdv_vhdl_initial_value(const lcdv_vhdl_units *units, lcdv_vhdl_type type, const char *level);

typedef struct lcdv_vhdl_delays {
    bool has_waits, has_afters;
    bool has_long_afters; /* over 1 ns, or not plainly less */
} lcdv_vhdl_delays;

lcdv_vhdl_delays lcdv_vhdl_delays_of(const lcdv_vhdl_units *units);

#endif
