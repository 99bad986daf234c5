/* The rules that judge what answered a read: read-delay and read-value. */
#ifndef LCDV_REPLIES_H
#define LCDV_REPLIES_H

#include "model/pacing.h"

/* Judges a read strobe, before the chip has taken it. */
void lcdv_replies_check(lcdv_ledger *ledger, const lcdv_pacing *pacing, const lcdv_strobe *strobe);

#endif
