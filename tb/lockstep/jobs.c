#include "tb/lockstep/jobs.h"

#include "tb/support/process.h"

typedef struct batch {
    const lcdv_job *jobs;
    lcdv_job_result *results;
} batch;

static void work(void *context, size_t index, void *result) {
    const lcdv_job *job = &((batch *)context)->jobs[index];
    lcdv_job_result *job_result = result;
    job_result->ran = lcdv_simulate(job, &job_result->run, &job_result->error);
}

void lcdv_job_note_crash(lcdv_job_result *job_result, const char *crash) {
    if (crash)
        job_result->ran = lcdv_fail(&job_result->error, "the simulation stopped: %s", crash);
}

static bool done(void *context, size_t index, void *result, const char *crash) {
    lcdv_job_note_crash(result, crash);
    ((batch *)context)->results[index] = *(lcdv_job_result *)result;
    return true;
}

void lcdv_jobs_run(const lcdv_job *jobs, size_t count, lcdv_job_result *results) {
    batch all = {jobs, results};
    lcdv_run_tasks(&(lcdv_tasks){count, sizeof *results, 0, &all, work, done});
}
