/* All the simulations that judge one design on several modules. */
#ifndef LCDV_SIM_SIM_H
#define LCDV_SIM_SIM_H

#include "tb/sim/simulation.h"

/* `plan` has every module, and the outputs that are wanted of the one that the report will dwell on. Fills
 * report->runs, which has room for them, and adds notes. Fails if the design cannot be run or never strobes
 * E. */
bool lcdv_sim_run(const lcdv_simulation *plan, lcdv_report *report, lcdv_error *error);

#endif
