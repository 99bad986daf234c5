/* The rules that judge the module: read-delay, read-hold and read-value. */
#include "tb/test/support/rig.h"

static void answered_by(bool own_module, int width) {
    rig_open("FDNC1602G", (lcdv_conditions){.sees_reply = true, .own_module = own_module});
    rig_start_up(width);
    rig_text("Hi");
}

static void answer(unsigned kind, int64_t after_ps, int reply) {
    rig.reply = reply;
    rig_after(after_ps);
    rig_strobe(kind, 0);
}

Test(replies, wrong_data_is_an_error_from_our_module_and_a_warning_from_a_recorded_one) {
    for (int own = 0; own < 2; own++) {
        answered_by(own, 8);
        rig_command(0x80);
        answer(RIG_READ, MS, 'H');
        assert_text(rig_verdict(LCDV_READ_VALUE), "pass");
        answer(RIG_READ, MS, 'o');
        assert_findings(own ? "read-value fail" : "read-value warn");
        assert_text(rig_tally(LCDV_READ_VALUE)->first.detail, "the byte read as 6F, where the model has 69");
    }
}

Test(replies, each_nibble_is_judged) {
    for (int lower = 0; lower < 2; lower++) {
        answered_by(true, 4);
        rig_command(0x80);
        answer(RIG_READ, MS, lower ? 0x4F : 0x5F);
        answer(RIG_READ, 2 * US, lower ? 0x9F : 0x8F);
        assert_number(rig_tally(LCDV_READ_VALUE)->violations, 1);
        assert_text(rig_tally(LCDV_READ_VALUE)->first.detail,
                    lower ? "the lower nibble read as 9, where the model has 8"
                          : "the upper nibble read as 5, where the model has 4");
    }
}

Test(replies, undefined_cgram_is_not_judged) {
    answered_by(true, 8);
    rig_command(0x40);
    answer(RIG_READ, MS, 0x5A);
    assert_text(rig_verdict(LCDV_READ_VALUE), "not-measured");
}

typedef struct poll {
    int64_t after_ps;
    int reply;
    bool right;
} poll;

static void judge_polls(bool own_module, const poll *polls, size_t count) {
    for (size_t i = 0; i < count; i++) {
        answered_by(own_module, 8);
        answer(RIG_STATUS, polls[i].after_ps, polls[i].reply);
        cr_assert_eq(rig_tally(LCDV_READ_VALUE)->violations, !polls[i].right, "poll %zu", i);
    }
}

Test(replies, our_bf_falls_within_the_last_two_periods_of_the_execution_time) {
    static const poll POLLS[] = {
        {30590 * NS, 0x82, true},   {30590 * NS, 0x02, false},  {30600 * NS, 0x02, true},
        {38 * US, 0x82, true},      {38 * US + 1, 0x82, false}, {38 * US + 1, 0x02, true},
        {38 * US + 1, 0x01, false},
    };
    judge_polls(true, POLLS, LCDV_COUNT(POLLS));
}

Test(replies, a_recorded_bf_may_follow_any_oscillator_from_190_to_350_kHz) {
    static const poll POLLS[] = {
        {23500 * NS, 0x02, false},
        {23700 * NS, 0x02, true},
        {54 * US + RIG_HIGH - 1, 0x82, true},
        {54 * US + RIG_HIGH, 0x82, false},
    };
    judge_polls(false, POLLS, LCDV_COUNT(POLLS));
}

Test(replies, a_recorded_address_is_not_judged_until_1_5_periods_after_bf_falls) {
    answered_by(false, 8);
    answer(RIG_STATUS, 40 * US, 0x01);
    answer(RIG_STATUS, 7 * US, 0x01);
    assert_findings("");
    answer(RIG_STATUS, 3 * US, 0x01);
    assert_findings("read-value warn");
}

Test(replies, in_mid_stream_neither_bf_nor_an_unseen_address_is_judged) {
    rig_open("FDNC1602G",
             (lcdv_conditions){.sees_reply = true, .start = LCDV_MID_STREAM_8, .power_on_unknown = true});
    answer(RIG_STATUS, MS, 0xA5);
    answer(RIG_STATUS, MS, 0x25);
    answer(RIG_STATUS, MS, 0x25);
    assert_text(rig_verdict(LCDV_READ_VALUE), "not-measured");
}

Test(replies, after_an_overrun_the_chip_need_not_hold_what_was_intended) {
    answered_by(true, 8);
    rig_after(10 * US);
    rig_command(0x80);
    answer(RIG_READ, MS, ' ');
    assert_findings("busy fail");
}

Test(replies, reads_are_not_judged_where_the_reply_was_not_recorded) {
    rig_open("FDNC1602G", (lcdv_conditions){0});
    rig_start_up(8);
    answer(RIG_STATUS, MS, 0xFF);
    assert_findings("");
    for (lcdv_rule rule = LCDV_READ_DELAY; rule <= LCDV_READ_HOLD; rule++)
        assert_text(rig_verdict(rule), "not-measured");
    assert_text(rig_verdict(LCDV_READ_VALUE), "not-measured");
}

Test(replies, a_read_that_nothing_answers_says_so) {
    answered_by(false, 8);
    answer(RIG_STATUS, MS, -1);
    assert_findings("read-delay warn");
    assert_contains(rig_explain(LCDV_READ_DELAY)->what, "no read data had come 600 ns after");
}

static void prepare_read(void) {
    rig_wait(MS);
    rig_set(LCDV_ADDRESS_WIRES, RIG_STATUS);
    rig_float(LCDV_DB);
    rig_wait(RIG_SETUP);
}

Test(replies, a_recorded_reply_that_goes_with_the_fall_of_e_is_a_hold_of_0) {
    answered_by(false, 8);
    prepare_read();
    rig_reply(0x02);
    rig_pulse(RIG_HIGH);
    rig_reply(0x00);
    assert_findings("read-hold warn");
    assert_number(rig_tally(LCDV_READ_HOLD)->worst.value, 0);
}

Test(replies, a_strobe_too_short_for_its_answer_is_the_masters_fault_alone) {
    for (int64_t high_ps = 119 * NS; high_ps <= 121 * NS; high_ps += NS) {
        rig_ready(8);
        prepare_read();
        rig_pulse(high_ps);
        assert_findings("e-high fail");
    }
}

Test(replies, a_read_whose_rs_changes_while_e_is_high_is_the_masters_fault_alone) {
    rig_ready(8);
    rig_command(0x80);
    prepare_read();
    rig_pulse(RIG_HIGH);
    rig_set(LCDV_RS, LCDV_RS);
    rig_pulse(RIG_HIGH);
    assert_findings("addr-hold fail");
}

Test(replies, a_read_whose_e_rises_slower_than_read_delay_is_the_masters_fault_alone) {
    rig_open_live("FDNC1602G", (lcdv_conditions){.sees_edges = true});
    rig_start_up(8);
    prepare_read();
    rig_slew(LCDV_E, LCDV_E);
    rig_wait(150 * NS);
    rig_pulse(RIG_HIGH);
    assert_findings("e-rise fail");
}
