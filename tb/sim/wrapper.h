/* The Verilog module that holds a user's top, and gives every design the same ports: those that sim_shim.cpp
 * uses. */
#ifndef LCDV_SIM_WRAPPER_H
#define LCDV_SIM_WRAPPER_H

#include "tb/sim/probes.h"
#include "tb/sim/ties.h"
#include "tb/verilator/flat.h"

#define LCDV_WRAPPER "lcdv_wrapper"

typedef struct lcdv_wrapper {
    const lcdv_hierarchy *hierarchy;
    const lcdv_connections *connections;
    const lcdv_probes *probes;
    const lcdv_ties *ties;
    const lcdv_list *parameters;
} lcdv_wrapper;

/* Writes the module, and adds to `flat` what it needs inside the design. */
void lcdv_wrapper_write(const lcdv_wrapper *wrapper, lcdv_flat *flat, FILE *out);

/* Whether it forces a port of an inner module, which Verilator must then not inline. */
bool lcdv_wrapper_forces_inner_port(const lcdv_wrapper *wrapper);

#endif
