/* The conditions under which a trace is judged: from the user, the file and its first strobes, in that order.
 */
#ifndef LCDV_TRACE_CONDITIONS_H
#define LCDV_TRACE_CONDITIONS_H

#include "tb/trace/bus.h"
#include "tb/trace/bus_detect.h"
#include "tb/trace/check.h"

typedef struct lcdv_trace_facts {
    const lcdv_check_options *options;
    const lcdv_trace *trace;
    const lcdv_trace_bus *bus;
    const lcdv_detector *detector;
    const lcdv_grid *grid;
} lcdv_trace_facts;

/* Completes `conditions`, and adds to the trace's notes what was assumed. */
bool lcdv_conditions_find(const lcdv_trace_facts *facts, lcdv_conditions *conditions,
                          lcdv_trace_start *beginning, lcdv_error *error);

/* Withdraws all that rests on knowing where the bytes begin. */
void lcdv_withdraw_decoded(lcdv_recorder *recorder);

#endif
