/* Holds a master's bus to its requests: each appears once, in order, with its RS; and a read returns what the
 * module gave. Polls may come in between. */
#ifndef LCDV_STIMULUS_SCOREBOARD_H
#define LCDV_STIMULUS_SCOREBOARD_H

#include "tb/report/run.h"

/* How many requests may wait for the bus, as they do in a core with a FIFO. */
enum { LCDV_SCOREBOARD_DEPTH = 4096 };

typedef struct lcdv_expected {
    lcdv_access access;
    bool one_strobe; /* of the start-up: a 4-bit bus carries only the upper nibble */
} lcdv_expected;

/* Starts all zero, but for the first two. */
typedef struct lcdv_scoreboard {
    lcdv_run *run; /* takes the counts and the difference */
    bool four_bit;

    lcdv_expected expected[LCDV_SCOREBOARD_DEPTH]; /* a ring */
    size_t expected_count, matched;
    bool second_nibble;
    lcdv_access seen;    /* the transfer on the bus, so far */
    uint8_t answer;      /* the byte of the last transfer that matched */
    int64_t progress_ps; /* when that was, or the last restart */
} lcdv_scoreboard;

/* Forgets all that is expected, and half a byte. */
void lcdv_scoreboard_restart(lcdv_scoreboard *scoreboard, int64_t time_ps);

void lcdv_scoreboard_expect(lcdv_scoreboard *scoreboard, lcdv_access request, bool one_strobe);

/* The oldest request that has not been on the bus, or NULL. */
const lcdv_expected *lcdv_scoreboard_next(const lcdv_scoreboard *scoreboard);

/* Whether it is a status read that was not asked for. */
bool lcdv_scoreboard_is_poll(const lcdv_scoreboard *scoreboard, lcdv_access access);

/* Takes a strobe. Returns true if `seen` is now a whole transfer, and no poll. */
bool lcdv_scoreboard_strobe(lcdv_scoreboard *scoreboard, int64_t time_ps, lcdv_access strobe);

/* Holds `seen` to the oldest request. */
bool lcdv_scoreboard_match(lcdv_scoreboard *scoreboard, int64_t time_ps);

/* Holds what the master returned for a read to `answer`. */
void lcdv_scoreboard_response(lcdv_scoreboard *scoreboard, int64_t time_ps, uint8_t byte);

/* "asked for Write Data 0x41 'A'", of the oldest request. */
lcdv_words lcdv_scoreboard_asked(const lcdv_scoreboard *scoreboard);

/* The start-up that vectors count on: by instruction, to two lines, cleared, incrementing and on. Returns how
 * many writes it has. */
enum { LCDV_START_UP_WRITES = 9 };
size_t lcdv_start_up(bool four_bit, lcdv_expected writes[LCDV_START_UP_WRITES]);

#endif
