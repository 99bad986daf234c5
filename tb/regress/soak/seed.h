/* What a seed of the soak stands for: one long random case, anywhere in the matrix. */
#ifndef LCDV_SOAK_SEED_H
#define LCDV_SOAK_SEED_H

#include "tb/regress/plan.h"

/* Adds the seed's case to a plan. It depends on the seed and on the plan's modules. */
bool lcdv_seed_add(lcdv_plan *plan, uint64_t seed, lcdv_error *error);

/* Runs it, and writes its record as one line. A case that fails is no error. */
bool lcdv_seed_run(FILE *out, const lcdv_plan *empty, uint64_t seed, lcdv_error *error);

#endif
