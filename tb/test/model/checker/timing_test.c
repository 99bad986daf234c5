/* How the AC intervals are measured: same instants, first values, sloped edges and odd strobes. */
#include "tb/test/support/rig.h"

#define worst_ps(rule) (rig_tally(rule)->worst.value)

/* An idle bus with 'A' set up for a data write. */
static void prepare(int width, lcdv_conditions conditions) {
    rig_open("FDNC1602G", conditions);
    rig_start_up(width);
    rig_set(LCDV_RS | (width == 4 ? LCDV_DB_HIGH : LCDV_DB), RIG_DATA | 'A');
    rig_wait(MS);
}

static void prepare_ideal(void) {
    prepare(8, (lcdv_conditions){0});
}

static void prepare_sloped(void) {
    prepare(8, (lcdv_conditions){.sees_edges = true});
}

static void slope(unsigned wires, unsigned level, int64_t edge_ps) {
    rig_slew(wires, level);
    rig_wait(edge_ps);
    rig_set(wires, level);
}

Test(timing, a_change_on_the_timestamp_of_a_rise_is_a_setup_of_0) {
    prepare_ideal();
    rig_set(LCDV_RS | LCDV_DB, 0x80);
    rig_pulse(RIG_HIGH);
    assert_findings("addr-setup fail");
    assert_number(worst_ps(LCDV_ADDR_SETUP), 0);
}

Test(timing, a_change_on_the_timestamp_of_a_fall_is_a_hold_of_0_and_is_not_latched) {
    prepare_ideal();
    rig_pulse(RIG_HIGH);
    rig_set(LCDV_ALL_WIRES, RIG_STATUS | 0x01);
    assert_findings("addr-hold fail, data-hold fail");
    assert_number(worst_ps(LCDV_ADDR_HOLD), 0);
    assert_number(worst_ps(LCDV_DATA_HOLD), 0);
    assert_text(rig_row(1), "A               ");
}

Test(timing, rs_changing_while_e_is_high_is_a_negative_hold) {
    prepare_ideal();
    rig_pulse(100 * NS);
    rig_set(LCDV_RS, 0);
    rig_pulse(50 * NS);
    rig_set(LCDV_RS, LCDV_RS);
    rig_pulse(250 * NS);
    assert_findings("addr-hold fail");
    assert_number(worst_ps(LCDV_ADDR_HOLD), -300 * NS);
    assert_number(rig_tally(LCDV_ADDR_HOLD)->violations, 1);
    assert_contains(rig_explain(LCDV_ADDR_HOLD)->what, "changed 300 ns before E was low");
}

Test(timing, db_may_change_while_e_is_high) {
    prepare_ideal();
    rig_pulse(RIG_HIGH);
    rig_set(LCDV_DB, 'B');
    rig_pulse(80 * NS);
    assert_findings("");
    assert_text(rig_row(1), "B               ");
}

Test(timing, in_4_bit_mode_only_db7_to_4_count) {
    prepare(4, (lcdv_conditions){0});
    rig_pulse(RIG_HIGH);
    rig_set(LCDV_DB_LOW, 0x5);
    rig_pulse(NS);
    rig_set(LCDV_DB_LOW, 0xA);
    assert_findings("");
}

Test(timing, in_8_bit_mode_every_wire_of_db_counts) {
    for (unsigned wire = 0x01; wire <= 0x80; wire *= 2) {
        prepare_ideal();
        rig_pulse(RIG_HIGH);
        rig_set(wire, ~rig.pins.level);
        rig_pulse(NS);
        rig_set(wire, ~rig.pins.level);
        assert_text(rig_verdict(LCDV_DATA_SETUP), "fail");
        assert_text(rig_verdict(LCDV_DATA_HOLD), "fail");
    }
}

