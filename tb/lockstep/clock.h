/* The times of a clock's rising edges, exact to 1 ps however long it runs. Edge 0 is at time 0. */
#ifndef LCDV_CLOCK_H
#define LCDV_CLOCK_H

#include "model/units.h"

static inline int64_t lcdv_edge_ps(int64_t clock_hz, int64_t edge) {
    return lcdv_scale_down(edge, LCDV_S, clock_hz);
}

/* The first edge at or after a time. */
static inline int64_t lcdv_edge_from(int64_t clock_hz, int64_t time_ps) {
    return lcdv_scale_up(time_ps, clock_hz, LCDV_S);
}

#endif
