/* For tests of what is installed, which make lays out in $LCDV_STAGE. */
#ifndef LCDV_TEST_STAGE_H
#define LCDV_TEST_STAGE_H

#include "tb/test/support/shell.h"

/* A suite's `.init`: points pkg-config at the stage, and copies the installed examples to $T as a user would.
 * Skips the test in an instrumented build, whose library a user's bench cannot link. */
void use_stage(void);

#endif
