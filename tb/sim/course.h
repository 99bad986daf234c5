/* Keeps a lcdv_course up to date. */
#ifndef LCDV_SIM_COURSE_H
#define LCDV_SIM_COURSE_H

#include "tb/sim/trial.h"

/* Starts all zero. */
typedef struct lcdv_course_log {
    lcdv_course course;
    uint64_t transfers, writes;
    unsigned last_kind;
    unsigned pairs_seen; /* a bit for each kind of transfer after each kind */
    uint64_t sample_end; /* the number of the last transfer in the sample */
} lcdv_course_log;

void lcdv_course_add(lcdv_course_log *log, const lcdv_transfer *transfer);

lcdv_course lcdv_course_finish(const lcdv_course_log *log, int64_t for_ps);

#endif
