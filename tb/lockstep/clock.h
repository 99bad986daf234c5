/* The times of a clock's rising edges, exact to 1 ps however long it runs. Edge 0 is at time 0. */
#ifndef LCDV_LOCKSTEP_CLOCK_H
#define LCDV_LOCKSTEP_CLOCK_H

#include "model/units.h"

static inline int64_t lcdv_edge_ps(int64_t clock_hz, int64_t edge) {
    return lcdv_scale_down(edge, LCDV_S, clock_hz);
}

/* The first edge at or after a time. */
static inline int64_t lcdv_edge_from(int64_t clock_hz, int64_t time_ps) {
    return lcdv_scale_up(time_ps, clock_hz, LCDV_S);
}

/* A fraction made ready, so that multiplying by it is exact and needs no division. For the engine's inner
 * loop. */
typedef struct lcdv_ratio {
    uint64_t whole, rest, divisor;
    uint64_t bits; /* rest / divisor, to 64 binary places */
} lcdv_ratio;

__extension__ typedef unsigned __int128 lcdv_product;

static inline lcdv_ratio lcdv_ratio_of(int64_t dividend, int64_t divisor) {
    uint64_t rest = (uint64_t)(dividend % divisor);
    return (lcdv_ratio){(uint64_t)(dividend / divisor), rest, (uint64_t)divisor,
                        (uint64_t)(((lcdv_product)rest << 64) / (uint64_t)divisor)};
}

/* Rounded down, or up. `value` is not negative, and the result must fit. */
static inline int64_t lcdv_ratio_times(const lcdv_ratio *ratio, int64_t value, bool up) {
    uint64_t part = (uint64_t)((lcdv_product)(uint64_t)value * ratio->bits >> 64); /* right, or one too few */
    uint64_t left = (uint64_t)value * ratio->rest - part * ratio->divisor;
    part += up ? (uint64_t)(left > 0) + (left > ratio->divisor) : left >= ratio->divisor;
    return (int64_t)((uint64_t)value * ratio->whole + part);
}

#endif
