#include "tb/lockstep/attempt.h"

#include "tb/support/process.h"

typedef struct batch {
    const lcdv_job *jobs;
    lcdv_attempt *attempts;
} batch;

static void work(void *context, size_t index, void *result) {
    const lcdv_job *job = &((batch *)context)->jobs[index];
    lcdv_attempt *attempt = result;
    attempt->ran = lcdv_simulate(job, &attempt->run, &attempt->error);
}

void lcdv_attempt_settle(lcdv_attempt *attempt, const char *crash) {
    if (crash)
        attempt->ran = lcdv_fail(&attempt->error, "the simulation stopped: %s", crash);
}

static bool done(void *context, size_t index, void *result, const char *crash) {
    lcdv_attempt_settle(result, crash);
    ((batch *)context)->attempts[index] = *(lcdv_attempt *)result;
    return true;
}

void lcdv_attempt_all(const lcdv_job *jobs, size_t count, lcdv_attempt *attempts) {
    batch all = {jobs, attempts};
    lcdv_run_tasks(&(lcdv_tasks){count, sizeof *attempts, jobs->transfers ? 1 : 0, &all, work, done});
}
