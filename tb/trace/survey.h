/* Finds, from the first strobes of a capture, what state the bus was in when it began: before a start-up, or
 * in mid-stream on 8 bits, or on 4 bits at either nibble. It goes by where RS and R/W change and where the
 * master pauses, and never by which reading would pass. */
#ifndef LCDV_TRACE_SURVEY_H
#define LCDV_TRACE_SURVEY_H

#include "model/checker/result.h"

enum { LCDV_SURVEY_STROBES = 2048 };

typedef struct lcdv_sighting {
    int64_t rise_ps, fall_ps;
    uint16_t level, without_level; /* as they stood before the fall */
} lcdv_sighting;

/* Starts all zero, but for `sampled`. */
typedef struct lcdv_survey {
    bool sampled; /* a pulse that is under way at first is not decoded */
    bool begun, e_high, partial;
    int64_t first_ps, rise_ps;
    lcdv_pins pins;
    lcdv_sighting strobes[LCDV_SURVEY_STROBES];
    size_t count;
} lcdv_survey;

typedef struct lcdv_opening {
    bool found; /* if not, `start` is a guess */
    lcdv_start start;
    size_t skipped;  /* strobes that cannot be read, before a start-up that can */
    int64_t from_ps; /* just after the last of those */
} lcdv_opening;

void lcdv_survey_add(lcdv_survey *survey, const lcdv_event *event);

static inline bool lcdv_survey_full(const lcdv_survey *survey) {
    return survey->count == LCDV_SURVEY_STROBES;
}

/* `period_ps` is that of the samples, or 0. */
lcdv_opening lcdv_survey_opening(const lcdv_survey *survey, int64_t period_ps);

#endif
