/* The signs that a master pairs its nibbles otherwise than the chip, one at a time, and what they add up to.
 */
#include "model/checker/slip.h"
#include "tb/test/support/rig.h"

static lcdv_recorder recorder;
static lcdv_slip slip;
static int64_t now_ps;
static uint8_t upper;
static bool second;

static void set_up(void) {
    recorder = (lcdv_recorder){.result.module = rig_module("FDNC1602G")};
    lcdv_slip_init(&slip);
    second = false;
}

TestSuite(slip, .init = set_up);

/* Returns whether the bus bears the chip's pairing out. */
static bool nibble(int64_t gap_us, unsigned kind, unsigned value) {
    lcdv_strobe strobe = {.fall_ps = now_ps += gap_us * US,
                          .access = {kind & LCDV_RS, kind & LCDV_RW, (uint8_t)(value << 4), 0}};
    lcdv_transfer *last = &recorder.result.recent[LCDV_RECENT_TRANSFERS - 1];
    if (second) {
        last->number++;
        last->access = strobe.access;
        last->access.byte = (uint8_t)(upper | (value & 0x0F));
    }
    upper = strobe.access.byte;
    second = !second;
    return lcdv_slip_strobe(&slip, &recorder, &strobe, !second);
}

/* One of the chip's bytes: the gap before it, and the one inside it. */
static bool byte(int64_t outer_us, int64_t inner_us, unsigned kind, unsigned value) {
    bool borne_out = nibble(outer_us, kind, value >> 4);
    nibble(inner_us, kind, value);
    return borne_out;
}

static void instructions(int count, int64_t outer_us, int64_t inner_us) {
    while (count--)
        byte(outer_us, inner_us, RIG_COMMAND, 0x80);
}

/* At an even pace, after a stray nibble. */
static void slipped_text(const char *text) {
    nibble(100, RIG_DATA, 0x0F);
    for (; *text; text++) {
        nibble(100, RIG_DATA, (uint8_t)*text >> 4);
        nibble(100, RIG_DATA, (uint8_t)*text);
    }
}

Test(slip, a_wait_between_bytes_bears_the_chip_out_and_an_even_pace_says_nothing) {
    cr_assert_not(byte(100, 2, RIG_COMMAND, 0x80));
    cr_assert(byte(100, 2, RIG_COMMAND, 0x80));
    cr_assert_not(byte(10, 2, RIG_COMMAND, 0x80));
    set_up();
    instructions(5, 100, 100);
    cr_assert_not(byte(100, 100, RIG_COMMAND, 0x80));
    cr_assert(byte(100, 100, RIG_STATUS, 0));
    cr_assert_not(byte(100, 2, RIG_STATUS, 0));
    cr_assert_not(byte(100, 2, RIG_STATUS, 0));
    cr_assert_not(lcdv_slip_suspected(&slip.evidence));
}

Test(slip, text_bears_the_chip_out_at_an_even_pace) {
    byte(100, 100, RIG_DATA, 'H');
    cr_assert(byte(100, 100, RIG_DATA, 'e'));
    cr_assert_not(byte(100, 100, RIG_DATA, 'f')); /* 'V' the other way */
    cr_assert_not(lcdv_slip_suspected(&slip.evidence));
}

Test(slip, a_habit_takes_three_like_bytes_and_starts_again_with_a_shorter_gap) {
    instructions(2, 400, 100);
    instructions(3, 400, 120);
    assert_number(slip.bytes, 4);
    assert_number(slip.steady, 4);
    assert_number(slip.least_inner_ps, 100 * US);
    assert_number(slip.least_outer_ps, 400 * US);
    cr_assert(byte(400, 130, RIG_COMMAND, 0x80));
    cr_assert_not(byte(400, 50, RIG_COMMAND, 0x80));
    assert_number(slip.steady, 5);
    cr_assert_not(byte(400, 50, RIG_COMMAND, 0x80));
    assert_number(slip.steady, 1);
}

Test(slip, gaps_that_change_places_count_up_to_four) {
    instructions(2, 100, 2);
    instructions(2, 2, 100);
    assert_number(slip.evidence.rhythm, 1);
    assert_number(slip.evidence.first.number, 3);
    instructions(9, 2, 100);
    assert_number(slip.evidence.rhythm, 4);
    assert_number(slip.evidence.first.number, 3);
    cr_assert_not(lcdv_slip_certain(&slip.evidence));
}

