/* The signs that a master uses another bus width than the chip is set to. */
#include "model/checker/width.h"
#include "tb/test/support/rig.h"

#include <stdlib.h>

static lcdv_recorder recorder;
static lcdv_width width;

static lcdv_transfer *last(void) {
    return &recorder.result.recent[LCDV_RECENT_TRANSFERS - 1];
}

/* Strobes in hex, with RS as 100, and text after a quote. The width was set by transfer number `since`. */
static void take(const char *script, bool as_nibbles, uint64_t since) {
    recorder = (lcdv_recorder){0};
    last()->number = since;
    lcdv_width_restart(&width, &recorder);
    bool second = false, text = false;
    for (char *rest = (char *)script; *rest; second = !second) {
        text |= *rest == '\'';
        rest += *rest == '\'';
        unsigned level = text ? LCDV_RS | (uint8_t)*rest++ : (unsigned)strtoul(rest, &rest, 16);
        text &= *rest != ' ';
        rest += *rest == ' ';
        lcdv_strobe strobe = {.access = {.rs = level & LCDV_RS, .byte = (uint8_t)level}};
        lcdv_access *first = &recorder.result.chip.first_nibble;
        if (as_nibbles && !second) {
            *first = strobe.access;
        } else {
            last()->number++;
            last()->access = strobe.access;
            if (as_nibbles)
                last()->access.byte = (uint8_t)((first->byte & LCDV_DB_HIGH) | strobe.access.byte >> 4);
        }
        if (as_nibbles)
            lcdv_width_nibble(&width, &recorder, &strobe, second);
        else
            cr_assert_not(lcdv_width_byte(&width, &recorder, &strobe));
    }
}

Test(width, db3_to_0_are_tied_if_they_stand_still_through_a_start_up_and_some_data) {
    static const struct {
        const char *script;
        bool tied;
    } CASES[] = {
        {"30 30 30 30 00 140 180 160 150", true},  {"3F 3F 3F 3F 0F 14F 18F 16F 15F", true},
        {"30 30 30 30 00 140 180 160", false},     {"30 30 30 00 140 180 160 150 150", false},
        {"30 30 30 38 00 140 180 160 150", false}, {"30 30 30 30 00 140 180 160 151", false},
    };
    for (size_t i = 0; i < LCDV_COUNT(CASES); i++) {
        take(CASES[i].script, false, 0);
        for (lcdv_start start = 0; start <= LCDV_MID_STREAM_8; start++) {
            recorder.result.conditions.start = start;
            cr_expect_eq(lcdv_width_low_half_tied(&width, &recorder.result),
                         CASES[i].tied && start != LCDV_MID_STREAM_8, "%s", CASES[i].script);
        }
    }
    assert_number(width.first_data.number, 6);
}

Test(width, data_on_four_wires_counts_unless_it_is_the_very_first_strobe) {
    lcdv_strobe strobe = {.access.rs = true, .floating = LCDV_DB_LOW, .never_had_level = LCDV_DB_LOW};
    recorder.result.strobes = 1;
    cr_assert_not(lcdv_width_byte(&width, &recorder, &strobe));
    recorder.result.strobes = 2;
    cr_assert(lcdv_width_byte(&width, &recorder, &strobe));
    strobe.access.rs = false;
    cr_assert_not(lcdv_width_byte(&width, &recorder, &strobe));
    assert_number(width.writes, 0);
}

Test(width, strobes_are_whole_bytes_if_they_read_as_text_and_db3_to_0_carry_something_new) {
    static const struct {
        const char *script;
        bool whole;
    } CASES[] = {
        {"'Hello,you", true},
        {"'Hello,yo", true},
        {"'Hello,y", false},
        {"'Hello, 120 17E", true},
        {"'Hello,yo 17F", false},
        {"'Hello,yo 11F", false},
        {"0C 01 'H", true}, /* the chip's byte is 00 */
        {"0C 01 06", false},
        {"0C 01 'A", false}, /* DB3-0 have had only two values */
        {"8C 81 'H", false},
        {"8C 81 86 'H", true}, /* RS changes inside the chip's byte */
        {"8C 81 'H 86", true},
        {"0C 81 'H", false},
        {"0C 01 'Hello,yo 17F", true},
        {"0C 01 'Hello,y 17F", false},
        {"0C 01 'Hello,y 11F", false},
        {"0C 01 'Hello,y 120", true},
        {"0C 01 48 11F 10A 80 'H", true}, /* the rows of a glyph are no text, and nothing against it */
        {"0C 01 48 11F 80 10A 'H", false},
        {"28 87 0C 01 'H", false}, /* a 4-bit master's Function Set */
        {"27 01 0C 01 'H", true},
        {"0C 01 28 87 'H", true},
        {"8C 81 'H 37", false},   /* a start-up may come in mid-byte */
        {"0C 01 15 'WAH", false}, /* a third are the strobe before, shifted up */
        {"0C 01 15 'WAHH", true},
    };
    for (size_t i = 0; i < LCDV_COUNT(CASES); i++) {
        take(CASES[i].script, true, 1);
        cr_expect_eq(lcdv_width_whole_bytes(&width), CASES[i].whole, "%s", CASES[i].script);
    }
}

Test(width, text_alone_says_nothing_in_a_capture_that_did_not_see_the_width_set) {
    take("'Hello,you", true, 0);
    cr_assert_not(lcdv_width_whole_bytes(&width));
}

Test(width, sixteen_strobes_decide_it) {
    take("", true, 1);
    cr_assert_not(lcdv_width_undecided(&width));
    take("'123456789012345", true, 1);
    cr_assert(lcdv_width_undecided(&width));
    take("'1234567890123456", true, 1);
    cr_assert_not(lcdv_width_undecided(&width));
}
