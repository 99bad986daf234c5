#include "tb/backpack/target.h"

/* RS, R/W and DB have the module's pull-ups. A backlight that is on at 1 hangs on a transistor's base, which
 * holds a weak 1 down. */
static uint8_t port_levels(const lcdv_stage *stage, const lcdv_monitor *monitor) {
    const lcdv_backpack *backpack = &stage->backpack;
    lcdv_port port = lcdv_expander_port(&stage->expander);
    uint8_t held_down = backpack->light_on_high ? backpack->pins[LCDV_BACKPACK_LIGHT] : 0;
    if (lcdv_pins_read(&stage->pins)) {
        const lcdv_checker *checker =
            &(stage->pins.level & LCDV_E ? monitor : monitor->second)->device.checker;
        lcdv_access answer =
            lcdv_chip_answer(&checker->recorder.result.chip, lcdv_pins_pulled_up(&stage->pins) & LCDV_RS,
                             stage->sample_ps < checker->pacing.ready_ps);
        held_down |= lcdv_backpack_port(backpack, LCDV_DB_HIGH & ~answer.byte);
    }
    uint8_t pulled_up = port.floating & (uint8_t)~lcdv_backpack_port(backpack, LCDV_ENABLES);
    return (uint8_t)((port.level | pulled_up) & ~(held_down & (port.weak | port.floating)));
}

static bool may_be_at(const lcdv_bridge *bridge, unsigned address) {
    if (bridge->found)
        return address == bridge->stage.backpack.address;
    for (size_t i = 0; i < bridge->list->count; i++) {
        lcdv_backpack backpack = bridge->list->items[i];
        if (lcdv_backpack_place(&backpack, address))
            return true;
    }
    return false;
}

/* A read that follows a lone register's number is an MCP23008's. Any other finds the pins as they were
 * written, and so a module that is busy. */
static uint8_t stand_in_answer(const lcdv_target *target, const lcdv_traffic *traffic) {
    const lcdv_writes *writes = lcdv_traffic_writes(traffic, traffic->i2c.byte.address);
    const lcdv_expander *expander = &target->stand_ins[traffic->i2c.byte.address];
    if (writes->length == 1 && writes->to_registers == writes->messages)
        return lcdv_expander_answer(expander, lcdv_expander_port(expander).level);
    return writes->plain.count ? writes->plain.bytes[writes->plain.count - 1] : 0xFF;
}

static void follow_byte(lcdv_target *target, const lcdv_bridge *bridge, const lcdv_monitor *monitor) {
    const lcdv_i2c_byte *byte = &bridge->traffic.i2c.byte;
    lcdv_expander *stand_in = &target->stand_ins[byte->address];
    if (stand_in->kind != LCDV_MCP23008)
        lcdv_expander_init(stand_in, LCDV_MCP23008, true);
    if (byte->index && !byte->read)
        lcdv_expander_write(stand_in, byte);
    target->sending = byte->read && may_be_at(bridge, byte->address) &&
                      (!byte->index || (target->sending && byte->ack == LCDV_ACK));
    if (target->sending)
        target->answer = bridge->found ? lcdv_expander_answer(&bridge->stage.expander,
                                                              port_levels(&bridge->stage, monitor))
                                       : stand_in_answer(target, &bridge->traffic);
}

void lcdv_target_follow(lcdv_target *target, const lcdv_bridge *bridge, const lcdv_monitor *monitor) {
    const lcdv_i2c *i2c = &bridge->traffic.i2c;
    if (bridge->event == LCDV_I2C_START || bridge->event == LCDV_I2C_STOP)
        target->pulls = target->sending = false;
    else if (bridge->event == LCDV_I2C_FALL && i2c->bits == 8)
        target->pulls = may_be_at(bridge, i2c->byte.address) && (!i2c->byte.index || !i2c->byte.read);
    else if (bridge->event == LCDV_I2C_FALL)
        target->pulls = target->sending && !(target->answer << i2c->bits & 0x80);
    else if (bridge->event == LCDV_I2C_BYTE)
        follow_byte(target, bridge, monitor);
}
