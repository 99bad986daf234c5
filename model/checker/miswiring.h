/* The usual ways to wire a module wrongly. */
#ifndef LCDV_CHECKER_MISWIRING_H
#define LCDV_CHECKER_MISWIRING_H

#include "model/pins.h"
#include "model/units.h"

typedef struct lcdv_miswiring {
    enum {
        LCDV_EXCHANGED,        /* `wires` has two bits */
        LCDV_REVERSED,         /* it is LCDV_DB or LCDV_DB_HIGH */
        LCDV_HALVES_EXCHANGED, /* it is LCDV_DB */
        LCDV_STUCK_LOW,        /* it has one bit */
        LCDV_STUCK_HIGH,
    } kind;
    uint16_t wires;
} lcdv_miswiring;

enum { LCDV_MOST_MISWIRINGS = 48 };

/* Lists those that only move signals among `db_wires`, or between RS and R/W, and then those that could have
 * left a wire as it has been: `ever_high` and `ever_low` are the wires that have had that level. */
size_t lcdv_miswirings(uint16_t db_wires, uint16_t ever_high, uint16_t ever_low,
                       lcdv_miswiring list[LCDV_MOST_MISWIRINGS]);

static inline bool lcdv_is_stuck(lcdv_miswiring fault) {
    return fault.kind >= LCDV_STUCK_LOW;
}

/* What arrives of these levels. Unless a wire is stuck, doing it again undoes it. */
uint16_t lcdv_miswire(lcdv_miswiring fault, uint16_t level);

/* "DB1 and DB2 exchanged" */
lcdv_words lcdv_miswiring_name(lcdv_miswiring fault);

#endif
