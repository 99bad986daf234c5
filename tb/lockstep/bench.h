/* One vector on one module: all of the lockstep that does not depend on the engine. */
#ifndef LCDV_LOCKSTEP_BENCH_H
#define LCDV_LOCKSTEP_BENCH_H

#include "tb/judge/wiring.h"
#include "tb/lockstep/driver.h"

typedef struct lcdv_job {
    const lcdv_module *module;
    lcdv_setup setup; /* with every default filled in */
    lcdv_vector_file vector;
    lcdv_rule_set waived;
    bool strict;
    const char *wave;                                           /* may be NULL */
    FILE *transfers;                                            /* to list them on; may be NULL */
    void (*at_end)(const void *context, lcdv_checker *checker); /* for last expectations; may be NULL */
    const void *context;
} lcdv_job;

typedef struct lcdv_bench {
    const lcdv_job *job;
    lcdv_run *run;
    lcdv_parameters master_parameters;
    lcdv_board board;
    lcdv_driver driver;
    lcdv_wiring wiring;
    lcdv_socket socket;
    lcdv_observer wave_observer;
    lcdv_pins sent; /* the master's end, as the wiring last had it */
    int64_t now_ps;
    /* For an engine with a DB bus of its own: drives it from the pins, and gives what the master reads. */
    uint8_t (*read_bus)(const lcdv_socket *socket);
} lcdv_bench;

/* Runs a job, building what it needs. Returns false if it could not be run; a failure is in `run`. */
bool lcdv_simulate(const lcdv_job *job, lcdv_run *run, lcdv_error *error);

/* An engine calls these in the order given, with time moving on in between. */

/* Time 0. `out` is the master before its first edge. */
void lcdv_bench_power_on(lcdv_bench *bench, const lcdv_master_out *out,
                         const lcdv_controller_dut *controller);

/* When the bus or the driver next needs an instant of its own, clock edge or not; or LCDV_NEVER. */
int64_t lcdv_bench_next(const lcdv_bench *bench);

/* An instant, in two halves around the master's clock edge if it has one. The first brings the module and its
 * reply up to date, and sets the master's DB input; the second carries the master's pins to the module. */
void lcdv_bench_begin_instant(lcdv_bench *bench, int64_t time_ps);
void lcdv_bench_end_instant(lcdv_bench *bench);

static inline bool lcdv_bench_over(const lcdv_bench *bench) {
    return bench->run->difference.found || (bench->driver.done && lcdv_bench_next(bench) == LCDV_NEVER);
}

/* Lets the controller finish, and reads the whole glass through its view port. */
void lcdv_bench_drain(lcdv_bench *bench);

/* The engines. */
bool lcdv_run_verilator(lcdv_bench *bench, lcdv_error *error);
bool lcdv_run_systemc(lcdv_bench *bench, lcdv_error *error); /* once in a process */

#endif
