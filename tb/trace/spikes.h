/* SCL and SDA in a trace, on their way to the backpack. An I2C input ignores short spikes, which a fast
 * analyser sees on the bus's slow edges; so a capture goes through the same filter. */
#ifndef LCDV_TRACE_SPIKES_H
#define LCDV_TRACE_SPIKES_H

#include "tb/backpack/bridge.h"

/* tSP of the I2C specification. */
#define LCDV_SPIKE_PS (50 * LCDV_NS)

/* Starts all zero. */
typedef struct lcdv_spike_filter {
    bool begun;
    uint8_t passed, raw;   /* levels */
    int64_t changed_ps[2]; /* of each line where those two differ */
} lcdv_spike_filter;

/* Sends on each change that has outlasted a spike by now, with the time at which it began. */
bool lcdv_spike_filter_send(lcdv_spike_filter *filter, lcdv_bridge *bridge, int64_t time_ps,
                            lcdv_i2c_lines lines, lcdv_error *error);

/* The same, with no new lines; at the end, with LCDV_NEVER. */
bool lcdv_spike_filter_advance(lcdv_spike_filter *filter, lcdv_bridge *bridge, int64_t now_ps,
                               lcdv_error *error);

#endif
