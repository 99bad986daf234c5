/* A shard of a few cases stands in for the whole, which is `make verify`'s to run. */
#include "tb/test/support/lockstep.h"

#define VERIFY "lcdv verify --out $T/out --module FDNC1602G "

Test(verify, a_pass_writes_its_reports_and_no_wave) {
    outcome ran = sh(VERIFY "--shard 1/1000");
    assert_status(ran, 0);
    assert_contains(ran.out, "\n1 passed, 0 failed\n");
    assert_contains(slurp(scratch("out/junit.xml")), "tests=\"1\" failures=\"0\"");
    assert_json_text(slurp(scratch("out/report.json")), "verdict", "pass");
    assert_status(sh("ls $T/out/failures/*"), 2);
}

Test(verify, a_failure_fails_every_report_and_leaves_its_wave) {
    break_rtl("lcdv_controller_bus.v", "s/assign bus8_o .*/assign bus8_o = 0;/");
    outcome ran = sh(VERIFY "--shard 1/1000 --rtl $T/rtl");
    assert_status(ran, 1);
    assert_contains(ran.out, "DL: model 01, RTL 00");
    assert_contains(ran.out, "\n0 passed, 1 failed\n");
    assert_contains(slurp(scratch("out/junit.xml")), "tests=\"1\" failures=\"1\"");
    assert_json_text(slurp(scratch("out/report.json")), "runs/0/verdict", "fail");
    assert_status(sh("ls $T/out/failures/*.fst $T/out/failures/*.gtkw"), 0);

    assert_status(sh("touch $T/out/failures/mine.fst; " VERIFY "--shard 1/1000"), 0);
    cr_assert_str_eq(sh("ls $T/out/failures").out, "mine.fst\n");
}

Test(verify, a_share_with_nothing_in_it_is_no_pass) {
    assert_status(sh(VERIFY "--shard 1000/1000"), 2);
    assert_status(sh(VERIFY "--shard 3/2"), 2);
    assert_status(sh(VERIFY "--shard 2"), 2);
}