Test(timing, a_first_value_is_no_change) {
    rig_open("FDNC1602G", (lcdv_conditions){.power_on_unknown = true});
    rig_set(LCDV_DB, 0x30);
    rig_wait(NS);
    rig_pulse(RIG_HIGH);
    assert_findings("");
    assert_text(rig_verdict(LCDV_ADDR_SETUP), "not-measured");
    assert_text(rig_verdict(LCDV_DATA_SETUP), "not-measured");
    assert_text(rig_verdict(LCDV_E_CYCLE), "not-measured");
}

Test(timing, x_or_z_becoming_a_level_is_a_change_even_to_the_pull_ups_level) {
    for (int floating = 0; floating < 2; floating++) {
        prepare_ideal();
        (floating ? rig_float : rig_unknown)(LCDV_RS);
        rig_wait(US);
        rig_set(LCDV_RS, LCDV_RS);
        rig_wait(39 * NS);
        rig_pulse(RIG_HIGH);
        assert_findings("addr-setup fail");
    }
}

Test(timing, an_output_enable_switching_off_ends_the_hold) {
    prepare_ideal();
    rig_set(LCDV_DB, 0xFF);
    rig_pulse(RIG_HIGH);
    rig_wait(9 * NS);
    rig_float(LCDV_DB);
    assert_findings("data-hold fail");
}

Test(timing, a_read_owes_no_data_hold_for_the_write_before_it) {
    prepare_ideal();
    rig_pulse(RIG_HIGH);
    rig_wait(MS);
    rig_set(LCDV_ADDRESS_WIRES, RIG_STATUS);
    rig_wait(RIG_SETUP);
    rig_pulse(RIG_HIGH);
    rig_set(LCDV_DB, 'B');
    assert_findings("");
}

Test(timing, e_high_from_time_0_is_a_strobe_in_a_simulation) {
    rig_open("FDNC1602G", (lcdv_conditions){0});
    rig_pulse(100 * NS);
    rig_wait(US);
    rig_start_up(8);
    assert_findings("power-on fail, undefined-instruction warn");
    assert_number(worst_ps(LCDV_E_HIGH), RIG_HIGH);
}

Test(timing, rs_is_held_through_a_strobe_that_was_high_from_time_0) {
    rig_open("FDNC1602G", (lcdv_conditions){0});
    rig_set(LCDV_RS | LCDV_DB, RIG_DATA | 0x30);
    rig_pulse(20 * MS);
    rig_set(LCDV_RS, 0);
    rig_pulse(US);
    assert_findings("addr-hold fail");
}

Test(timing, a_glitch_on_e_is_a_strobe_that_is_too_short) {
    prepare_ideal();
    rig_pulse(1);
    assert_findings("e-high fail");
    assert_text(rig_row(1), "A               ");
}

Test(timing, e_may_stay_high_for_as_long_as_it_likes) {
    prepare_ideal();
    rig_pulse(3600 * LCDV_S);
    assert_findings("");
}

Test(timing, edges_are_not_measured_on_an_ideal_bus) {
    prepare_ideal();
    assert_text(rig_verdict(LCDV_E_RISE), "not-measured");
    assert_text(rig_verdict(LCDV_E_FALL), "not-measured");
    assert_text(rig_verdict(LCDV_INPUT_LEVEL), "not-measured");
}

Test(timing, setups_and_e_high_use_e_at_vih_and_holds_start_at_vil) {
    prepare_sloped();
    rig_set(LCDV_RS | LCDV_DB, 0x0C);
    rig_wait(US);
    slope(LCDV_RS, LCDV_RS, 7 * NS);
    rig_wait(30 * NS);
    slope(LCDV_E, LCDV_E, 11 * NS);
    rig_wait(143 * NS);
    slope(LCDV_DB, 'B', 7 * NS);
    rig_wait(83 * NS);
    slope(LCDV_E, 0, 13 * NS);
    rig_wait(12 * NS);
    slope(LCDV_RS | LCDV_DB, 0, 7 * NS);
    assert_findings("");
    assert_number(worst_ps(LCDV_ADDR_SETUP), 41 * NS);
    assert_number(worst_ps(LCDV_E_HIGH), 233 * NS);
    assert_number(worst_ps(LCDV_DATA_SETUP), 83 * NS);
    assert_number(worst_ps(LCDV_ADDR_HOLD), 12 * NS);
    assert_number(worst_ps(LCDV_DATA_HOLD), 12 * NS);
}

