/* A recording with a gap in it, and one whose bytes cannot be told apart. */
#include "model/checker/cause.h"
#include "tb/test/support/rig.h"

static void write_until_a_gap(int width, bool timed, bool pins_changed) {
    rig_open("FDNC1602G", (lcdv_conditions){0});
    rig_start_up(width);
    rig_text("a");
    lcdv_checker_resume(&rig.device.checker, timed, pins_changed);
}

Test(gaps, one_before_the_first_strobe_changes_nothing) {
    rig_open("FDNC1602G", (lcdv_conditions){0});
    rig_wait(MS);
    lcdv_checker_resume(&rig.device.checker, false, true);
    rig_start_up(8);
    rig_text("a");
    rig_expect(1, "b");
    assert_findings("screen fail");
}

Test(gaps, after_one_the_screen_is_never_passed_or_failed) {
    write_until_a_gap(8, true, false);
    rig_expect(1, "b");
    assert_findings("screen inconclusive");
    assert_contains(rig_explain(LCDV_SCREEN)->what, "the master may have done anything");
}

Test(gaps, waits_are_judged_after_one_only_if_its_length_is_known_and_no_nibble_can_be_lost) {
    static const struct {
        int width;
        bool timed, pins_changed, judged;
    } GAPS[] = {{8, true, false, true},
                {8, true, true, true},
                {8, false, false, false},
                {4, true, false, true},
                {4, true, true, false}};
    for (size_t i = 0; i < LCDV_COUNT(GAPS); i++) {
        write_until_a_gap(GAPS[i].width, GAPS[i].timed, GAPS[i].pins_changed);
        rig_text("b");
        rig_after(10 * US);
        rig_text("c");
        assert_findings(GAPS[i].judged ? "busy fail, screen inconclusive" : "screen inconclusive");
    }
}

Test(gaps, a_pulse_of_e_is_judged_after_any_and_no_interval_spans_one) {
    write_until_a_gap(8, false, true);
    uint64_t cycles = rig.device.checker.recorder.result.rules[LCDV_E_CYCLE].checked;
    rig_wait(NS);
    rig_pulse(100 * NS);
    assert_number(rig_tally(LCDV_E_HIGH)->violations, 1);
    assert_number(rig_tally(LCDV_E_CYCLE)->checked, cycles);
    assert_contains(rig_explain(LCDV_SCREEN)->what, "only the AC limits are judged");
}

Test(gaps, where_the_bytes_cannot_be_told_only_the_ac_limits_stand) {
    rig_open("FDNC1602G", (lcdv_conditions){0});
    rig_start_up(8);
    rig_text("a");
    rig_wait(10 * US);
    rig_pulse(200 * NS);
    rig_expect(1, "b");
    assert_findings("e-high fail, busy fail, screen fail");
    lcdv_cause_undecoded(&rig.device.checker.recorder);
    assert_findings("e-high fail, busy inconclusive");
    const lcdv_result *result = rig_result();
    cr_assert(result->undecoded);
    assert_number(result->lost, 0);
    assert_number(result->rules[LCDV_E_HIGH].first.transfer.number, 0);
    assert_number(result->recent[LCDV_RECENT_TRANSFERS - 1].number, 0);
    cr_assert_null(strchr(rig_row(1), 'a'));
}
