#include "tb/sim/sim.h"

#include "tb/sim/analysis.h"
#include "tb/sim/diagnosis.h"
#include "tb/support/memory.h"
#include "tb/support/process.h"

#include <stdlib.h>

typedef struct session {
    lcdv_simulation plan; /* with no outputs */
    lcdv_outcome *outcomes;
    size_t leaders[LCDV_MOST_SIMULATED]; /* the first module of each timing */
    size_t leader_count;
    lcdv_error *error;
    bool good;
} session;

typedef struct findings {
    bool failed;
    lcdv_error error;
    lcdv_run run;
} findings;

static bool follows(const session *c, size_t module, size_t leader) {
    return lcdv_same_timing(c->plan.modules[module], c->plan.modules[leader]);
}

static void find_leaders(session *c) {
    for (size_t module = 0; module < c->plan.count; module++) {
        size_t first = 0;
        while (!follows(c, module, first))
            first++;
        if (first == module)
            c->leaders[c->leader_count++] = module;
    }
}

static lcdv_simulation alone(const session *c, size_t module) {
    lcdv_simulation simulation = c->plan;
    simulation.modules[0] = c->plan.modules[module];
    simulation.count = 1;
    return simulation;
}

/* Many a `reset` is active low. A design that stays silent is tried that way too. */
static bool run_first(session *c, lcdv_report *report) {
    lcdv_simulation simulation = c->plan;
    simulation.loud = true;
    if (!lcdv_simulation_run(&simulation, c->outcomes, c->error))
        return false;
    if (c->outcomes->run.result.strobes || !simulation.design->polarity_guessed)
        return true;
    simulation.reset_flipped = true;
    if (!lcdv_simulation_run(&simulation, c->outcomes, c->error))
        return false;
    c->plan.reset_flipped = c->outcomes->run.result.strobes > 0;
    if (c->plan.reset_flipped)
        lcdv_note_flipped_reset(report);
    return true;
}

/* A design that never reads has met every module by now. One that does is run again for each other timing. */
static bool run_the_rest(session *c) {
    lcdv_simulation *simulations = lcdv_allocate(c->leader_count, sizeof *simulations);
    lcdv_outcome *all = lcdv_allocate(c->plan.count, sizeof *all);
    lcdv_outcome *places[LCDV_MOST_SIMULATED];
    size_t owners[LCDV_MOST_SIMULATED];
    size_t count = 0, placed = 0;
    for (size_t i = 0; i < c->leader_count; i++) {
        if (c->outcomes[c->leaders[i]].stayed)
            continue;
        lcdv_simulation *simulation = &simulations[count];
        places[count++] = all + placed;
        *simulation = c->plan;
        simulation->count = 0;
        for (size_t module = 0; module < c->plan.count; module++) {
            if (follows(c, module, c->leaders[i])) {
                simulation->modules[simulation->count++] = c->plan.modules[module];
                owners[placed++] = module;
            }
        }
    }
    bool good = lcdv_simulations_run(simulations, count, places, c->error);
    for (size_t index = 0; good && index < placed; index++)
        c->outcomes[owners[index]] = all[index];
    free(all);
    free(simulations);
    return good;
}

static void analyse(void *context, size_t index, void *result) {
    const session *c = context;
    findings *found = result;
    lcdv_analysis *analysis = lcdv_allocate(1, sizeof *analysis);
    analysis->simulation = alone(c, c->leaders[index]);
    analysis->simulation.at_end = NULL;
    analysis->seen = &c->outcomes[c->leaders[index]];
    analysis->latest = lcdv_allocate(1, sizeof *analysis->latest);
    analysis->error = &found->error;
    lcdv_analyse_reads(analysis, &found->run.difference);
    lcdv_find_stall(analysis->simulation.design, analysis->seen, &found->run.difference);
    if (analysis->misread || !found->run.difference.found)
        lcdv_analyse_clocks(analysis, &found->run);
    found->failed = analysis->failed;
    free(analysis->latest);
    free(analysis);
}

static bool take_findings(void *context, size_t index, void *result, const char *crash) {
    session *c = context;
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
static bool run_for_outputs(session *c, const lcdv_simulation *wanted, lcdv_report *report) {
    size_t focus = lcdv_report_focus(report);
    lcdv_simulation simulation = alone(c, focus);
    simulation.wave = wanted->wave;
    simulation.transfers = wanted->transfers;
    simulation.difference = &report->runs[focus].difference;
    if (simulation.transfers)
        fprintf(simulation.transfers, "Transfers on %s:\n", simulation.modules[0]->name);
    if (!lcdv_simulation_run(&simulation, c->outcomes, c->error))
        return false;
    LCDV_SET(report->runs[focus].wave, "%s", c->outcomes->run.wave);
    return true;
}

bool lcdv_sim_run(const lcdv_simulation *plan, lcdv_report *report, lcdv_error *error) {
    session c = {.plan = *plan, .outcomes = lcdv_allocate(plan->count, sizeof *c.outcomes), .error = error};
    c.plan.wave = NULL;
    c.plan.transfers = NULL;
    find_leaders(&c);
    c.good =
        run_first(&c, report) && lcdv_check_traffic(&c.plan, c.outcomes, report, error) && run_the_rest(&c);
    if (c.good)
        lcdv_run_tasks(&(lcdv_tasks){c.leader_count, sizeof(findings), 0, &c, analyse, take_findings});
    if (c.good) {
        lcdv_note_runs(&c.plan, c.outcomes, report);
        for (report->count = 0; report->count < plan->count; report->count++)
            report->runs[report->count] = c.outcomes[report->count].run;
        c.good = (!plan->wave && !plan->transfers) || run_for_outputs(&c, plan, report);
    }
    free(c.outcomes);
    return c.good;
}
