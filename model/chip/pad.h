/* A module's DB drivers at their worst: data comes as late as read-delay allows, and goes as soon as
 * read-hold does. At any other time a master reads the opposite, so one that samples early or late cannot
 * pass by luck. */
#ifndef LCDV_CHIP_PAD_H
#define LCDV_CHIP_PAD_H

#include "model/pins.h"
#include "model/units.h"

typedef struct lcdv_pad {
    int64_t delay_ps, hold_ps;
    uint8_t value, wires; /* of the present or last read */
    bool e_above_vil, driving;
    int64_t valid_ps, gone_ps;
} lcdv_pad;

void lcdv_pad_init(lcdv_pad *pad, int64_t delay_ps, int64_t hold_ps);

/* Call at each change of the pins or of the chip's answer, and at lcdv_pad_next. The chip wants to drive
 * `value` on `wires`, which are 0 when it does not. Sets the reply in `pins`. */
void lcdv_pad_follow(lcdv_pad *pad, int64_t time_ps, lcdv_pins *pins, uint8_t value, uint8_t wires);

/* When the reply will next change by itself, or LCDV_NEVER. */
int64_t lcdv_pad_next(const lcdv_pad *pad, int64_t time_ps);

/* What a two-state input reads from the reply in `pins`. */
static inline uint8_t lcdv_pad_sample(const lcdv_pad *pad, const lcdv_pins *pins) {
    uint8_t wrong = pins->reply_unknown | pins->reply_floating;
    return (uint8_t)((pins->reply & ~wrong) | (~(pad->value & pad->wires) & wrong));
}

#endif
