/* What the judge decides for any source. */
#include "tb/judge/wiring.h"
#include "tb/test/support/lockstep.h"

TestSuite(judge, .timeout = 300);

#define CHECK "lcdv check vectors/mid-stream.csv "

Test(judge, an_output_replaces_neither_a_module_file_nor_the_waves_save_file) {
    outcome ran = sh("cp model/modules/FM0802D.ini $T/m.ini; " CHECK "--module $T/m.ini --json $T/m.ini");
    assert_status(ran, 2);
    assert_contains(ran.err, "is a module file");
    ran = sh(CHECK "--wave $T/w.vcd --json $T/w.gtkw");
    assert_status(ran, 2);
    assert_contains(ran.err, "two outputs go to");
}

Test(judge, a_module_that_is_named_twice_is_judged_once) {
    outcome ran = sh(CHECK "--module fm0802d --module all --json -");
    cr_assert_eq(json_array_size(json_at(ran.out, "runs")), 5);
    assert_json_text(ran.out, "runs/0/module", "FM0802D");
}

Test(judge, there_is_one_repeat_command_for_each_way_of_failing_and_none_for_a_pass) {
    assert_status(sh("lcdv run vectors/hello.vec --wave $T/w.vcd " QUICK), 0);
    assert_lacks(sh("lcdv check $T/w.vcd --module FDNC1602G").out, "Repeat with");
    outcome ran =
        sh("lcdv check $T/w.vcd --module FDNC1602G --module FDCC2002D --module FDCC0802B --expect 1=No | "
           "sed -n 's/^Repeat with.* --module //p'");
    cr_assert_str_eq(ran.out, "FDNC1602G --expect 1=No\nFDCC0802B --expect 1=No\n");
}

Test(judge, with_no_failure_the_wave_is_of_the_first_module_that_has_a_warning) {
    /* With one line, only glass that needs two draws a warning. */
    scratch_file("v.vec", "function N=0 F=0\ntext \"Hi\"\n");
    outcome ran = sh(
        "sed 's/^name *=.*/name = Short/; s/^rows *=.*/rows = 1/; s/^cells *=.*/cells = 00-0F/' "
        "model/modules/FDNC1602G.ini >$T/m.ini; lcdv run $T/v.vec --module $T/m.ini --wave $T/w.vcd " QUICK);
    assert_status(ran, 0);
    assert_contains(ran.out, "Wave of FDNC1602G");
}

Test(judge, rows_are_not_judged_in_a_run_that_stopped_early) {
    break_rtl(WRONG_WRAP);
    outcome ran = sh("printf 'cmd A6\\ndata 41\\n' | lcdv run - --rtl $T/rtl --expect 1=No --json - " QUICK);
    assert_json_text(ran.out, "runs/0/difference/field", "AC");
    assert_json_text(ran.out, "runs/0/rules/screen/verdict", "not-measured");
}

Test(judge, the_wave_of_a_design_marks_what_was_found_by_running_it_again) {
    scratch_file("b.ini", "[board]\nvoltage = 5 V\ndelay = 200 ns\n");
    assert_status(
        sh("lcdv sim tb/test/sim/talker.v --clock 10MHz --for 50ms --tie text=Hi --module FDNC1602G "
           "--board $T/b.ini --wave $T/w.vcd"),
        1);
    assert_status(sh("grep -q 'early.*read' $T/w.vcd"), 0);
}

/* On `ribbon`, E passes VIL 15.6 ns into its rise and 80.2 ns into its fall; the answer takes 105.75 ns to
 * return. */
Test(judge, an_answer_is_valid_at_the_master_once_e_and_then_db_have_crossed_the_board) {
    static lcdv_wiring wiring;
    static lcdv_module module;
    lcdv_board board;
    lcdv_error error;
    cr_assert(lcdv_module_find(&module, "FDNC1602G", &error) && lcdv_board_find(&board, "ribbon", &error));
    lcdv_wiring_init(&wiring, &board, &module);
    cr_assert_eq(lcdv_wiring_window(&wiring, &module).from_ps, 12000 + 15625 + 120000 + 105750);
    cr_assert_eq(lcdv_wiring_window(&wiring, &module).hold_ps, 12000 + 80208 + 5000 + 105750);
}
