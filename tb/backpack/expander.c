#include "tb/backpack/expander.h"

#include <strings.h>

const lcdv_expander_info LCDV_EXPANDER_INFO[LCDV_EXPANDERS] = {
    [LCDV_PCF8574] = {"PCF8574", "P", 0x20, 100000, 4000 * LCDV_NS, 4700 * LCDV_NS, 250 * LCDV_NS},
    [LCDV_PCF8574A] = {"PCF8574A", "P", 0x38, 100000, 4000 * LCDV_NS, 4700 * LCDV_NS, 250 * LCDV_NS},
    [LCDV_MCP23008] = {"MCP23008", "GP", 0x20, 1700000, 0, 0, 0},
};

bool lcdv_is_expander_address(unsigned address) {
    for (lcdv_expander_kind kind = 0; kind < LCDV_EXPANDERS; kind++)
        if (lcdv_expander_can_be_at(kind, address))
            return true;
    return false;
}

bool lcdv_expander_find(const char *name, lcdv_expander_kind *kind) {
    for (lcdv_expander_kind each = 0; each < LCDV_EXPANDERS; each++) {
        if (strcasecmp(name, LCDV_EXPANDER_INFO[each].name) == 0) {
            *kind = each;
            return true;
        }
    }
    return false;
}

void lcdv_expander_init(lcdv_expander *expander, lcdv_expander_kind kind, bool from_power_on) {
    *expander = (lcdv_expander){.kind = kind, .direction_known = from_power_on, .mode_known = from_power_on};
    expander->registers[kind == LCDV_MCP23008 ? LCDV_MCP_IODIR : LCDV_MCP_OLAT] = 0xFF;
}

static void step_pointer(lcdv_expander *expander) {
    bool stays = expander->mode_known ? expander->registers[LCDV_MCP_IOCON] & LCDV_MCP_SEQOP
                                      : expander->pointer >= LCDV_MCP_GPIO;
    if (!stays)
        expander->pointer = expander->pointer >= LCDV_MCP_OLAT ? 0 : expander->pointer + 1;
}

static bool write_register(lcdv_expander *expander, const lcdv_i2c_byte *byte) {
    uint8_t target = expander->pointer == LCDV_MCP_GPIO ? LCDV_MCP_OLAT : expander->pointer;
    if (target == LCDV_MCP_OLAT) {
        uint64_t sure_bytes = expander->pointer == LCDV_MCP_GPIO ? 2 : 1; /* GPIO, then OLAT in either mode */
        expander->guessed |=
            !expander->direction_known || (!expander->mode_known && byte->index > 1 + sure_bytes);
        if (!expander->direction_known)
            expander->registers[LCDV_MCP_IODIR] = 0;
    }
    if (target < LCDV_MCP_REGISTERS)
        expander->registers[target] = byte->value;
    expander->direction_known |= target == LCDV_MCP_IODIR;
    expander->mode_known |= target == LCDV_MCP_IOCON;
    step_pointer(expander);
    return target == LCDV_MCP_OLAT || target == LCDV_MCP_IODIR || target == LCDV_MCP_GPPU;
}

bool lcdv_expander_write(lcdv_expander *expander, const lcdv_i2c_byte *byte) {
    if (expander->kind != LCDV_MCP23008) {
        expander->registers[LCDV_MCP_OLAT] = byte->value;
        return true;
    }
    if (byte->index > 1)
        return write_register(expander, byte);
    expander->pointer = byte->value;
    return false;
}

lcdv_port lcdv_expander_port(const lcdv_expander *expander) {
    const uint8_t *registers = expander->registers;
    uint8_t latch = registers[LCDV_MCP_OLAT], inputs = registers[LCDV_MCP_IODIR];
    if (expander->kind != LCDV_MCP23008)
        return (lcdv_port){.level = latch, .weak = latch};
    uint8_t pulled = inputs & registers[LCDV_MCP_GPPU];
    return (lcdv_port){(uint8_t)((latch & ~inputs) | pulled), pulled, (uint8_t)(inputs & ~pulled)};
}

static uint8_t inverted(const lcdv_expander *expander) {
    return expander->registers[LCDV_MCP_IPOL] & expander->registers[LCDV_MCP_IODIR];
}

static bool shows_pins(const lcdv_expander *expander) {
    return expander->kind != LCDV_MCP23008 || expander->pointer == LCDV_MCP_GPIO;
}

uint8_t lcdv_expander_answer(const lcdv_expander *expander, uint8_t levels) {
    if (shows_pins(expander))
        return levels ^ inverted(expander);
    return expander->pointer < LCDV_MCP_REGISTERS ? expander->registers[expander->pointer] : 0;
}

bool lcdv_expander_was_read(lcdv_expander *expander, uint8_t value, uint8_t *levels) {
    bool shown = shows_pins(expander);
    *levels = value ^ inverted(expander);
    if (expander->kind == LCDV_MCP23008)
        step_pointer(expander);
    return shown;
}
