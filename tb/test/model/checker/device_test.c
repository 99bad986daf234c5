/* A live module: which instants its checker is given. */
#include "tb/test/support/rig.h"

static lcdv_device device;

/* In memory that held something else. */
static void set_up(void) {
    lcdv_module module = rig_module("FDNC1602G");
    memset(&device, 1, sizeof device);
    lcdv_device_init(&device, &module, &(lcdv_conditions){0}, NULL);
}

TestSuite(device, .init = set_up);

Test(device, until_it_is_driven_every_pin_floats_from_time_0) {
    lcdv_device_flush(&device);
    const lcdv_recorder *recorder = &device.checker.recorder;
    assert_number(recorder->events, 1);
    assert_number(recorder->history[0].time_ps, 0);
    assert_number(recorder->history[0].pins.floating, LCDV_ALL_WIRES);
    assert_number(recorder->history[0].pins.reply_floating, LCDV_DB);
    assert_number(recorder->result.transfers, 0);
    assert_number(lcdv_device_next(&device), LCDV_NEVER);
}

Test(device, an_instant_that_changes_nothing_is_not_given_to_the_checker) {
    lcdv_pins pins = {.reply_floating = LCDV_DB};
    for (int i = 0; i < 3; i++)
        lcdv_device_drive(&device, i * US, &pins);
    lcdv_device_flush(&device);
    assert_number(device.checker.recorder.events, 1);
}

Test(device, an_e_that_floats_stays_what_it_was) {
    lcdv_pins pins = {.level = LCDV_RW, .floating = LCDV_DB | LCDV_E};
    lcdv_device_drive(&device, 0, &pins);
    lcdv_device_advance(&device, US);
    assert_number(device.pins.reply_floating, LCDV_DB);
    lcdv_device_drive(&device, US, &(lcdv_pins){.level = LCDV_RW | LCDV_E, .floating = LCDV_DB});
    lcdv_device_drive(&device, 2 * US, &pins);
    lcdv_device_advance(&device, 3 * US);
    assert_number(device.pins.reply_floating, 0);
    lcdv_device_drive(&device, 3 * US, &(lcdv_pins){.level = LCDV_RW, .floating = LCDV_DB});
    lcdv_device_drive(&device, 4 * US, &pins);
    lcdv_device_advance(&device, 5 * US);
    assert_number(device.pins.reply_floating, LCDV_DB);
}

Test(device, it_starts_the_same_in_memory_that_held_zeros) {
    lcdv_module module = rig_module("FDNC1602G");
    memset(&device, 0, sizeof device);
    lcdv_device_init(&device, &module, &(lcdv_conditions){0}, NULL);
    lcdv_device_flush(&device);
    assert_number(device.checker.recorder.events, 1);
}