Test(slip, where_both_gaps_are_long_enough_only_a_habit_shows_them_change_places) {
    static const struct {
        int bytes, outer_us, inner_us, rhythm;
    } CASES[] = {{4, 100, 400, 1}, {2, 100, 400, 0}, {4, 200, 400, 0}, {4, 100, 200, 0}, {4, 400, 900, 0}};
    for (size_t i = 0; i < LCDV_COUNT(CASES); i++) {
        set_up();
        instructions(CASES[i].bytes - 1, 400, 100);
        instructions(1, 400, CASES[i].inner_us);
        instructions(1, CASES[i].outer_us, 100);
        cr_expect_eq(slip.evidence.rhythm, CASES[i].rhythm, "case %zu", i);
    }
}

Test(slip, in_a_capture_gaps_differ_only_by_more_than_two_samples) {
    for (int64_t khz = 20; khz <= 21; khz++) {
        set_up();
        recorder.result.conditions.sample_hz = khz * 1000;
        instructions(2, 4, 105);
        assert_number(slip.evidence.rhythm, khz == 21);
    }
}

Test(slip, a_rhythm_that_has_misled_twice_is_not_heeded_again) {
    for (int swaps = 1; swaps <= 2; swaps++) {
        set_up();
        instructions(swaps + 1, 2, 100);
        cr_assert(byte(100, 100, RIG_DATA, 0xFF));
        cr_assert_not(lcdv_slip_suspected(&slip.evidence));
        byte(2, 100, RIG_DATA, 0xFF);
        assert_number(slip.evidence.rhythm, swaps == 1);
    }
}

Test(slip, a_rhythm_that_comes_right_again_is_forgotten) {
    instructions(1, 2, 100);
    instructions(1, 2, 2);
    assert_number(slip.evidence.rhythm, 1);
    cr_assert(byte(100, 2, RIG_COMMAND, 0x80));
    assert_number(slip.evidence.rhythm, 0);
    assert_number(slip.evidence.first.number, 0);
}

Test(slip, a_turn_inside_a_byte_is_noted_with_what_came_before_it) {
    nibble(100, RIG_STATUS, 0);
    nibble(100, RIG_COMMAND, 8);
    cr_assert(slip.evidence.turns == 1 && slip.evidence.turn_first && slip.evidence.after_read);
    assert_number(slip.evidence.first.number, 1);
    nibble(100, RIG_COMMAND, 0);
    nibble(100, RIG_DATA, 4);
    cr_assert(slip.evidence.turns == 2 && slip.evidence.after_read);

    set_up();
    nibble(100, RIG_COMMAND, 0);
    nibble(100, RIG_DATA, 4);
    cr_assert(slip.evidence.turn_first && !slip.evidence.after_read);

    set_up();
    instructions(1, 2, 100);
    nibble(2, RIG_COMMAND, 0);
    nibble(100, RIG_DATA, 4);
    cr_assert(slip.evidence.turns == 1 && !slip.evidence.turn_first);
}

Test(slip, text_that_is_only_text_the_other_way_is_counted_and_quoted) {
    slipped_text("H9 i.Z");
    assert_number(slip.evidence.text, 3);
    assert_number(slip.evidence.letters, 5);
    assert_number(slip.evidence.columns, 1 << 2 | 1 << 3 | 1 << 4 | 1 << 5 | 1 << 6);
    lcdv_slip_report(&slip.evidence, &recorder);
    const lcdv_finding *finding = &recorder.result.rules[LCDV_NIBBLE_SLIP].first;
    assert_contains(finding->detail, "where the master means \"H9 i.Z\"");
    assert_number(finding->transfer.number, 1);

    set_up();
    slipped_text("hijklmnohijklmnohijk");
    assert_text(slip.evidence.meant, "hijklmnohijklmno");
    assert_number(slip.evidence.letters, 6);
    set_up();
    slipped_text("hij\x99k");
    assert_number(slip.evidence.letters, 1);
    assert_text(slip.evidence.meant, "hijk");
}

Test(slip, rows_of_a_glyph_and_its_code_make_sense_as_text_does) {
    for (int known = 0; known < 3; known++) {
        set_up();
        recorder.result.chip.in_cgram = known == 1;
        recorder.result.chip.cgram_known[2 * 8] = known == 2;
        slipped_text("\x02");
        assert_number(slip.evidence.text, known > 0);
    }
}

Test(slip, what_is_enough_to_be_certain) {
    cr_assert(lcdv_slip_certain(&(lcdv_slip_evidence){.turns = 3}));
    cr_assert(lcdv_slip_certain(&(lcdv_slip_evidence){.rhythm = 3, .text = 3}));
    cr_assert_not(lcdv_slip_certain(&(lcdv_slip_evidence){.turns = 2, .rhythm = 1}));
    cr_assert_not(lcdv_slip_certain(&(lcdv_slip_evidence){.rhythm = 4, .text = 2}));
}

