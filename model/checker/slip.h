/* The evidence that a master on a 4-bit bus pairs its nibbles otherwise than the chip does.
 *
 * There are three kinds: where RS and R/W change, where the master pauses, and which pairing gives text. No
 * single pause or code proves anything, since a master may pause anywhere and write any code. */
#ifndef LCDV_CHECKER_SLIP_H
#define LCDV_CHECKER_SLIP_H

#include "model/checker/timing.h"

enum { LCDV_SLIP_SAMPLE = 16 };

/* For the other pairing, since the bus last spoke against it. */
typedef struct lcdv_slip_evidence {
    int turns;   /* changes of RS or R/W inside the chip's bytes */
    int rhythm;  /* bytes whose short and long gap have changed places */
    int text;    /* bytes that are text only if paired the other way, less those that are only this way */
    int letters; /* the letters and digits among the former, in a run of nothing but text */
    uint16_t columns;                 /* a bit for each upper nibble that those have had */
    bool turn_first;                  /* a turn was the first sign */
    bool after_read;                  /* the first turn came after a lone read strobe */
    lcdv_transfer first;              /* the chip's byte that gave the first sign */
    char meant[LCDV_SLIP_SAMPLE + 1]; /* the first text, paired the other way */
} lcdv_slip_evidence;

typedef struct lcdv_slip {
    lcdv_slip_evidence evidence;
    bool in_stream; /* the next two are set */
    lcdv_access last;
    int64_t last_ps;
    int64_t inner_ps, outer_ps; /* the last gaps between falls of E: inside the chip's byte, and after it */

    /* The master's habit: the least of those gaps, and how often the inner one was about that. */
    int64_t least_inner_ps, least_outer_ps;
    uint64_t bytes, steady;
    bool rhythm_misled; /* its rhythm has suggested a slip that was none */
} lcdv_slip;

void lcdv_slip_init(lcdv_slip *slip);

/* Takes a strobe that the chip has taken as a nibble. Returns true if the bus bears the chip's pairing out.
 */
bool lcdv_slip_strobe(lcdv_slip *slip, const lcdv_recorder *recorder, const lcdv_strobe *strobe, bool second);

/* Whether there is any evidence to weigh. */
static inline bool lcdv_slip_suspected(const lcdv_slip_evidence *evidence) {
    return evidence->turns || evidence->rhythm || evidence->text;
}

/* Whether the evidence is enough, whatever may follow. */
bool lcdv_slip_certain(const lcdv_slip_evidence *evidence);

/* Whether it is enough now that nothing can speak against it. `left_over`: the chip was left with half a
 * byte, or the nonsense has put it into its 8-bit mode. */
bool lcdv_slip_likely(const lcdv_slip *slip, const lcdv_slip_evidence *evidence, bool left_over);

void lcdv_slip_report(const lcdv_slip_evidence *evidence, lcdv_recorder *recorder);

#endif
