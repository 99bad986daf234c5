/* Simulations in processes of their own: side by side, and so that a design which crashes takes nothing with
 * it. */
#ifndef LCDV_LOCKSTEP_ATTEMPT_H
#define LCDV_LOCKSTEP_ATTEMPT_H

#include "tb/lockstep/bench.h"

typedef struct lcdv_attempt {
    bool ran; /* if not, `error` says why */
    lcdv_run run;
    lcdv_error error;
} lcdv_attempt;

/* Runs jobs on all cores, or one after another if they list their transfers. */
void lcdv_attempt_all(const lcdv_job *jobs, size_t count, lcdv_attempt *attempts);

/* For a task's `done`: notes a crash, if there was one. */
void lcdv_attempt_settle(lcdv_attempt *attempt, const char *crash);

/* Builds what the jobs need, each thing once, on all cores. `progress` may be NULL. */
bool lcdv_prebuild(const lcdv_job *jobs, size_t count, void (*progress)(size_t done, size_t total),
                   lcdv_error *error);

#endif
