/* The port expanders of backpacks: what the bytes of a message do to their eight pins.
 * From TI's SCPS068K and Microchip's DS21919B. No sheet was read for the PCF8574A: it is taken to be a
 * PCF8574 at other addresses. */
#ifndef LCDV_BACKPACK_EXPANDER_H
#define LCDV_BACKPACK_EXPANDER_H

#include "tb/backpack/i2c.h"

typedef enum lcdv_expander_kind {
    LCDV_PCF8574,
    LCDV_PCF8574A,
    LCDV_MCP23008,
    LCDV_EXPANDERS
} lcdv_expander_kind;

enum { LCDV_ADDRESSES_A_CHIP = 8 };

typedef struct lcdv_expander_info {
    const char *name, *pin_prefix;
    uint8_t first_address;
    int64_t most_hz;
    int64_t high_ps, low_ps, setup_ps; /* 0 where we have no figure */
} lcdv_expander_info;

extern const lcdv_expander_info LCDV_EXPANDER_INFO[LCDV_EXPANDERS];

static inline bool lcdv_expander_can_be_at(lcdv_expander_kind kind, unsigned address) {
    return address - LCDV_EXPANDER_INFO[kind].first_address < LCDV_ADDRESSES_A_CHIP;
}

/* Whether any of the chips can have this address. */
bool lcdv_is_expander_address(unsigned address);

/* By name, in any letter case. */
bool lcdv_expander_find(const char *name, lcdv_expander_kind *kind);

/* The MCP23008's registers. */
enum {
    LCDV_MCP_IODIR = 0x00,
    LCDV_MCP_IPOL = 0x01,
    LCDV_MCP_IOCON = 0x05,
    LCDV_MCP_GPPU = 0x06,
    LCDV_MCP_GPIO = 0x09,
    LCDV_MCP_OLAT = 0x0A,
    LCDV_MCP_REGISTERS,
    LCDV_MCP_SEQOP = 0x20, /* in IOCON: the pointer stays */
};

/* A bit a pin. */
typedef struct lcdv_port {
    uint8_t level;
    uint8_t weak;     /* a 1 that anything outside can pull down */
    uint8_t floating; /* `level` is 0 there */
} lcdv_port;

typedef struct lcdv_expander {
    lcdv_expander_kind kind;
    uint8_t registers[LCDV_MCP_REGISTERS]; /* a PCF8574 has only the latch */
    uint8_t pointer;
    bool direction_known,
        mode_known; /* IODIR and IOCON; until then, the pins are outputs and the pointer stays */
    bool guessed;   /* a byte went to the pins on the strength of that */
} lcdv_expander;

/* Unless `from_power_on`, it may have been set up before we began to watch. */
void lcdv_expander_init(lcdv_expander *expander, lcdv_expander_kind kind, bool from_power_on);

/* Takes a data byte of a write. Returns whether it was one for the pins or their directions. */
bool lcdv_expander_write(lcdv_expander *expander, const lcdv_i2c_byte *byte);

/* When the pins take a written byte. */
static inline int64_t lcdv_expander_output_ps(const lcdv_expander *expander, const lcdv_i2c_byte *byte) {
    return expander->kind == LCDV_MCP23008 ? byte->eighth_fall_ps : byte->ninth_rise_ps;
}

lcdv_port lcdv_expander_port(const lcdv_expander *expander);

/* The next byte of a read, if the pins are at these levels. */
uint8_t lcdv_expander_answer(const lcdv_expander *expander, uint8_t levels);

/* Takes a byte that was read. Returns whether it showed the pins, and then their levels. */
bool lcdv_expander_was_read(lcdv_expander *expander, uint8_t value, uint8_t *levels);

#endif
