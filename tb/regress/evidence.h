/* What a failing case leaves behind: its wave and, if it is random, a few lines that fail alike. */
#ifndef LCDV_REGRESS_EVIDENCE_H
#define LCDV_REGRESS_EVIDENCE_H

#include "tb/regress/trial.h"

/* Writes them to `folder`, and names them in the trial's run. What cannot be written becomes a note. */
void lcdv_leave_evidence(const lcdv_case *each, lcdv_trial *trial, const char *folder);

/* The problem, the findings, the command that repeats it and the files left. */
void lcdv_write_trial(FILE *out, const lcdv_case *each, const lcdv_trial *trial);

#endif
