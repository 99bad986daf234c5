#include "tb/sim/campaign.h"

#include "tb/sim/inquiry.h"
#include "tb/sim/remarks.h"
#include "tb/support/memory.h"
#include "tb/support/process.h"

#include <stdlib.h>

typedef struct campaign {
    lcdv_sim_trial plan; /* with no outputs */
    lcdv_outcome *outcomes;
    size_t leaders[LCDV_MOST_SEATS]; /* the first module of each timing */
    size_t leader_count;
    lcdv_error *error;
    bool good;
} campaign;

typedef struct findings {
    bool failed;
    lcdv_error error;
    lcdv_run run;
} findings;

static bool follows(const campaign *c, size_t module, size_t leader) {
    return lcdv_same_timing(c->plan.modules[module], c->plan.modules[leader]);
}

static void find_leaders(campaign *c) {
    for (size_t module = 0; module < c->plan.count; module++) {
        size_t first = 0;
        while (!follows(c, module, first))
            first++;
        if (first == module)
            c->leaders[c->leader_count++] = module;
    }
}

static lcdv_sim_trial alone(const campaign *c, size_t module) {
    lcdv_sim_trial trial = c->plan;
    trial.modules[0] = c->plan.modules[module];
    trial.count = 1;
    return trial;
}

/* Many a `reset` is active low. A design that stays silent is tried that way too. */
static bool run_first(campaign *c, lcdv_report *report) {
    lcdv_sim_trial trial = c->plan;
    trial.loud = true;
    if (!lcdv_sim_trial_run(&trial, c->outcomes, c->error))
        return false;
    if (c->outcomes->run.result.strobes || !trial.design->polarity_guessed)
        return true;
    trial.reset_flipped = true;
    if (!lcdv_sim_trial_run(&trial, c->outcomes, c->error))
        return false;
    c->plan.reset_flipped = c->outcomes->run.result.strobes > 0;
    if (c->plan.reset_flipped)
        lcdv_remark_on_flipped_reset(report);
    return true;
}

/* A design that never reads has met every module by now. One that does is run again for each other timing. */
static bool run_the_rest(campaign *c) {
    lcdv_sim_trial *trials = lcdv_allocate(c->leader_count, sizeof *trials);
    lcdv_outcome *all = lcdv_allocate(c->plan.count, sizeof *all);
    lcdv_outcome *places[LCDV_MOST_SEATS];
    size_t owners[LCDV_MOST_SEATS];
    size_t count = 0, seats = 0;
    for (size_t i = 0; i < c->leader_count; i++) {
        if (c->outcomes[c->leaders[i]].stayed)
            continue;
        lcdv_sim_trial *trial = &trials[count];
        places[count++] = all + seats;
        *trial = c->plan;
        trial->count = 0;
        for (size_t module = 0; module < c->plan.count; module++) {
            if (follows(c, module, c->leaders[i])) {
                trial->modules[trial->count++] = c->plan.modules[module];
                owners[seats++] = module;
            }
        }
    }
    bool good = lcdv_sim_trials_run(trials, count, places, c->error);
    for (size_t seat = 0; good && seat < seats; seat++)
        c->outcomes[owners[seat]] = all[seat];
    free(all);
    free(trials);
    return good;
}

static void inquire(void *context, size_t index, void *result) {
    const campaign *c = context;
    findings *found = result;
    lcdv_inquiry *inquiry = lcdv_allocate(1, sizeof *inquiry);
    inquiry->trial = alone(c, c->leaders[index]);
    inquiry->trial.at_end = NULL;
    inquiry->seen = &c->outcomes[c->leaders[index]];
    inquiry->latest = lcdv_allocate(1, sizeof *inquiry->latest);
    inquiry->error = &found->error;
    lcdv_inquire_reads(inquiry, &found->run.difference);
    lcdv_find_stoppage(inquiry->trial.design, inquiry->seen, &found->run.difference);
    if (inquiry->misread || !found->run.difference.found)
        lcdv_inquire_clocks(inquiry, &found->run);
    found->failed = inquiry->failed;
    free(inquiry->latest);
    free(inquiry);
}

static bool take_findings(void *context, size_t index, void *result, const char *crash) {
    campaign *c = context;
    const findings *found = result;
    if (crash || found->failed)
        return c->good = lcdv_fail(c->error, "%s", crash ? crash : found->error.text);
    for (size_t module = 0; module < c->plan.count; module++) {
        lcdv_run *run = &c->outcomes[module].run;
        if (!follows(c, module, c->leaders[index]))
            continue;
        run->difference = found->run.difference;
        run->has_clock_range = found->run.has_clock_range;
        run->clock_least_hz = found->run.clock_least_hz;
        run->clock_most_hz = found->run.clock_most_hz;
    }
    return true;
}

/* A wave and a list of transfers are of one module, and which one is known only now. */
static bool run_for_outputs(campaign *c, const lcdv_sim_trial *wanted, lcdv_report *report) {
    size_t focus = lcdv_report_focus(report);
    lcdv_sim_trial trial = alone(c, focus);
    trial.wave = wanted->wave;
    trial.transfers = wanted->transfers;
    trial.difference = &report->runs[focus].difference;
    if (trial.transfers)
        fprintf(trial.transfers, "Transfers on %s:\n", trial.modules[0]->name);
    if (!lcdv_sim_trial_run(&trial, c->outcomes, c->error))
        return false;
    LCDV_SET(report->runs[focus].wave, "%s", c->outcomes->run.wave);
    return true;
}

bool lcdv_sim_campaign_run(const lcdv_sim_trial *plan, lcdv_report *report, lcdv_error *error) {
    campaign c = {.plan = *plan, .outcomes = lcdv_allocate(plan->count, sizeof *c.outcomes), .error = error};
    c.plan.wave = NULL;
    c.plan.transfers = NULL;
    find_leaders(&c);
    c.good =
        run_first(&c, report) && lcdv_check_traffic(&c.plan, c.outcomes, report, error) && run_the_rest(&c);
    if (c.good)
        lcdv_run_tasks(&(lcdv_tasks){c.leader_count, sizeof(findings), 0, &c, inquire, take_findings});
    if (c.good) {
        lcdv_remark_on_runs(&c.plan, c.outcomes, report);
        for (report->count = 0; report->count < plan->count; report->count++)
            report->runs[report->count] = c.outcomes[report->count].run;
        c.good = (!plan->wave && !plan->transfers) || run_for_outputs(&c, plan, report);
    }
    free(c.outcomes);
    return c.good;
}