Test(slip, what_is_enough_to_be_likely_at_the_end) {
    static const struct {
        lcdv_slip_evidence evidence;
        uint64_t steady; /* of 8 bytes */
        bool left_over, likely;
    } CASES[] = {
        {{.turns = 1}, 0, true, true},
        {{.turns = 1, .text = 1}, 0, false, false},
        {{.rhythm = 3}, 0, true, true},
        {{.rhythm = 2}, 7, true, false},
        {{.rhythm = 2}, 8, true, true},
        {{.rhythm = 3, .text = 2}, 0, false, true},
        {{.rhythm = 3, .text = 1}, 5, false, false},
        {{.rhythm = 3, .text = 1}, 6, false, true},
        {{.rhythm = 4}, 8, false, true},
        {{.rhythm = 4, .text = -1}, 8, false, false},
        {{.rhythm = 1, .text = 3}, 8, true, false},
        {{.letters = 6, .columns = 7}, 0, true, true},
        {{.letters = 6, .columns = 7}, 0, false, false},
        {{.letters = 5, .columns = 7}, 0, true, false},
        {{.letters = 6, .columns = 6}, 0, true, false},
    };
    for (size_t i = 0; i < LCDV_COUNT(CASES); i++) {
        slip = (lcdv_slip){.bytes = 8, .steady = CASES[i].steady};
        cr_expect_eq(lcdv_slip_likely(&slip, &CASES[i].evidence, CASES[i].left_over), CASES[i].likely,
                     "case %zu", i);
    }
}

Test(slip, a_gap_of_just_the_execution_time_is_a_wait_and_any_less_is_none) {
    static const struct {
        int outer_us, inner_us, rhythm;
        bool borne_out;
    } CASES[] = {{20, 38, 1, false}, {20, 37, 0, false}, {37, 100, 1, false}, {38, 100, 0, false},
                 {38, 2, 0, true},   {100, 37, 0, true}, {100, 38, 0, false}};
    for (size_t i = 0; i < LCDV_COUNT(CASES); i++) {
        set_up();
        recorder.result.module.command_ps = 38 * US;
        byte(100, CASES[i].inner_us, RIG_COMMAND, 0x80);
        cr_expect_eq(byte(CASES[i].outer_us, 2, RIG_COMMAND, 0x80), CASES[i].borne_out, "case %zu", i);
        cr_expect_eq(slip.evidence.rhythm, CASES[i].rhythm, "case %zu", i);
    }
}

Test(slip, a_gap_is_like_another_up_to_a_quarter_more) {
    for (int more = 0; more <= 1; more++) {
        set_up();
        instructions(1, 400, 100);
        instructions(2, 400, 125 + more);
        assert_number(slip.steady, more ? 1 : 2);
    }
}

Test(slip, the_habit_is_learnt_where_rs_changes_between_two_writes_but_not_beside_a_read) {
    byte(400, 100, RIG_COMMAND, 0x80);
    byte(400, 100, RIG_DATA, 'a');
    assert_number(slip.bytes, 1);
    byte(400, 100, RIG_STATUS, 0);
    byte(400, 100, RIG_DATA, 'a');
    assert_number(slip.bytes, 1);
}

Test(slip, no_habit_is_learnt_and_the_rhythm_counts_down_to_four_against_while_a_turn_stands) {
    nibble(100, RIG_COMMAND, 0);
    nibble(2, RIG_DATA, 4);
    slip.evidence.turns = 9;
    for (int i = 0; i < 6; i++)
        byte(100, 2, RIG_DATA, 0xFF);
    cr_assert(slip.evidence.rhythm == -4 && !slip.bytes);
}

Test(slip, text_runs_from_the_space_to_the_tilde_and_only_eight_codes_are_glyphs) {
    static const struct {
        const char *code;
        int text;
    } CASES[] = {{" ", 1}, {"~", 1}, {"\x7F", 0}, {"\x1F", 0}, {"\x07", 1}, {"\x08", 0}};
    for (size_t i = 0; i < LCDV_COUNT(CASES); i++) {
        set_up();
        memset(recorder.result.chip.cgram_known, 0xFF, sizeof recorder.result.chip.cgram_known);
        slipped_text(CASES[i].code);
        cr_expect_eq(slip.evidence.text, CASES[i].text, "case %zu", i);
    }
}

Test(slip, one_character_is_too_little_to_quote_or_to_come_before_a_turn) {
    slipped_text("H");
    lcdv_slip_report(&slip.evidence, &recorder);
    assert_lacks(recorder.result.rules[LCDV_NIBBLE_SLIP].first.detail, "means");
    nibble(100, RIG_COMMAND, 8);
    cr_assert(slip.evidence.turns == 1 && slip.evidence.turn_first);
}
