/* Cuts a failing vector down to a few lines that fail in the same way. */
#ifndef LCDV_REGRESS_SHRINK_H
#define LCDV_REGRESS_SHRINK_H

#include "tb/lockstep/testbench.h"

/* Writes the shorter vector to `path`, under a `with` line that makes `lcdv run` repeat it with no options.
 * `failure` is what the job gave, and `rules` are the rules whose findings count as its failure. */
bool lcdv_shrink(const lcdv_job *job, const lcdv_run *failure, lcdv_rule_set rules, const char *path,
                 size_t *steps, lcdv_error *error);

#endif
