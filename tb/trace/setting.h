/* The conditions under which a trace is judged: from the user, the file and its first strobes, in that order.
 */
#ifndef LCDV_TRACE_SETTING_H
#define LCDV_TRACE_SETTING_H

#include "tb/trace/bus.h"
#include "tb/trace/inquest.h"
#include "tb/trace/survey.h"

typedef struct lcdv_clues {
    const lcdv_premises *premises;
    const lcdv_trace *trace;
    const lcdv_bus *bus;
    const lcdv_survey *survey;
    const lcdv_grid *grid;
} lcdv_clues;

/* Completes `conditions`, and adds to the trace's notes what was assumed. */
bool lcdv_setting_find(const lcdv_clues *clues, lcdv_conditions *conditions, lcdv_opening *opening,
                       lcdv_error *error);

/* Withdraws all that rests on knowing where the bytes begin. */
void lcdv_setting_withdraw(lcdv_recorder *recorder);

#endif
