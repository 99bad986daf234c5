/* Pin events kept to be played again: in memory while they are few, and then in a file with no name. */
#ifndef LCDV_JUDGE_SPOOL_H
#define LCDV_JUDGE_SPOOL_H

#include "model/error.h"
#include "model/pins.h"

#include <stdio.h>

enum { LCDV_SPOOL_EVENTS = 1 << 15 };

/* Starts all zero. */
typedef struct lcdv_spool {
    lcdv_event events[LCDV_SPOOL_EVENTS]; /* the latest */
    size_t count;
    FILE *earlier;
} lcdv_spool;

bool lcdv_spool_add(lcdv_spool *spool, const lcdv_event *event, lcdv_error *error);

/* Gives every event so far to `take`, in order. More may be added afterwards. */
bool lcdv_spool_play(lcdv_spool *spool, void (*take)(void *context, const lcdv_event *event), void *context,
                     lcdv_error *error);

void lcdv_spool_close(lcdv_spool *spool);

#endif
