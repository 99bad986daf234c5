/* All engines give one result for one design. */
#include "tb/test/support/shell.h"

TestSuite(engines, .timeout = 120);

static void assert_agree(const char *options, int status) {
    static const char *const WAYS[] = {".v", ".v --engine icarus --initial zeros", ".vhd"};
    static const char *const SAME[] = {"rules", "screen", "transfers", "end_ns", "clock_range_hz"};
    const char *first = NULL;
    for (size_t i = 0; i < sizeof WAYS / sizeof *WAYS; i++) {
        outcome result =
            sh("lcdv sim tb/test/sim/slow_talker%s --module FM0802D --tie text=Hi --for 65ms --json - %s",
               WAYS[i], options);
        assert_status(result, status);
        first = first ? first : result.out;
        for (size_t j = 0; j < sizeof SAME / sizeof *SAME; j++)
            cr_assert(json_equal(json_object_get(json_at(first, "runs/0"), SAME[j]),
                                 json_object_get(json_at(result.out, "runs/0"), SAME[j])),
                      "%s differs on %s:\n%s\n%s", SAME[j], WAYS[i], first, result.out);
    }
}

Test(engines, agree_on_a_master_that_polls_at_a_clock_whose_period_is_no_whole_number) {
    assert_agree("--clock 99999Hz", 0);
}

Test(engines, agree_on_a_master_that_reads_too_early) {
    assert_agree("--clock 100kHz -G SAMPLE=0 --for 59ms", 1);
}
