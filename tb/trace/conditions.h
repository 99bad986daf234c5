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
    const lcdv_sampler *sampler;
} lcdv_trace_facts;

/* Completes `conditions`, and adds to the trace's notes what was assumed. */
bool lcdv_conditions_find(const lcdv_trace_facts *facts, lcdv_conditions *conditions,
                          lcdv_trace_start *beginning, lcdv_error *error);

/* At the end: leaves unsettled each rule that rests on a guess, or on a part of the run that was not seen. */
void lcdv_record_doubts(const lcdv_trace_facts *facts, const lcdv_trace_start *beginning,
                        lcdv_recorder *recorder);

#endif
