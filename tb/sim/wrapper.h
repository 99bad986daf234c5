/* The Verilog module that holds a user's top, and gives every design the same ports: those that sim_shim.cpp
 * uses. */
#ifndef LCDV_SIM_WRAPPER_H
#define LCDV_SIM_WRAPPER_H

#include "tb/sim/probes.h"
#include "tb/sim/ties.h"
#include "tb/verilator/wrapped.h"

typedef struct lcdv_wrapper {
    const lcdv_hierarchy *hierarchy;
    const lcdv_connections *connections;
    const lcdv_probes *probes;
    const lcdv_ties *ties;
    const lcdv_list *parameters;
} lcdv_wrapper;

/* Builds the design inside it, or takes that from the cache. Returns NULL on failure. */
const lcdv_sim_dut *lcdv_wrapper_load(const lcdv_wrapper *wrapper, lcdv_elaboration *design,
                                      lcdv_error *error);

#endif
