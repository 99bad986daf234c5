/* Seeded streams of strobes as users' masters make them, for properties of the rules about what was meant. */
#ifndef LCDV_TEST_STREAM_H
#define LCDV_TEST_STREAM_H

#include "model/checker/miswiring.h"
#include "tb/test/support/rig.h"

enum { STREAM_STROBES = 2048 };

typedef struct stream_strobe {
    uint16_t level;   /* RS, R/W and DB */
    int64_t after_ps; /* since the fall before */
} stream_strobe;

/* What a 4-bit master leaves on DB3-0. */
typedef enum stream_low { LOW_UNWIRED, LOW_TIED, LOW_OF_BYTE, LOW_JUNK, LOW_KINDS } stream_low;

typedef enum stream_pace {
    PACE_TIGHT,    /* the nibbles follow each other at once */
    PACE_SLOW,     /* even they are an execution time apart, and the bytes further */
    PACE_EVEN,     /* no gap tells where a byte ends */
    PACE_INVERTED, /* the longer gap is between the nibbles */
    PACE_PAUSING,  /* tight, but often interrupted between the nibbles */
    PACE_ERRATIC,  /* each gap is one of three */
    PACE_KINDS,
} stream_pace;

typedef struct stream {
    uint64_t random;
    bool bus4, polls;
    stream_low low;
    stream_pace pace;
    lcdv_conditions conditions;
    int64_t owed_ps; /* before the next strobe */
    int64_t tail_ps; /* after the last */
    stream_strobe strobes[STREAM_STROBES];
    size_t count;
} stream;

/* An empty stream, with the habits of a master drawn from the seed. The caller may then set others. */
void stream_open(stream *s, uint64_t seed);

/* Likewise, of a master that does not poll and has these habits. */
void stream_open_fixed(stream *s, bool bus4, stream_low low, stream_pace pace);

unsigned stream_below(stream *s, unsigned bound);

/* One strobe, which the next must leave `wait_ps` alone; and one transfer. `kind` is a RIG_ constant. */
void stream_strobe_add(stream *s, unsigned kind, unsigned db, int64_t wait_ps);
void stream_byte(stream *s, unsigned kind, unsigned byte);
void stream_text(stream *s, const char *codes);

/* The three 3x and, on a 4-bit bus, the 2; and that with one of the usual set-ups after it. */
void stream_wake_up(stream *s);
void stream_start_up(stream *s);

/* One of some ordinary lines of text. */
const char *stream_words(stream *s);

void stream_remove(stream *s, size_t index);
void stream_repeat(stream *s, size_t index);
void stream_miswire(stream *s, lcdv_miswiring fault);

/* Plays it to the rig's checker, on an FDNC1602G, so that rig_findings and the like tell of it. */
void stream_play(const stream *s);

#endif
