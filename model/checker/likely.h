/* A second chip, which does as a real one and ignores every access that comes while it is busy. */
#ifndef LCDV_CHECKER_LIKELY_H
#define LCDV_CHECKER_LIKELY_H

#include "model/checker/pacing.h"

/* The chip itself is the result's `without_lost`. */
typedef struct lcdv_likely {
    int64_t from_ps, busy_ps; /* when it last became busy, and for how long */
    bool refusing;            /* the access under way */
} lcdv_likely;

/* Takes a strobe after `pacing` has judged it, and before the result's chip takes it. Until an access has
 * come too soon the two chips are one, and there is no need to call this. */
void lcdv_likely_strobe(lcdv_likely *likely, lcdv_recorder *recorder, const lcdv_pacing *pacing,
                        const lcdv_strobe *strobe);

#endif
