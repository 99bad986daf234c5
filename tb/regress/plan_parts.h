/* What the files that make a plan share. */
#ifndef LCDV_REGRESS_PLAN_PARTS_H
#define LCDV_REGRESS_PLAN_PARTS_H

#include "tb/regress/plan.h"
#include "tb/support/output.h"

enum { LCDV_SHAPES = 4, LCDV_SLOWEST_CLOCK = 0, LCDV_AWKWARD_CLOCK = 1, LCDV_FASTEST_CLOCK = 3 };

extern const int64_t LCDV_OSCILLATORS_HZ[3];

/* The master's four shapes: 8 or 4 bits, polling or waiting. */
lcdv_config lcdv_shape(unsigned shape);

/* Mixes a text into a seed. */
uint64_t lcdv_mix_in(uint64_t state, const char *text);

/* A module's place among the built-in ones, or else their number. */
unsigned lcdv_module_place(const lcdv_module *module);

/* The case is valid until the next is added. */
lcdv_case *lcdv_plan_add_case(lcdv_plan *plan, lcdv_case_kind kind, const char *title,
                              const lcdv_module *module, const lcdv_config *config);

/* Opens a file in the plan's vectors/. */
bool lcdv_plan_open_file(const lcdv_plan *plan, const char *name, lcdv_output *output, lcdv_error *error);

/* The directed and must-fail cases; and the random ones. */
bool lcdv_plan_add_directed(lcdv_plan *plan, lcdv_error *error);
bool lcdv_plan_add_matrix(lcdv_plan *plan, lcdv_error *error);

#endif
