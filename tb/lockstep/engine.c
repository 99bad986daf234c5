/* The Verilator engine. The master runs on by itself until an output changes or the bus has news for it, so
 * the controller and the checker do not wake on every clock. */
#include "tb/lockstep/bench.h"
#include "tb/lockstep/clock.h"
#include "tb/lockstep/cores.h"

#include <string.h>

typedef struct engine {
    lcdv_bench *bench;
    const lcdv_master_dut *dut;
    void *master;
    int64_t edge; /* the last that the master has had */
    lcdv_ratio ps_an_edge, edges_a_ps;
} engine;

/* Returns whether the driver must hear of the last edge. */
static bool clock_master(engine *state, int64_t most, lcdv_master_out *out) {
    lcdv_driver *driver = &state->bench->driver;
    *out = driver->out;
    state->edge += state->dut->run(state->master, &driver->in, most, out);
    return state->edge == driver->wake_edge || memcmp(out, &driver->out, sizeof *out) != 0;
}

static void step(engine *state) {
    lcdv_bench *bench = state->bench;
    lcdv_driver *driver = &bench->driver;
    lcdv_master_out out;
    int64_t time_ps = lcdv_bench_next(bench);
    int64_t first_due =
        time_ps == LCDV_NEVER ? LCDV_NEVER : lcdv_ratio_times(&state->edges_a_ps, time_ps, true);
    int64_t free_edges = lcdv_min(first_due - 1, driver->wake_edge) - state->edge;
    bool clocked = free_edges > 0 && clock_master(state, free_edges, &out);
    if (clocked)
        time_ps = lcdv_ratio_times(&state->ps_an_edge, state->edge, false);
    lcdv_bench_begin_instant(bench, time_ps);
    if (bench->run->difference.found)
        return;
    if (!clocked && first_due != LCDV_NEVER &&
        lcdv_ratio_times(&state->ps_an_edge, first_due, false) == time_ps)
        clocked = clock_master(state, 1, &out);
    if (clocked)
        lcdv_driver_clocked(driver, state->edge, time_ps, &out);
    lcdv_bench_end_instant(bench);
}

bool lcdv_run_verilator(lcdv_bench *bench, lcdv_error *error) {
    const lcdv_job *job = bench->job;
    lcdv_design designs[2] = {{0}};
    const lcdv_controller_dut *controller = NULL;
    engine state = {.bench = bench,
                    .ps_an_edge = lcdv_ratio_of(LCDV_S, job->setup.clock_hz),
                    .edges_a_ps = lcdv_ratio_of(job->setup.clock_hz, LCDV_S)};
    bool loaded = lcdv_master_design(job->module, &job->setup, &designs[0], error) &&
                  lcdv_controller_design(job->module, &job->setup, &designs[1], error) &&
                  (state.dut = lcdv_design_load(&designs[0], error)) &&
                  (controller = lcdv_design_load(&designs[1], error));
    lcdv_design_free(&designs[0]);
    lcdv_design_free(&designs[1]);
    if (!loaded)
        return false;
    lcdv_master_out out;
    state.master = state.dut->open(&out);
    lcdv_bench_power_on(bench, &out, controller);
    while (!lcdv_bench_over(bench))
        step(&state);
    lcdv_bench_drain(bench);
    controller->close(bench->socket.controller);
    state.dut->close(state.master);
    return true;
}
