/* What a failing case leaves behind: its wave and, if it is random, a few lines that fail in the same way. */
#ifndef LCDV_REGRESS_ARTIFACTS_H
#define LCDV_REGRESS_ARTIFACTS_H

#include "tb/regress/case.h"

/* Writes them to `folder`, and names them in the outcome's run. What cannot be written becomes a note. */
void lcdv_save_artifacts(const lcdv_case *each, lcdv_case_result *outcome, const char *folder);

/* The problem, the findings, the command that repeats it and the files left. */
void lcdv_write_case(FILE *out, const lcdv_case *each, const lcdv_case_result *outcome);

#endif
