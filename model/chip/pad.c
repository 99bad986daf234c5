#include "model/chip/pad.h"

void lcdv_pad_init(lcdv_pad *pad, int64_t delay_ps, int64_t hold_ps) {
    *pad = (lcdv_pad){.delay_ps = delay_ps, .hold_ps = hold_ps, .gone_ps = LCDV_NEVER};
}

void lcdv_pad_follow(lcdv_pad *pad, int64_t time_ps, lcdv_pins *pins, uint8_t value, uint8_t wires) {
    bool has_level = !((pins->unknown | pins->floating) & LCDV_E);
    bool above_vil = has_level ? ((pins->level | pins->slewing) & LCDV_E) != 0 : pad->e_above_vil;
    bool high = lcdv_pins_e_high(pins, pad->e_above_vil);
    if (above_vil && !pad->e_above_vil)
        pad->valid_ps = time_ps + pad->delay_ps;
    pad->e_above_vil = above_vil;
    if (wires) {
        pad->value = value;
        pad->wires = wires;
        pad->driving = true;
        pad->gone_ps = LCDV_NEVER;
    } else if (pad->driving && pad->gone_ps == LCDV_NEVER && (!above_vil || high)) {
        pad->gone_ps = time_ps + pad->hold_ps;
        if (time_ps < pad->valid_ps)
            pad->valid_ps = LCDV_NEVER; /* the strobe ended before its answer came */
    }
    if (time_ps >= pad->gone_ps)
        pad->driving = false;

    uint8_t driven = pad->driving ? pad->wires : 0;
    bool valid = time_ps >= pad->valid_ps;
    pins->reply_floating = (uint8_t)~driven;
    pins->reply_unknown = valid ? 0 : driven;
    pins->reply = valid ? pad->value & driven : 0;
}

int64_t lcdv_pad_next(const lcdv_pad *pad, int64_t time_ps) {
    if (!pad->driving)
        return LCDV_NEVER;
    return pad->valid_ps > time_ps ? lcdv_min(pad->valid_ps, pad->gone_ps) : pad->gone_ps;
}