Test(timing, e_cycle_runs_between_rises_through_vil) {
    prepare(4, (lcdv_conditions){.sees_edges = true});
    slope(LCDV_E, LCDV_E, 2 * NS);
    rig_pulse(297 * NS);
    rig_wait(200 * NS);
    slope(LCDV_E, LCDV_E, 19 * NS);
    rig_pulse(RIG_HIGH);
    assert_findings("e-cycle fail");
    assert_number(worst_ps(LCDV_E_CYCLE), 499 * NS);
}

Test(timing, a_wire_still_between_the_levels_at_its_edge_has_a_negative_setup) {
    prepare_sloped();
    rig_slew(LCDV_RS, 0);
    rig_wait(50 * NS);
    rig_pulse(3 * NS);
    rig_set(LCDV_RS, 0);
    rig_pulse(RIG_HIGH);
    rig_slew(LCDV_DB, 0x0C);
    rig_pulse(90 * NS);
    rig_wait(4 * NS);
    rig_set(LCDV_DB, 0x0C);
    assert_findings("addr-setup fail, data-setup fail");
    assert_number(worst_ps(LCDV_ADDR_SETUP), -3 * NS);
    assert_number(worst_ps(LCDV_DATA_SETUP), -4 * NS);
}

Test(timing, a_wire_that_leaves_while_e_is_falling_has_a_negative_hold) {
    prepare_sloped();
    rig_pulse(RIG_HIGH);
    rig_slew(LCDV_E, 0);
    rig_wait(15 * NS);
    rig_slew(LCDV_DB, 0);
    rig_wait(4 * NS);
    rig_set(LCDV_E, 0);
    assert_findings("data-hold fail");
    assert_number(worst_ps(LCDV_DATA_HOLD), -4 * NS);
}

Test(timing, a_pulse_that_never_reaches_vih_fails_and_writes_nothing) {
    prepare_sloped();
    rig_slew(LCDV_E, LCDV_E);
    rig_wait(RIG_HIGH);
    rig_set(LCDV_E, 0);
    assert_findings("e-high fail");
    assert_text(rig_row(1), "                ");
}

Test(timing, a_dip_of_e_below_vih_is_a_second_strobe) {
    prepare_sloped();
    rig_pulse(RIG_HIGH);
    rig_slew(LCDV_E, 0);
    rig_wait(5 * NS);
    rig_pulse(RIG_HIGH);
    assert_findings("busy fail");
    assert_text(rig_row(1), "AA              ");
}

Test(timing, a_pulse_that_never_reaches_vih_counts_once) {
    rig_open("FDNC1602G", (lcdv_conditions){.sees_edges = true});
    rig_start_up(8);
    rig_wait(MS);
    rig_slew(LCDV_E, LCDV_E);
    rig_wait(5 * NS);
    rig_set(LCDV_E, 0);
    rig_wait(MS);
    rig_data('a');
    assert_findings("e-high fail");
    assert_number(rig_tally(LCDV_E_HIGH)->violations, 1);
}

Test(timing, edges_are_not_judged_where_the_source_has_none) {
    rig_ready(8);
    assert_text(rig_verdict(LCDV_E_FALL), "not-measured");
    assert_text(rig_verdict(LCDV_E_RISE), "not-measured");
}

