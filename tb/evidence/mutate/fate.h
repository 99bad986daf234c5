/* What became of a mutant. */
#ifndef LCDV_MUTATE_FATE_H
#define LCDV_MUTATE_FATE_H

#include "tb/evidence/mutate/mutant.h"

typedef enum lcdv_fate_kind {
    LCDV_ERRORED, /* something could not be run, which is no catch */
    LCDV_CAUGHT,
    LCDV_MISSED,
    LCDV_PROVED,  /* equivalent */
    LCDV_EXCUSED, /* equivalent for a stated reason */
    LCDV_FATES,
} lcdv_fate_kind;

/* Plain data, so it can cross between processes. */
typedef struct lcdv_fate {
    lcdv_fate_kind kind;
    char detail[1024];
} lcdv_fate;

/* Runs the plan's cases on a mutant, in this process, up to the first that fails. If none does, it tries to
 * prove the mutant equivalent. The plan must pass on mutant 0. */
void lcdv_mutant_try(const lcdv_brood *brood, const lcdv_mutant *mutant, const lcdv_plan *plan,
                     lcdv_fate *fate);

/* Whether the counts of each fate meet the floor: no errors, and 99% of those that are not equivalent caught.
 */
bool lcdv_fates_hold(const size_t counts[LCDV_FATES]);

#endif
