/* The screen of a chip that loses what comes while it is busy, and polls that end no wait. */
#include "model/chip/glass.h"
#include "tb/test/support/rig.h"

static const char *likely_row(void) {
    static lcdv_row_text row;
    const lcdv_result *result = rig_result();
    row = lcdv_glass_row(&result->module, lcdv_result_likely(result), 0);
    return row.text;
}

Test(likely, characters_are_lost_until_clear_display_is_over_and_do_not_prolong_it) {
    for (int width = 4; width <= 8; width += 4) {
        rig_ready(width);
        rig_command(0x01);
        for (const char *code = "ABCDE"; *code; code++) {
            rig_after(505 * US + (*code == 'D' ? -490 * US : 0));
            rig_data((uint8_t)*code);
        }
        assert_text(rig_row(1), "ABCDE           ");
        assert_text(likely_row(), "DE              ");
        cr_assert(lcdv_result_likely_differs(rig_result()));
    }
}

Test(likely, with_no_access_while_busy_the_likely_screen_is_the_screen) {
    rig_ready(4);
    rig_text("Hi");
    assert_text(likely_row(), "Hi              ");
    cr_assert_not(lcdv_result_likely_differs(rig_result()));
}

/* A recording in which the poll after 'e' gives these strobes, and the next character comes `gap_ps` later.
 */
static void poll_after_e(int width, int first, int second, int64_t gap_ps) {
    rig_open("FDNC1602G", (lcdv_conditions){.sees_reply = true});
    rig_start_up(width);
    rig_text("e");
    rig.reply = first;
    rig_after(2 * US);
    rig_strobe(RIG_STATUS, 0);
    if (width == 4) {
        rig.reply = second;
        rig_after(2 * US);
        rig_strobe(RIG_STATUS, 0);
    }
    rig_after(gap_ps);
    rig_text("f");
}

Test(likely, a_poll_that_reads_the_masters_own_byte_ends_no_wait) {
    static const int ECHOES[][3] = {{8, 0x65, 0}, {4, 0x60, 0x50}, {4, 0x50, 0x50}};
    for (size_t i = 0; i < LCDV_COUNT(ECHOES); i++) {
        poll_after_e(ECHOES[i][0], ECHOES[i][1], ECHOES[i][2], 2 * US);
        assert_findings("busy fail");
        assert_contains(rig_explain(LCDV_BUSY)->cure, "own byte");
        assert_number(rig_tally(LCDV_BUSY)->worst.cure, LCDV_CURE_OWN_BYTE);
        assert_text(likely_row(), "e               ");
    }
}

Test(likely, a_master_that_reads_its_own_byte_and_waits_anyway_is_not_passed) {
    poll_after_e(8, 0x65, 0, MS);
    assert_findings("contention inconclusive");
}

Test(likely, a_status_that_equals_the_byte_just_read_is_no_echo) {
    rig_open("FDNC1602G", (lcdv_conditions){.sees_reply = true});
    rig_start_up(8);
    rig_command(0x9F);
    rig.reply = 0x20;
    rig_read();
    rig_after(2 * US);
    rig_status();
    assert_number(rig_tally(LCDV_CONTENTION)->unsettled, 0);
}

Test(likely, any_other_early_answer_is_believed) {
    poll_after_e(4, 0x00, 0x10, 2 * US);
    assert_text(rig_verdict(LCDV_BUSY), "pass");
    assert_text(likely_row(), "ef              ");
}

Test(likely, each_byte_that_gets_through_starts_a_new_wait) {
    rig_ready(8);
    rig_data('a');
    for (const char *each = "bcdef"; *each; each++) {
        rig_after(30 * US);
        rig_data((uint8_t)*each);
    }
    const lcdv_result *result = rig_result();
    assert_number(result->lost, 3);
    assert_text(lcdv_glass_row(&result->module, lcdv_result_likely(result), 0).text, "ace             ");
}

Test(likely, a_lost_display_control_is_a_difference) {
    rig_ready(8);
    rig_data('a');
    rig_after(10 * US);
    rig_command(0x08);
    cr_assert(lcdv_result_likely_differs(rig_result()));
}
