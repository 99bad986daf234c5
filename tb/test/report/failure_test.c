/* What a failing run leaves to look at. */
#include "tb/test/support/lockstep.h"

#include <stdlib.h>

#define SHORT_E "lcdv run vectors/hello.vec --module FDCC0802B --master-for FDNC1602G "

Test(failure, the_page_draws_the_measured_and_the_required_interval) {
    assert_status(sh(SHORT_E "--html $T/r.html"), 1);
    const char *page = slurp(scratch("r.html"));
    assert_contains(page, "measured: 240 ns");
    assert_contains(page, "required: tPW ≥ 450 ns");
    assert_contains(page, "210 ns short");
    assert_contains(page, "hold E for 23 clocks, not 12.");
}

Test(failure, junit_is_valid_counts_failures_and_skips_what_was_not_measured) {
    assert_status(sh(SHORT_E "--junit $T/r.xml"), 1);
    outcome validation = sh("xmllint --noout --dtdvalid tb/test/report/junit.dtd $T/r.xml");
    assert_status(validation, 0);
    cr_assert_str_eq(sh("xmllint --xpath 'count(//failure) = /*/@failures' $T/r.xml").out, "true\n");
    assert_contains(sh("xmllint --xpath '//*[@name=\"e-high\"]/failure/@message' $T/r.xml").out, "240 ns");
    assert_contains(sh("xmllint --xpath '//*[@name=\"e-rise\"]/skipped/@message' $T/r.xml").out,
                    "not-measured");
}

Test(failure, the_save_file_marks_the_first_finding_and_names_only_signals_of_the_wave) {
    outcome ran = sh(SHORT_E "--wave $T/w.vcd --json -");
    double first_ps = 1000 * json_number_at(ran.out, "runs/0/rules/e-high/first_at_ns");
    cr_assert_eq(strtod(sh("awk '/^\\*/ {print $3}' $T/w.gtkw").out, NULL), first_ps);
    double start_ps = strtod(sh("awk '/timestart/ {print $2}' $T/w.gtkw").out, NULL);
    cr_assert(start_ps < first_ps && start_ps > first_ps - 1e6);
    assert_contains(slurp(scratch("w.gtkw")), "{FAIL e-high} lcdv.findings.e_high");
    outcome strays = sh("awk '$1 == \"$scope\" {scope = $3} $1 == \"$var\" {print \"lcdv.\" scope \".\" $5 "
                        "($6 == \"$end\" ? \"\" : $6)}' $T/w.vcd >$T/names; "
                        "sed -n 's/^+{.*} //p' $T/w.gtkw | grep -vxFf $T/names");
    cr_assert_str_empty(strays.out);
    assert_contains(slurp(scratch("w.vcd")), "Function");
}

Test(failure, a_save_file_of_the_users_own_is_kept) {
    scratch_file("w.gtkw", "mine\n");
    assert_status(sh(SHORT_E "--wave $T/w.fst"), 1);
    cr_assert_str_eq(slurp(scratch("w.gtkw")), "mine\n");
    outcome told = sh("DISPLAY= WAYLAND_DISPLAY= tb/report/waves.sh lcdv $T $T/w.fst");
    assert_contains(told.out, "There is no display");
    assert_contains(told.out, "/w.lcdv.gtkw");
}
