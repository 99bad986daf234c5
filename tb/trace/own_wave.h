/* A wave that lcdv wrote holds, in the scope lcdv.pins, all that its checker was given. */
#ifndef LCDV_TRACE_OWN_WAVE_H
#define LCDV_TRACE_OWN_WAVE_H

#include "tb/pins/pinout.h"
#include "tb/trace/trace.h"

typedef struct lcdv_own_wave {
    lcdv_number constants[LCDV_SAMPLER_NUMBERS];
    bool sees_edges;
} lcdv_own_wave;

/* If the signals are those of such a wave, names its pins in `options`. */
bool lcdv_own_wave_recognise(lcdv_signals signals, lcdv_pin_options *options);

/* Has the sampler watch the rest, on thirteen wires from `first_wire`. */
void lcdv_own_wave_watch(lcdv_own_wave *own, lcdv_signals signals, lcdv_sampler *sampler, int first_wire);

/* Adds to `pins` what those wires say. */
void lcdv_own_wave_complete(uint64_t wires, lcdv_pins *pins);

/* Once the first instant has been read: sets them all, but for a clock that is set already. */
bool lcdv_own_wave_conditions(const lcdv_own_wave *own, lcdv_conditions *conditions, lcdv_error *error);

#endif
