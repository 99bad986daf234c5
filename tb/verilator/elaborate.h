/* Has Verilator read a user's design, and keeps it as one text with the tree that was made of that. */
#ifndef LCDV_VERILATOR_ELABORATE_H
#define LCDV_VERILATOR_ELABORATE_H

#include "tb/support/hdl_sources.h"
#include "tb/verilator/flat.h"
#include "tb/verilator/toolchain.h"
#include "tb/verilator/workspace.h"

typedef struct lcdv_elaboration {
    const lcdv_toolchain *tools;
    lcdv_workspace workspace;
    lcdv_flat flat;
    lcdv_tree tree;
    const lcdv_node *top;
    bool is_verilog_2005; /* it uses SystemVerilog's keywords as names */
    lcdv_list files_read; /* includes and library files too */
} lcdv_elaboration;

/* An error holds Verilator's message. lcdv_elaboration_free must follow, even on failure. */
bool lcdv_elaborate(lcdv_elaboration *design, const lcdv_sources *sources, lcdv_error *error);
void lcdv_elaboration_free(lcdv_elaboration *design);

/* Adds the options with which Verilator reads this design. */
void lcdv_elaboration_options(const lcdv_elaboration *design, lcdv_list *options);

#endif
