/* Causes: what they take back, and what they must not. */
#include "tb/test/support/stream.h"

static stream s;

static void open_master(bool bus4, stream_pace pace) {
    stream_open(&s, 1);
    s.bus4 = bus4;
    s.polls = false;
    s.low = LOW_UNWIRED;
    s.pace = pace;
    stream_start_up(&s);
}

static void write_with_a_nibble_too_many(void) {
    size_t place = s.count + 4;
    stream_text(&s, "Hello, world!");
    stream_repeat(&s, place);
}

Test(second_reading, a_short_wait_before_a_slip_stays_a_fault_with_its_own_figures) {
    open_master(true, PACE_TIGHT);
    stream_byte(&s, RIG_COMMAND, 0x01);
    s.owed_ps = MS;
    write_with_a_nibble_too_many();
    stream_play(&s);
    assert_findings("busy fail, nibble-slip fail");
    assert_number(rig_tally(LCDV_BUSY)->violations, 1);
    assert_number(rig_tally(LCDV_BUSY)->worst.value, MS);
    lcdv_rule rules[LCDV_RULES];
    lcdv_result_ranked(rig_result(), rules);
    assert_number(rules[0], LCDV_NIBBLE_SLIP);
}

Test(second_reading, the_waits_are_judged_again_after_a_new_start_up) {
    open_master(true, PACE_TIGHT);
    write_with_a_nibble_too_many();
    s.owed_ps = 50 * MS;
    stream_start_up(&s);
    stream_text(&s, "A");
    s.owed_ps = 20 * US;
    stream_text(&s, "B");
    stream_play(&s);
    assert_findings("busy fail, nibble-slip fail");
    assert_number(rig_tally(LCDV_BUSY)->worst.value, 20 * US);
}

Test(second_reading, a_waived_cause_hides_no_other_rule) {
    open_master(true, PACE_TIGHT);
    write_with_a_nibble_too_many();
    s.conditions.waived = LCDV_RULE_BIT(LCDV_NIBBLE_SLIP);
    stream_play(&s);
    assert_text(rig_verdict(LCDV_BUSY), "fail");
}

Test(second_reading, a_master_that_waits_between_the_nibbles_and_not_after_them_is_busy_and_has_not_slipped) {
    open_master(true, PACE_TIGHT);
    stream_text(&s, "Hello, world! 2345");
    for (size_t i = 5; i < s.count; i++)
        s.strobes[i].after_ps = i % 2 ? 3 * MS : 3 * US;
    stream_play(&s);
    assert_findings("busy fail");
}

Test(second_reading, at_an_even_pace_a_lost_nibble_shows_in_the_words_and_the_half_byte_left_over) {
    open_master(true, PACE_EVEN);
    size_t place = s.count + 3;
    stream_text(&s, "Hello all you people");
    stream_remove(&s, place);
    stream_play(&s);
    assert_findings("nibble-slip fail");
}

Test(second_reading, polls_of_one_strobe_are_nibble_order_and_nothing_else) {
    open_master(true, PACE_TIGHT);
    for (const char *code = "Hello, world!"; *code; code++) {
        stream_byte(&s, RIG_DATA, (uint8_t)*code);
        stream_strobe_add(&s, RIG_STATUS, 0, 3 * US);
    }
    stream_play(&s);
    assert_findings("nibble-order fail");
}

Test(second_reading, half_a_byte_is_a_fault_if_the_start_up_after_it_is_too_fast) {
    open_master(true, PACE_TIGHT);
    stream_strobe_add(&s, RIG_DATA, 0x40, MS);
    size_t second_three = s.count + 1;
    stream_start_up(&s);
    stream_text(&s, "Hi");
    s.strobes[second_three].after_ps = MS;
    stream_play(&s);
    assert_findings("nibble-order fail");
}

Test(second_reading, a_capture_of_db7_to_4_in_8_bit_mode_is_inconclusive_whatever_is_expected) {
    open_master(false, PACE_TIGHT);
    stream_text(&s, "Hi");
    s.bus4 = true;
    s.conditions.sample_hz = 100000000;
    stream_play(&s);
    rig_expect(1, "Hi");
    assert_findings("screen inconclusive, bus-width inconclusive");
}

Test(second_reading, a_bus_that_is_wired_backwards_only_warns_but_is_no_pass) {
    open_master(false, PACE_TIGHT);
    stream_text(&s, "Hi");
    stream_miswire(&s, (lcdv_miswiring){LCDV_REVERSED, LCDV_DB});
    stream_play(&s);
    assert_findings("wiring warn");
    assert_number(rig_result()->verdict, LCDV_INCONCLUSIVE);
}

Test(second_reading, a_typing_error_in_the_expected_text_names_no_wire) {
    static const char *const EXPECTED[] = {"Hallo, world!", "Hello, World!", "Hello, world.", "hello",
                                           "Hello"};
    for (size_t i = 0; i < LCDV_COUNT(EXPECTED); i++) {
        open_master(i % 2, PACE_TIGHT);
        stream_text(&s, "Hello, world!");
        stream_play(&s);
        rig_expect(1, EXPECTED[i]);
        assert_findings("screen fail");
    }
}

Test(second_reading, a_poll_on_four_wires_in_8_bit_mode_is_answered_on_those) {
    rig_open("FDNC1602G", (lcdv_conditions){.sees_reply = true});
    rig.bus4 = true;
    rig_float(LCDV_DB);
    rig_wait(20 * MS);
    rig_set(LCDV_RW, LCDV_RW);
    rig_wait(US);
    rig.pins.reply_floating = LCDV_DB_LOW;
    rig_pulse(US);
    rig_wait(US);
    rig_reply(-1);
    assert_text(rig_verdict(LCDV_READ_DELAY), "pass");
    assert_text(rig_verdict(LCDV_READ_HOLD), "pass");
}
