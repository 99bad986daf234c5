/* What became of a mutant. */
#ifndef LCDV_MUTATE_MUTANT_RESULT_H
#define LCDV_MUTATE_MUTANT_RESULT_H

#include "tb/evidence/mutate/mutant.h"

typedef enum lcdv_mutant_outcome {
    LCDV_ERRORED, /* something could not be run, which is no catch */
    LCDV_CAUGHT,
    LCDV_MISSED,
    LCDV_PROVED,  /* equivalent */
    LCDV_EXCUSED, /* equivalent for a stated reason */
    LCDV_MUTANT_OUTCOMES,
} lcdv_mutant_outcome;

/* Plain data, so it can cross between processes. */
typedef struct lcdv_mutant_result {
    lcdv_mutant_outcome kind;
    char detail[1024];
    bool is_undecided; /* missed, and the proof could not tell either way */
} lcdv_mutant_result;

/* Runs the plan's cases on a mutant, in this process, up to the first that fails. If none does, it tries to
 * prove the mutant equivalent. The plan must pass on mutant 0. */
void lcdv_mutant_try(const lcdv_mutant_set *set, const lcdv_mutant *mutant, const lcdv_plan *plan,
                     lcdv_mutant_result *tried);

/* Whether the counts of each outcome meet the floor: no errors, and 99% of those that are not equivalent
 * caught.
 */
bool lcdv_mutation_holds(const size_t counts[LCDV_MUTANT_OUTCOMES]);

#endif
