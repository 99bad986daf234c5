#include "tb/test/support/stream.h"

#include "tb/support/random.h"

unsigned stream_below(stream *s, unsigned bound) {
    return lcdv_random_below(&s->random, bound);
}

void stream_open(stream *s, uint64_t seed) {
    s->random = seed;
    s->count = 0;
    s->conditions = (lcdv_conditions){0};
    s->bus4 = stream_below(s, 4);
    s->polls = !stream_below(s, 4);
    s->low = (stream_low)stream_below(s, LOW_KINDS);
    s->pace = (stream_pace)stream_below(s, PACE_KINDS);
    s->owed_ps = 50 * MS;
    s->tail_ps = 5 * MS;
}

void stream_open_fixed(stream *s, bool bus4, stream_low low, stream_pace pace) {
    stream_open(s, 1);
    s->bus4 = bus4;
    s->polls = false;
    s->low = low;
    s->pace = pace;
}

static int64_t erratic(stream *s) {
    static const int64_t GAPS_PS[] = {60 * US, 160 * US, MS};
    return GAPS_PS[stream_below(s, LCDV_COUNT(GAPS_PS))];
}

static int64_t inner_gap(stream *s) {
    switch (s->pace) {
    case PACE_TIGHT: return 3 * US;
    case PACE_SLOW: return 60 * US;
    case PACE_EVEN: return 160 * US;
    case PACE_INVERTED: return MS;
    case PACE_PAUSING: return stream_below(s, 3) ? 3 * US : (3 + stream_below(s, 9000)) * US;
    default: return erratic(s);
    }
}

void stream_strobe_add(stream *s, unsigned kind, unsigned db, int64_t wait_ps) {
    if (s->bus4 && s->low != LOW_OF_BYTE)
        db = (db & LCDV_DB_HIGH) | (s->low == LOW_JUNK ? stream_below(s, 16) : 0);
    cr_assert_lt(s->count, STREAM_STROBES);
    s->strobes[s->count++] = (stream_strobe){(uint16_t)(kind | (db & LCDV_DB)), s->owed_ps};
    s->owed_ps = wait_ps;
}

static void transfer(stream *s, unsigned kind, unsigned byte) {
    int64_t wait_ps = s->pace == PACE_ERRATIC ? erratic(s) : 160 * US;
    if (s->bus4)
        stream_strobe_add(s, kind, byte, inner_gap(s));
    stream_strobe_add(s, kind, s->bus4 ? byte << 4 : byte,
                      wait_ps + (kind == RIG_COMMAND && byte < 4 ? 3 * MS : 0));
}

void stream_byte(stream *s, unsigned kind, unsigned byte) {
    transfer(s, kind, byte);
    for (unsigned polls = s->polls ? 1 + stream_below(s, 2) : 0; polls > 0; polls--)
        transfer(s, RIG_STATUS, 0);
}

void stream_text(stream *s, const char *codes) {
    for (; *codes; codes++)
        stream_byte(s, RIG_DATA, (uint8_t)*codes);
}

void stream_wake_up(stream *s) {
    stream_strobe_add(s, RIG_COMMAND, 0x30, 5 * MS);
    stream_strobe_add(s, RIG_COMMAND, 0x30, 200 * US);
    stream_strobe_add(s, RIG_COMMAND, 0x30, 200 * US);
    if (s->bus4)
        stream_strobe_add(s, RIG_COMMAND, 0x20, 200 * US);
}

void stream_start_up(stream *s) {
    static const char *const SET_UPS[] = {"\x08\x01\x06\x0C", "\x0C\x01\x06", "\x0E\x06\x01\x80",
                                          "\x06\x0F\x01\x02"};
    stream_wake_up(s);
    stream_byte(s, RIG_COMMAND, s->bus4 ? 0x28 : 0x38);
    for (const char *byte = SET_UPS[stream_below(s, LCDV_COUNT(SET_UPS))]; *byte; byte++)
        stream_byte(s, RIG_COMMAND, (uint8_t)*byte);
}

const char *stream_words(stream *s) {
    static const char *const LINES[] = {"Hello, world!",   "Temp: 23.5 C",   "FPGA LCD TEST 1",
                                        "Press any key",   "Volume 12 / 40", "12:34:56 Monday",
                                        "quick brown fox", "Battery low!"};
    return LINES[stream_below(s, LCDV_COUNT(LINES))];
}

void stream_remove(stream *s, size_t index) {
    if (index + 1 < s->count)
        s->strobes[index + 1].after_ps += s->strobes[index].after_ps;
    memmove(s->strobes + index, s->strobes + index + 1, (--s->count - index) * sizeof *s->strobes);
}

void stream_repeat(stream *s, size_t index) {
    memmove(s->strobes + index + 1, s->strobes + index, (s->count++ - index) * sizeof *s->strobes);
}

void stream_miswire(stream *s, lcdv_miswiring fault) {
    for (size_t i = 0; i < s->count; i++)
        s->strobes[i].level = lcdv_miswire(fault, s->strobes[i].level);
}

void stream_play(const stream *s) {
    static lcdv_module module;
    if (!*module.name)
        module = rig_module("FDNC1602G");
    lcdv_checker *checker = &rig.device.checker;
    lcdv_checker_init(checker, &module, &s->conditions, NULL);
    uint16_t unwired = s->bus4 && s->low == LOW_UNWIRED ? LCDV_DB_LOW : 0;
    lcdv_pins pins = {.floating = unwired, .reply_floating = LCDV_DB};
    lcdv_checker_feed(checker, 0, &pins);
    int64_t fall_ps = 0;
    for (const stream_strobe *each = s->strobes; each < s->strobes + s->count; each++) {
        fall_ps += each->after_ps;
        pins.level = each->level & (uint16_t)~unwired;
        lcdv_checker_feed(checker, fall_ps - RIG_HIGH - RIG_SETUP, &pins);
        pins.level ^= LCDV_E;
        lcdv_checker_feed(checker, fall_ps - RIG_HIGH, &pins);
        pins.level ^= LCDV_E;
        lcdv_checker_feed(checker, fall_ps, &pins);
    }
    rig.live = false;
    rig.ends = true;
    rig.pins = pins;
    rig.now_ps = fall_ps + s->tail_ps;
}
