/* Keeps a lcdv_activity up to date. */
#ifndef LCDV_SIM_ACTIVITY_H
#define LCDV_SIM_ACTIVITY_H

#include "tb/sim/simulation.h"

/* Starts all zero. */
typedef struct lcdv_activity_log {
    lcdv_activity activity;
    uint64_t transfers, writes;
    unsigned last_kind;
    unsigned pairs_seen; /* a bit for each kind of transfer after each kind */
    uint64_t sample_end; /* the number of the last transfer in the sample */
} lcdv_activity_log;

void lcdv_activity_add(lcdv_activity_log *log, const lcdv_transfer *transfer);

lcdv_activity lcdv_activity_finish(const lcdv_activity_log *log, int64_t for_ps);

#endif
