#include "tb/trace/grid.h"

#include <stdlib.h>

enum { FLOAT_NOISE_PS = 2, LEAST_ROUNDINGS_A_PERIOD = 4 };

typedef struct steps {
    const int64_t *ps;
    size_t count;
} steps;

static int64_t common_divisor(steps all) {
    int64_t divisor = 0;
    for (size_t i = 0; i < all.count; i++)
        for (int64_t step = all.ps[i]; step;) {
            int64_t rest = divisor % step;
            divisor = step;
            step = rest;
        }
    return divisor;
}

static bool fits(steps all, int64_t rate_hz, int64_t error_ps) {
    for (size_t i = 0; i < all.count; i++) {
        int64_t samples = (lcdv_scale_down(all.ps[i], 2 * rate_hz, LCDV_S) + 1) / 2;
        if (!samples || llabs(lcdv_scale_down(samples, LCDV_S, rate_hz) - all.ps[i]) > error_ps)
            return false;
    }
    return true;
}

/* A period such as 24 MHz's is not a whole number of anything, so try each rate of three digits. 0 if none
 * fits. */
static int64_t lowest_round_rate(steps all, int64_t error_ps, int64_t most_hz) {
    most_hz = lcdv_min(most_hz, LCDV_S / LEAST_ROUNDINGS_A_PERIOD / error_ps);
    for (int64_t rate_hz = 100, unit = 1; rate_hz <= most_hz; rate_hz += unit) {
        if (fits(all, rate_hz, error_ps))
            return rate_hz;
        unit *= rate_hz == 1000 * unit ? 10 : 1;
    }
    return 0;
}

int64_t lcdv_grid_rate_hz(const lcdv_grid *grid) {
    /* The first and the last instant are where the export was cut, which need not be at a sample. */
    steps all =
        grid->count > 4 ? (steps){grid->steps_ps + 1, grid->count - 2} : (steps){grid->steps_ps, grid->count};
    int64_t period_ps = common_divisor(all);
    if (!period_ps || period_ps >= LCDV_S)
        return 1;
    int64_t exact_hz = (LCDV_S + period_ps / 2) / period_ps;
    /* Times that were rounded to nanoseconds, then printed with more digits, would all fit 1 GHz. */
    int64_t round_hz = period_ps <= LCDV_NS ? lowest_round_rate(all, LCDV_NS, exact_hz) : 0;
    if (!round_hz)
        round_hz = lowest_round_rate(all, lcdv_max(grid->rounding_ps, FLOAT_NOISE_PS), exact_hz);
    return round_hz ? round_hz : exact_hz;
}
