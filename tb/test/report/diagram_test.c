/* The page's figure for each kind of finding. */
#include "tb/test/support/lockstep.h"

static const char *page_of(const char *arguments) {
    assert_status(sh("lcdv run vectors/%s --html $T/r.html", arguments), 1);
    return slurp(scratch("r.html"));
}

Test(diagram, a_wrong_level_is_drawn_against_the_modules_thresholds) {
    scratch_file("weak.ini", "[board]\nvoltage = 2 V\nlow-voltage = 0.1 V\n");
    const char *page = page_of("hello.vec --board $T/weak.ini " QUICK);
    assert_contains(page, ">VIH 2.2 V<");
    assert_contains(page, ">Vdd 5 V<");
    assert_contains(page, ">master: 0.1 V to 2 V<");
}

Test(diagram, a_slow_edge_is_drawn_as_a_slope_that_is_over_its_maximum) {
    const char *page = page_of("hello.vec --board ribbon " QUICK);
    assert_contains(page, "required: tR ≤ 20 ns");
    assert_contains(page, "measured: 62.5 ns");
    assert_contains(page, "42.5 ns over");
    assert_contains(page, "A slope is the time between VIL and VIH.");
}

Test(diagram, a_wrong_screen_is_shown_as_the_glass) {
    assert_contains(page_of("hello.vec --expect 1=Other " QUICK), "The glass at the end of the run.");
}

Test(diagram, a_difference_lists_the_last_transfers) {
    break_rtl(WRONG_WRAP);
    const char *page = page_of("wrap-two-lines.vec --rtl $T/rtl " QUICK);
    assert_contains(page, "model 27");
    assert_contains(page, "<td>Clear Display 0x01<");
}
