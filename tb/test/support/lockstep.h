/* For tests of the lockstep. */
#ifndef LCDV_TEST_LOCKSTEP_H
#define LCDV_TEST_LOCKSTEP_H

#include "tb/test/support/shell.h"

/* Options that pick the design that is quickest to run, so that most tests share one build. */
#define QUICK "--module FDNC1602G --clock 1MHz"

/* Copies rtl/ to $T/rtl with one change, given as a sed script, which must change something. */
static inline void break_rtl(const char *file, const char *script) {
    outcome changed = sh("cp -r rtl $T/rtl && sed -i \"%s\" $T/rtl/%s && ! diff -r rtl $T/rtl", script, file);
    cr_assert_eq(changed.status, 0, "%s changes nothing in %s", script, file);
}

#define WRONG_WRAP "lcdv_controller_core.v", "s/LINE_1_LAST = 7'h27/LINE_1_LAST = 7'h26/"

#endif
