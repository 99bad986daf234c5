#include "model/checker/device.h"

void lcdv_device_init(lcdv_device *device, const lcdv_module *module, const lcdv_conditions *conditions,
                      const lcdv_observer *observer) {
    lcdv_conditions own = *conditions;
    own.sees_reply = own.own_module = true;
    lcdv_checker_init(&device->checker, module, &own, observer);
    lcdv_pad_init(&device->pad, module->limit_ps[LCDV_READ_DELAY], module->limit_ps[LCDV_READ_HOLD]);
    device->pins = (lcdv_pins){.floating = LCDV_ALL_WIRES, .reply_floating = LCDV_DB};
    device->now_ps = 0;
    device->e_high = device->undriven_e_high = false;
    device->undriven_pad = device->pad;
    device->unfed = true;
}

static bool is_read(const lcdv_device *device) {
    return device->e_high && (lcdv_pins_pulled_up(&device->pins) & LCDV_RW);
}

static void answer(lcdv_device *device) {
    const lcdv_chip *chip = &device->checker.recorder.result.chip;
    bool busy = device->now_ps < device->checker.pacing.ready_ps;
    lcdv_access reply = lcdv_chip_answer(chip, lcdv_pins_pulled_up(&device->pins) & LCDV_RS, busy);
    lcdv_pad_follow(&device->pad, device->now_ps, &device->pins, reply.byte,
                    is_read(device) ? lcdv_chip_wires(chip) : 0);
}

int64_t lcdv_device_next(const lcdv_device *device) {
    int64_t next_ps = lcdv_pad_next(&device->pad, device->now_ps);
    int64_t ready_ps = device->checker.pacing.ready_ps;
    return is_read(device) && ready_ps > device->now_ps ? lcdv_min(next_ps, ready_ps) : next_ps;
}

void lcdv_device_flush(lcdv_device *device) {
    const lcdv_timing *fed = &device->checker.timing;
    if (device->unfed && (!fed->started || !lcdv_pins_equal(&fed->pins, &device->pins)))
        lcdv_checker_feed(&device->checker, device->now_ps, &device->pins);
    device->unfed = false;
}

void lcdv_device_advance(lcdv_device *device, int64_t time_ps) {
    while (device->now_ps < time_ps) {
        lcdv_device_flush(device);
        int64_t next_ps = lcdv_device_next(device);
        device->now_ps = lcdv_min(next_ps, time_ps);
        if (next_ps <= time_ps) {
            answer(device);
            device->unfed = true;
        }
        device->undriven_pad = device->pad;
        device->undriven_e_high = device->e_high;
    }
}

void lcdv_device_drive(lcdv_device *device, int64_t time_ps, const lcdv_pins *pins) {
    lcdv_device_advance(device, time_ps);
    device->pins = *pins;
    device->pad = device->undriven_pad;
    device->e_high = lcdv_pins_e_high(pins, device->undriven_e_high);
    answer(device);
    device->unfed = true;
}
