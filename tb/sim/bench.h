/* The loop that joins a design to the modules. */
#ifndef LCDV_SIM_BENCH_H
#define LCDV_SIM_BENCH_H

#include "tb/sim/trial.h"

/* Runs a trial in this process, which can do so once. `port` starts zeroed, and shows the progress. */
bool lcdv_sim_bench_run(const lcdv_sim_trial *trial, lcdv_sim_port *port, lcdv_outcome *outcomes,
                        lcdv_error *error);

#endif
