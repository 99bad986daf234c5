/* Finds the sample rate of a capture that does not state it: the lowest on whose grid all its times lie. The
 * true rate may be a multiple of that, so a verdict at this one errs only towards "inconclusive". */
#ifndef LCDV_TRACE_GRID_H
#define LCDV_TRACE_GRID_H

#include "model/units.h"

enum { LCDV_GRID_STEPS = 8192 };

/* Starts all zero. */
typedef struct lcdv_grid {
    int64_t steps_ps[LCDV_GRID_STEPS]; /* between the first instants */
    size_t count;
    int64_t rounding_ps; /* the last digit of the times as they were written */
} lcdv_grid;

static inline void lcdv_grid_add(lcdv_grid *grid, int64_t step_ps) {
    if (grid->count < LCDV_GRID_STEPS)
        grid->steps_ps[grid->count++] = step_ps;
}

/* At least 1 Hz. */
int64_t lcdv_grid_rate_hz(const lcdv_grid *grid);

#endif
