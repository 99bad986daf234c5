/* Some drivers set all the expander's pins high, to find out which board they have, and that strobes E. Such
 * a pulse is left out if the three 3s of a start-up come next, since those repair whatever it did. The pins
 * wait here until that is known. */
#ifndef LCDV_BACKPACK_PROBING_H
#define LCDV_BACKPACK_PROBING_H

#include "tb/backpack/backpack.h"

enum { LCDV_HELD_EVENTS = 192 };

typedef struct lcdv_pins_sink {
    void (*take)(void *context, const lcdv_event *event);
    void *context;
} lcdv_pins_sink;

/* Starts all zero, but for the output. */
typedef struct lcdv_probing {
    lcdv_pins_sink output;
    struct {
        lcdv_event event;
        bool in_probe;
    } held[LCDV_HELD_EVENTS];
    size_t count;
    lcdv_pins last;
    uint16_t probed; /* the enables that the probes raise */
    bool in_probe;
    int threes[2];            /* since the last probe, on each enable */
    uint64_t pulses, excused; /* that are held; and that were left out */
} lcdv_probing;

/* `all_high`: each of the module's pins is at a weak 1. */
void lcdv_probing_add(lcdv_probing *probing, const lcdv_event *event, bool all_high);

/* Passes on what is held, unexcused. */
void lcdv_probing_flush(lcdv_probing *probing);

#endif
