/* Many runs on one module, added up into one. */
#ifndef LCDV_REGRESS_TOTAL_H
#define LCDV_REGRESS_TOTAL_H

#include "tb/report/report.h"

void lcdv_total_init(lcdv_run *total, const lcdv_module *module);

/* Adds all that was compared and covered and, for the `rules` given, the checks and the worst margins. */
void lcdv_total_add(lcdv_run *total, const lcdv_run *run, lcdv_rule_set rules);

#endif
