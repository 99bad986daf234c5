/* Simulations in processes of their own: side by side, and so that a design which crashes takes nothing with
 * it. */
#ifndef LCDV_LOCKSTEP_JOBS_H
#define LCDV_LOCKSTEP_JOBS_H

#include "tb/lockstep/testbench.h"

typedef struct lcdv_job_result {
    bool ran; /* if not, `error` says why */
    lcdv_run run;
    lcdv_error error;
} lcdv_job_result;

/* Runs jobs on all cores. */
void lcdv_jobs_run(const lcdv_job *jobs, size_t count, lcdv_job_result *results);

/* For a task's `done`: notes a crash, if there was one. */
void lcdv_job_note_crash(lcdv_job_result *job_result, const char *crash);

/* Builds what the jobs need, each thing once, on all cores. `progress` may be NULL. */
bool lcdv_prebuild(const lcdv_job *jobs, size_t count, void (*progress)(size_t done, size_t total),
                   lcdv_error *error);

/* Shrinks a job's vector into `path`, under a `with` line that makes `lcdv run` repeat it with no options.
 * `failure` is what the job gave, and `rules` are the rules whose findings count as its failure. */
bool lcdv_job_shrink(const lcdv_job *job, const lcdv_run *failure, lcdv_rule_set rules, const char *path,
                     size_t *steps, lcdv_error *error);

#endif
