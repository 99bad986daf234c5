/* Sets a testbench up for a job, hands it to an engine, and collects the run. */
#include "tb/lockstep/cores.h"
#include "tb/lockstep/cover.h"
#include "tb/lockstep/testbench.h"
#include "tb/support/escape.h"
#include "tb/support/memory.h"
#include "tb/support/random.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static void digest(lcdv_run *run, int64_t time_ps, int64_t value) {
    uint64_t state = run->digest ^ (uint64_t)time_ps;
    state = lcdv_random(&state) ^ (uint64_t)value;
    run->digest = lcdv_random(&state);
}

static void on_pins(void *context, int64_t time_ps, const lcdv_pins *pins) {
    const lcdv_observer *wave = &((lcdv_testbench *)context)->wave_observer;
    wave->on_pins(wave->context, time_ps, pins);
}

static void on_transfer(void *context, const lcdv_transfer *transfer, const lcdv_chip *after) {
    lcdv_testbench *tb = context;
    lcdv_access access = transfer->access;
    digest(tb->run, transfer->to_ps, access.rs << 9 | access.read << 8 | access.byte);
    if (tb->job->transfers)
        lcdv_write_transfer(tb->job->transfers, transfer);
    if (tb->wave_observer.on_transfer)
        tb->wave_observer.on_transfer(tb->wave_observer.context, transfer, after);
}

static void on_finding(void *context, lcdv_rule rule, const lcdv_finding *finding) {
    lcdv_testbench *tb = context;
    digest(tb->run, finding->time_ps, finding->value * LCDV_RULES + rule);
    if (tb->wave_observer.on_finding)
        tb->wave_observer.on_finding(tb->wave_observer.context, rule, finding);
}

static lcdv_conditions conditions_of(const lcdv_job *job, const lcdv_board *board) {
    bool sloped = false;
    for (int i = 0; i < LCDV_WIRES; i++)
        sloped |= board->wires[i].rise_ps || board->wires[i].fall_ps;
    return (lcdv_conditions){
        .fosc_hz = job->config.fosc_hz,
        .clock_hz = job->config.clock_hz,
        .sees_drive = true,
        .sees_reply = true,
        .sees_edges = sloped,
        .own_module = true,
        .high_mv = board->high_mv,
        .low_mv = board->low_mv,
        .waived = job->waived,
        .strict = job->strict,
    };
}

static bool assemble(lcdv_testbench *tb, lcdv_error *error) {
    const lcdv_job *job = tb->job;
    lcdv_module_side *side = &tb->side;
    if (!lcdv_board_find(&tb->board, job->config.board, error) ||
        !lcdv_master_parameters(job->module, &job->config, &tb->master_parameters, error))
        return false;
    lcdv_conditions conditions = conditions_of(job, &tb->board);
    if (job->wave) {
        side->wave = lcdv_wave_open(job->wave, job->module, &conditions, true, error);
        if (!side->wave)
            return false;
        tb->wave_observer = lcdv_wave_observer(side->wave);
    }
    lcdv_observer observer = {tb, job->wave ? on_pins : NULL, on_transfer, on_finding};
    lcdv_checker_init(&side->checker, job->module, &conditions, &observer);
    lcdv_module_side_init(side, job->config.phase_ps, tb->run);
    lcdv_contract contract = lcdv_contract_of(&tb->master_parameters);
    lcdv_scoreboard_init(&tb->driver.scoreboard, &contract, tb->run);
    lcdv_master_timing_init(&tb->driver.timing, &tb->master_parameters);
    tb->driver.side = side;
    tb->driver.clock_hz = job->config.clock_hz;
    return true;
}

static bool play(lcdv_testbench *tb, lcdv_error *error) {
    const lcdv_job *job = tb->job;
    if (!lcdv_vector_open(&tb->driver.vector, job->vector, job->module, &job->config, error))
        return false;
    bool ran = job->config.engine == LCDV_ENGINE_SYSTEMC ? lcdv_run_systemc(tb, error)
                                                         : lcdv_run_verilator(tb, error);
    lcdv_vector_close(&tb->driver.vector);
    return ran && (!tb->driver.failed || lcdv_fail(error, "%s", tb->driver.error.text));
}

static void collect(lcdv_testbench *tb) {
    const lcdv_job *job = tb->job;
    lcdv_run *run = tb->run;
    if (!run->difference.found && (!run->compared.states || !run->compared.requests))
        lcdv_differ(&run->difference, tb->now_ps, "lockstep", "something to compare", "nothing was");
    if (run->difference.found)
        lcdv_note(&run->notes, "The run stopped with the vector at line %d.", tb->driver.step.line);
    else if (job->at_end)
        job->at_end(job->context, &tb->side.checker);
    run->result = *lcdv_checker_finish(&tb->side.checker, tb->now_ps);
    lcdv_cover_run(&run->coverage, &tb->driver.scoreboard.contract, &run->result);
    if (tb->driver.skipped_reads)
        lcdv_note(&run->notes, "With R/W tied low the master refused %" PRIu64 " reads, as it should.",
                  tb->driver.skipped_reads);
    lcdv_config_describe(&job->config, run->description, sizeof run->description);
    lcdv_append_word(run->repeat, sizeof run->repeat, program_invocation_name);
    lcdv_append_word(run->repeat, sizeof run->repeat, "run");
    lcdv_append_word(run->repeat, sizeof run->repeat, job->vector.name);
    lcdv_append_word(run->repeat, sizeof run->repeat, "--module");
    lcdv_append_word(run->repeat, sizeof run->repeat, job->module->source);
    lcdv_config_spell(&job->config, true, run->repeat, sizeof run->repeat);
}

bool lcdv_simulate(const lcdv_job *job, lcdv_run *run, lcdv_error *error) {
    lcdv_testbench *tb = lcdv_allocate(1, sizeof *tb);
    memset(run, 0, sizeof *run);
    tb->job = job;
    tb->run = run;
    bool good = assemble(tb, error) && play(tb, error);
    if (good)
        collect(tb);
    if (tb->side.wave && good)
        good = lcdv_wave_commit(tb->side.wave, run, error);
    else if (tb->side.wave)
        lcdv_wave_discard(tb->side.wave);
    free(tb);
    return good;
}
