/* Sets a bench up for a job, hands it to an engine, and collects the run. */
#include "tb/lockstep/bench.h"
#include "tb/lockstep/cores.h"
#include "tb/lockstep/cover.h"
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
    const lcdv_observer *wave = &((lcdv_bench *)context)->wave_observer;
    wave->on_pins(wave->context, time_ps, pins);
}

static void on_transfer(void *context, const lcdv_transfer *transfer, const lcdv_chip *after) {
    lcdv_bench *bench = context;
    lcdv_access access = transfer->access;
    digest(bench->run, transfer->to_ps, access.rs << 9 | access.read << 8 | access.byte);
    if (bench->job->transfers)
        lcdv_write_transfer(bench->job->transfers, transfer);
    if (bench->wave_observer.on_transfer)
        bench->wave_observer.on_transfer(bench->wave_observer.context, transfer, after);
}

static void on_finding(void *context, lcdv_rule rule, const lcdv_finding *finding) {
    lcdv_bench *bench = context;
    digest(bench->run, finding->time_ps, finding->value * LCDV_RULES + rule);
    if (bench->wave_observer.on_finding)
        bench->wave_observer.on_finding(bench->wave_observer.context, rule, finding);
}

static lcdv_conditions conditions_of(const lcdv_job *job, const lcdv_board *board) {
    bool sloped = false;
    for (int i = 0; i < LCDV_WIRES; i++)
        sloped |= board->wires[i].rise_ps || board->wires[i].fall_ps;
    return (lcdv_conditions){
        .fosc_hz = job->setup.fosc_hz,
        .clock_hz = job->setup.clock_hz,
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

static bool assemble(lcdv_bench *bench, lcdv_error *error) {
    const lcdv_job *job = bench->job;
    lcdv_socket *socket = &bench->socket;
    if (!lcdv_board_find(&bench->board, job->setup.board, error) ||
        !lcdv_master_parameters(job->module, &job->setup, &bench->master_parameters, error))
        return false;
    lcdv_conditions conditions = conditions_of(job, &bench->board);
    if (job->wave) {
        socket->wave = lcdv_wave_open(job->wave, job->module, &conditions, true, error);
        if (!socket->wave)
            return false;
        bench->wave_observer = lcdv_wave_observer(socket->wave);
    }
    lcdv_observer observer = {bench, job->wave ? on_pins : NULL, on_transfer, on_finding};
    lcdv_checker_init(&socket->checker, job->module, &conditions, &observer);
    lcdv_socket_init(socket, job->setup.phase_ps, bench->run);
    lcdv_contract contract = lcdv_contract_of(&bench->master_parameters);
    lcdv_scoreboard_init(&bench->driver.scoreboard, &contract, bench->run);
    lcdv_tempo_init(&bench->driver.tempo, &bench->master_parameters);
    bench->driver.socket = socket;
    bench->driver.clock_hz = job->setup.clock_hz;
    return true;
}

static bool play(lcdv_bench *bench, lcdv_error *error) {
    const lcdv_job *job = bench->job;
    if (!lcdv_vector_open(&bench->driver.vector, job->vector, job->module, &job->setup, error))
        return false;
    bool ran = job->setup.engine == LCDV_ENGINE_SYSTEMC ? lcdv_run_systemc(bench, error)
                                                        : lcdv_run_verilator(bench, error);
    lcdv_vector_close(&bench->driver.vector);
    return ran && (!bench->driver.failed || lcdv_fail(error, "%s", bench->driver.error.text));
}

static void collect(lcdv_bench *bench) {
    const lcdv_job *job = bench->job;
    lcdv_run *run = bench->run;
    if (!run->difference.found && (!run->compared.states || !run->compared.requests))
        lcdv_differ(&run->difference, bench->now_ps, "lockstep", "something to compare", "nothing was");
    if (run->difference.found)
        lcdv_note(&run->notes, "The run stopped with the vector at line %d.", bench->driver.step.line);
    else if (job->at_end)
        job->at_end(job->context, &bench->socket.checker);
    run->result = *lcdv_checker_finish(&bench->socket.checker, bench->now_ps);
    lcdv_cover_run(&run->coverage, &bench->driver.scoreboard.contract, &run->result);
    if (bench->driver.skipped_reads)
        lcdv_note(&run->notes, "With R/W tied low the master refused %" PRIu64 " reads, as it should.",
                  bench->driver.skipped_reads);
    lcdv_setup_describe(&job->setup, run->setup, sizeof run->setup);
    lcdv_append_word(run->repeat, sizeof run->repeat, program_invocation_name);
    lcdv_append_word(run->repeat, sizeof run->repeat, "run");
    lcdv_append_word(run->repeat, sizeof run->repeat, job->vector.name);
    lcdv_append_word(run->repeat, sizeof run->repeat, "--module");
    lcdv_append_word(run->repeat, sizeof run->repeat, job->module->source);
    lcdv_setup_spell(&job->setup, true, run->repeat, sizeof run->repeat);
}

bool lcdv_simulate(const lcdv_job *job, lcdv_run *run, lcdv_error *error) {
    lcdv_bench *bench = lcdv_allocate(1, sizeof *bench);
    memset(run, 0, sizeof *run);
    bench->job = job;
    bench->run = run;
    bool good = assemble(bench, error) && play(bench, error);
    if (good)
        collect(bench);
    if (bench->socket.wave && good)
        good = lcdv_wave_commit(bench->socket.wave, run, error);
    else if (bench->socket.wave)
        lcdv_wave_discard(bench->socket.wave);
    free(bench);
    return good;
}
