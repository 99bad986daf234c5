/* Records what stops a run. Only the first is kept. */
#ifndef LCDV_LOCKSTEP_DIFFERENCE_H
#define LCDV_LOCKSTEP_DIFFERENCE_H

#include "tb/report/report.h"

void lcdv_differ(lcdv_difference *difference, int64_t time_ps, const char *field, const char *expected,
                 const char *observed);

#endif
