/* Two faults of a start-up that look like others. */
#include "tb/test/support/stream.h"

static const char *cure_for_first_strobe(int64_t rise_ps, unsigned db) {
    rig_open("FDNC1602G", (lcdv_conditions){0});
    rig_set(LCDV_DB, db);
    if (rise_ps)
        rig_wait(rise_ps);
    rig_pulse(RIG_HIGH);
    rig_wait(MS);
    assert_text(rig_verdict(LCDV_POWER_ON), "fail");
    return rig_explain(LCDV_POWER_ON)->cure;
}

Test(start_up_causes, an_e_that_is_high_in_reset_is_not_taken_for_a_missing_wait) {
    assert_contains(cure_for_first_strobe(0, 0x38), "reset E at 0");
    assert_contains(cure_for_first_strobe(50 * NS, 0x00), "reset E at 0");
    assert_contains(cure_for_first_strobe(50 * NS, 0x38), "Delay the first access");
    assert_contains(cure_for_first_strobe(MS, 0x01), "Delay the first access");
}

static void start_up_with_rs_high(bool bus4, stream_low low) {
    static stream s;
    stream_open_fixed(&s, bus4, low, PACE_TIGHT);
    stream_start_up(&s);
    for (int i = 0; i < 3 + bus4; i++)
        s.strobes[i].level |= LCDV_RS;
    stream_text(&s, "Hello");
    stream_play(&s);
}

Test(start_up_causes, a_4_bit_start_up_with_rs_high_is_named_as_that) {
    start_up_with_rs_high(true, LOW_UNWIRED);
    assert_findings("bus-width fail");
    assert_contains(rig_explain(LCDV_BUS_WIDTH)->what, "the start-up went out with RS=1");
    assert_contains(rig_explain(LCDV_BUS_WIDTH)->cure, "with RS=0");
}

Test(start_up_causes, an_8_bit_start_up_with_rs_high_is_named_as_that) {
    start_up_with_rs_high(false, LOW_OF_BYTE);
    assert_contains(rig_explain(LCDV_WAKE_UP)->what, "3x went out with RS=1");
}
