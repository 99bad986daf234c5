/* The rules that judge what answered a read: read-delay and read-value. */
#ifndef LCDV_CHECKER_REPLIES_H
#define LCDV_CHECKER_REPLIES_H

#include "model/checker/pacing.h"

/* Judges a read strobe, before the chip has taken it. */
void lcdv_replies_check(lcdv_recorder *recorder, const lcdv_pacing *pacing, const lcdv_strobe *strobe);

#endif
