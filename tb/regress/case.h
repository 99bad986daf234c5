/* Runs one case of a plan, and holds it to what it must show. */
#ifndef LCDV_REGRESS_CASE_H
#define LCDV_REGRESS_CASE_H

#include "tb/lockstep/jobs.h"
#include "tb/regress/plan.h"

/* Plain data, so it can cross between processes. */
typedef struct lcdv_case_result {
    lcdv_job_result job;
    char problem[1024]; /* "" if the case passed */
} lcdv_case_result;

/* Simulates a job of the case, or judges its capture. */
bool lcdv_case_run(const lcdv_case *each, const lcdv_job *job, lcdv_run *run, lcdv_error *error);

/* Runs in the caller's process; `outcome` must start zeroed. */
void lcdv_case_check(const lcdv_case *each, lcdv_case_result *outcome);

/* For a task's `done`: makes a crash, if there was one, the problem. */
void lcdv_case_note_crash(lcdv_case_result *outcome, const char *crash);

/* Whether a run shows what its case must. If not, `problem` says why. */
bool lcdv_case_holds(const lcdv_case *each, const lcdv_run *run, char *problem, size_t size);

/* The rules that failed or warned. */
lcdv_rule_set lcdv_run_tripped(const lcdv_run *run);

/* The first thing in which two runs of one job differ, or "". */
lcdv_words lcdv_runs_differ(const lcdv_run *a, const lcdv_run *b);

#endif
