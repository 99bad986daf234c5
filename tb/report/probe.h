/* The bus as a probe on the module's pins would see it. */
#ifndef LCDV_REPORT_PROBE_H
#define LCDV_REPORT_PROBE_H

#include "model/checker/result.h"

/* A bit a wire, as in lcdv_pins. */
typedef struct lcdv_probe {
    uint16_t level;
    uint16_t invalid;  /* unknown, between VIL and VIH, or driven from both ends */
    uint16_t floating; /* driven from neither */
} lcdv_probe;

static inline lcdv_probe lcdv_probe_bus(const lcdv_pins *pins, const lcdv_conditions *conditions) {
    unsigned module = conditions->sees_reply ? LCDV_DB & ~pins->reply_floating : 0U;
    /* Where the master's own drive is not known, a read shows the reply in its place. */
    unsigned hidden = !conditions->sees_drive && (pins->level & LCDV_RW) ? module : 0U;
    unsigned master = LCDV_ALL_WIRES & ~pins->floating & ~hidden;
    if (!conditions->sees_drive)
        module &= ~master;
    return (lcdv_probe){
        .level = (uint16_t)((pins->level & master) | (pins->reply & module)),
        .invalid = (uint16_t)((pins->unknown & master) | (pins->reply_unknown & module) | (master & module) |
                              (pins->slewing & master)),
        .floating = (uint16_t)(LCDV_ALL_WIRES & ~master & ~module),
    };
}

#endif
