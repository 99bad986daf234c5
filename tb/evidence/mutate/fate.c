#include "tb/evidence/mutate/fate.h"

#include "tb/regress/trial.h"
#include "tb/support/memory.h"

#include <stdlib.h>
#include <string.h>

enum { FLOOR_PERCENT = 99 };

/* Returns whether the case settled the mutant's fate. */
static bool settles(const lcdv_case *each, lcdv_fate *fate) {
    lcdv_trial *trial = lcdv_allocate(1, sizeof *trial);
    lcdv_trial_run(each, trial);
    bool failed = *trial->problem;
    if (failed) {
        fate->kind = trial->attempt.ran ? LCDV_CAUGHT : LCDV_ERRORED;
        LCDV_SET(fate->detail, "%s: %s", each->name, trial->problem);
    }
    free(trial);
    return failed;
}

static bool any_settles(const lcdv_plan *plan, bool random, lcdv_fate *fate) {
    for (size_t i = 0; i < plan->count; i++)
        if ((plan->cases[i].kind == LCDV_RANDOM) == random && settles(&plan->cases[i], fate))
            return true;
    return false;
}

void lcdv_mutant_try(const lcdv_brood *brood, const lcdv_mutant *mutant, const lcdv_plan *plan,
                     lcdv_fate *fate) {
    lcdv_mutant_select(mutant->number);
    /* The random cases catch the most, so they come first. */
    if (any_settles(plan, true, fate) || any_settles(plan, false, fate))
        return;
    lcdv_error error;
    switch (lcdv_mutant_compare(brood, mutant, &error)) {
    case LCDV_PROVED_ALIKE: *fate = (lcdv_fate){LCDV_PROVED, "no input shows a difference"}; break;
    case LCDV_SHOWN_UNLIKE: *fate = (lcdv_fate){LCDV_MISSED, "some input shows a difference"}; break;
    case LCDV_UNDECIDED: *fate = (lcdv_fate){LCDV_MISSED, "the proof was not decided"}; break;
    case LCDV_PROOF_ERROR:
        fate->kind = LCDV_ERRORED;
        LCDV_SET(fate->detail, "the proof did not run: %s", error.text);
    }
}

bool lcdv_fates_hold(const size_t counts[LCDV_FATES]) {
    size_t caught = counts[LCDV_CAUGHT];
    return caught && !counts[LCDV_ERRORED] && 100 * caught >= FLOOR_PERCENT * (caught + counts[LCDV_MISSED]);
}
