/* Takes the times and values of a VCD or an FST file to the sampler, and minds $dumpoff and $dumpon. */
#ifndef LCDV_TRACE_TIMELINE_H
#define LCDV_TRACE_TIMELINE_H

#include "tb/trace/declarations.h"

typedef struct lcdv_timeline {
    lcdv_trace *trace;
    const lcdv_declarations *declared;
    lcdv_sampler *sampler;
    uint64_t tick, last_tick; /* now, and the latest that does not overflow */
    bool dump_off, resuming;
    bool stopped; /* nothing more is to be read */
    lcdv_levels before_gap;
} lcdv_timeline;

lcdv_timeline lcdv_timeline_begin(lcdv_trace *trace, const lcdv_declarations *declared,
                                  lcdv_sampler *sampler);

bool lcdv_timeline_move(lcdv_timeline *line, uint64_t tick, lcdv_error *error);

/* Gives a signal its value from now on, as digits that are not terminated, the highest first. */
bool lcdv_timeline_set(lcdv_timeline *line, const lcdv_watch *watch, const char *digits, size_t count,
                       lcdv_error *error);

/* Comes after the move to its time, and before the values there. */
void lcdv_timeline_switch(lcdv_timeline *line, bool dump_on);

void lcdv_timeline_end(lcdv_timeline *line);

int64_t lcdv_timeline_now_ps(const lcdv_timeline *line);

#endif
