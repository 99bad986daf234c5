/* The module's pins at one instant: the one form in which every source feeds the checker. */
#ifndef LCDV_PINS_H
#define LCDV_PINS_H

#include <stdbool.h>
#include <stdint.h>

/* A bit a wire; DB0 is bit 0. */
enum {
    LCDV_DB_LOW = 0x00F,
    LCDV_DB_HIGH = 0x0F0,
    LCDV_DB = 0x0FF,
    LCDV_RS = 0x100,
    LCDV_RW = 0x200,
    LCDV_E = 0x400,
    LCDV_ADDRESS_WIRES = LCDV_RS | LCDV_RW,
    LCDV_ALL_WIRES = 0x7FF,
    LCDV_WIRES = 11,

    /* The second enable of a 40x4. A source may set it; each controller's checker gets its own as LCDV_E. */
    LCDV_E2 = 0x800,
    LCDV_ENABLES = LCDV_E | LCDV_E2,
};

typedef struct lcdv_pins {
    /* What the master puts on the wires. */
    uint16_t level;
    uint16_t unknown;  /* X or U */
    uint16_t floating; /* Z: let go of, or not wired */
    uint16_t slewing;  /* between VIL and VIH, on the way to `level` */

    /* What the module puts on DB. Where only the resolved bus is known, that goes both here and above. */
    uint8_t reply, reply_unknown, reply_floating;

    /* The master is held in reset: a strobe or byte that this cuts is no fault. */
    bool master_reset;
} lcdv_pins;

static inline bool lcdv_pins_equal(const lcdv_pins *a, const lcdv_pins *b) {
    return a->level == b->level && a->unknown == b->unknown && a->floating == b->floating &&
           a->slewing == b->slewing && a->reply == b->reply && a->reply_unknown == b->reply_unknown &&
           a->reply_floating == b->reply_floating && a->master_reset == b->master_reset;
}

/* RS, R/W and DB as the chip takes them: its pull-ups make 1 of a wire that has no level. */
static inline uint16_t lcdv_pins_pulled_up(const lcdv_pins *pins) {
    return pins->level | pins->unknown | pins->floating;
}

/* Whether E is above VIH. An E with no level stays what it `was`. */
static inline bool lcdv_pins_e_high(const lcdv_pins *pins, bool was) {
    return (pins->unknown | pins->floating) & LCDV_E ? was : (pins->level & ~pins->slewing & LCDV_E) != 0;
}

/* Whether an enable is high for a read. */
static inline bool lcdv_pins_read(const lcdv_pins *pins) {
    return (pins->level & LCDV_ENABLES) && (lcdv_pins_pulled_up(pins) & LCDV_RW);
}

static inline uint16_t lcdv_wires_of_controller(uint16_t wires, int index) {
    return (uint16_t)((wires & ~LCDV_ENABLES) | (wires >> index & LCDV_E));
}

/* The pins as the first (0) or second (1) controller of a 40x4 has them. */
static inline lcdv_pins lcdv_pins_of_controller(const lcdv_pins *pins, int index) {
    lcdv_pins own = *pins;
    own.level = lcdv_wires_of_controller(pins->level, index);
    own.unknown = lcdv_wires_of_controller(pins->unknown, index);
    own.floating = lcdv_wires_of_controller(pins->floating, index);
    own.slewing = lcdv_wires_of_controller(pins->slewing, index);
    return own;
}

typedef struct lcdv_event {
    int64_t time_ps;
    lcdv_pins pins;
} lcdv_event;

#endif