Test(timing, a_reply_is_as_late_as_its_later_half) {
    static const uint8_t FIRST[] = {0x60, 0x01};
    for (size_t i = 0; i < LCDV_COUNT(FIRST); i++) {
        rig_open("FDNC1602G", (lcdv_conditions){.sees_reply = true});
        rig_start_up(8);
        rig_text("a");
        rig_command(0x80);
        rig_wait(MS);
        rig_set(LCDV_RS | LCDV_RW, RIG_READ);
        rig_float(LCDV_DB);
        rig_wait(RIG_SETUP);
        rig_set(LCDV_E, LCDV_E);
        rig_reply(FIRST[i]);
        rig_wait(300 * NS);
        rig_reply('a');
        rig_wait(300 * NS);
        rig_set(LCDV_E, 0);
        rig_wait(RIG_HOLD);
        assert_number(rig_tally(LCDV_READ_DELAY)->worst.value, 300 * NS);
    }
}

Test(timing, db3_to_0_have_their_own_set_up_time_which_a_4_bit_bus_ignores) {
    for (int width = 4; width <= 8; width += 4) {
        rig_ready(width);
        rig_wait(MS);
        rig_set(LCDV_DB, 0x80);
        rig_wait(US);
        rig_set(LCDV_E, LCDV_E);
        rig_wait(US);
        rig_set(LCDV_DB_LOW, 0x01);
        rig_pulse(10 * NS);
        assert_number(rig_tally(LCDV_DATA_SETUP)->violations, width == 8);
    }
}

Test(timing, a_short_hold_belongs_to_the_byte_of_the_strobe_before_it) {
    for (int nibbles = 0; nibbles <= 2; nibbles++) {
        rig_ready(nibbles ? 4 : 8);
        if (nibbles == 2)
            rig_strobe(RIG_DATA, 0x40);
        rig_wait(MS);
        rig_set(LCDV_RS | (nibbles ? LCDV_DB_HIGH : LCDV_DB), RIG_DATA | (nibbles == 2 ? 0x10 : 0x41));
        rig_wait(US);
        rig_pulse(US);
        rig_wait(NS);
        rig_set(LCDV_DB_HIGH, 0x70);
        if (nibbles == 1)
            rig_strobe(RIG_DATA, 0x10);
        rig_text("B");
        assert_number(rig_tally(LCDV_DATA_HOLD)->first.transfer.access.byte, 'A');
    }
}

Test(timing, a_strobe_that_a_reset_cuts_is_not_measured) {
    rig_open("FDNC1602G", (lcdv_conditions){.sees_edges = true});
    rig_start_up(8);
    uint64_t highs = rig_tally(LCDV_E_HIGH)->checked, falls = rig_tally(LCDV_E_FALL)->checked;
    rig_wait(MS);
    rig_set(LCDV_E, LCDV_E);
    rig_wait(10 * NS);
    rig.pins.master_reset = true;
    rig_set(LCDV_E, 0);
    assert_number(rig_tally(LCDV_E_HIGH)->checked, highs);
    assert_number(rig_tally(LCDV_E_FALL)->checked, falls);
}

Test(timing, e_low_is_judged_only_on_a_module_that_has_that_limit) {
    for (int64_t limit_ps = 0; limit_ps <= 1; limit_ps++) {
        rig_open("FDNC1602G", (lcdv_conditions){0});
        rig.device.checker.recorder.result.module.limit_ps[LCDV_E_LOW] = limit_ps;
        rig_start_up(8);
        assert_text(rig_verdict(LCDV_E_LOW), limit_ps ? "pass" : "not-measured");
    }
}

Test(timing, a_module_may_ask_for_a_longer_strobe_in_reads_alone) {
    rig_open("FDNC1602G", (lcdv_conditions){0});
    rig.device.checker.recorder.result.module.read_high_ps = RIG_HIGH + NS;
    rig_start_up(8);
    assert_findings("");
    rig_status();
    assert_number(rig_tally(LCDV_E_HIGH)->worst.margin, -NS);
}
