/* Takes the times and values of a VCD or an FST file to the sampler, and minds the gaps in it. */
#ifndef LCDV_TRACE_TIMELINE_H
#define LCDV_TRACE_TIMELINE_H

#include "tb/trace/declarations.h"

#define LCDV_TICK_PARTS LCDV_S

/* A time as the file has it. */
typedef struct lcdv_tick {
    uint64_t whole;
    int64_t parts;
} lcdv_tick;

typedef struct lcdv_timeline {
    lcdv_trace *trace;
    const lcdv_declarations *declared;
    lcdv_sampler *sampler;
    lcdv_tick tick;
    int64_t now_ps, tick_ps; /* the second is 0 unless a tick is whole picoseconds */
    uint64_t last_tick;      /* the latest that does not overflow */

    bool dump_off;
    int64_t off_ps;
    bool markers[LCDV_ILA_MARKERS], triggered;
} lcdv_timeline;

/* May add to the sampler's watches. */
lcdv_timeline lcdv_timeline_begin(lcdv_trace *trace, const lcdv_declarations *declared,
                                  lcdv_sampler *sampler);

bool lcdv_timeline_move(lcdv_timeline *line, lcdv_tick tick, lcdv_error *error);

/* Gives a signal its value from now on, as digits that are not terminated, the highest first. */
bool lcdv_timeline_set(lcdv_timeline *line, const lcdv_watch *watch, const char *digits, size_t count,
                       lcdv_error *error);

/* The same, from the states of a port in extended VCD. */
bool lcdv_timeline_set_port(lcdv_timeline *line, const lcdv_watch *watch, const char *states, size_t count,
                            lcdv_error *error);

/* $dumpon or $dumpoff. Comes after the move to its time, and before the values there. */
bool lcdv_timeline_switch(lcdv_timeline *line, bool dump_on, lcdv_error *error);

void lcdv_timeline_end(lcdv_timeline *line);

static inline bool lcdv_tick_before(lcdv_tick a, lcdv_tick b) {
    return a.whole < b.whole || (a.whole == b.whole && a.parts < b.parts);
}

#endif
