/* Proves a mutant equivalent: a miter of it and the core, which ABC shows can never fire. */
#include "tb/evidence/mutate/mutant.h"
#include "tb/support/files.h"

#include <string.h>

/* Bounded by effort and not by time, so that a busy machine gives the same answer. */
#define PROVE "strash; &get; &scl; &lcorr; &scorr; &put; dc2; pdr -F 40 -C 2000"

/* Saves the core, with a change or none, inside its promises and flat. */
static void add_side(lcdv_list *script, const lcdv_mutant_set *set, const char *side, const char *change) {
    lcdv_list_add(script, "read_rtlil %s/core.il", set->folder.text);
    if (change)
        lcdv_list_add(script, "mutate %s", change);
    lcdv_list_add(script, "read_verilog tb/evidence/mutate/lcdv_%s_promises.v; proc", set->core);
    lcdv_list_add(script, "setattr -mod -unset keep_hierarchy; hierarchy -check -top lcdv_%s_promises",
                  set->core);
    lcdv_list_add(script, "flatten; rename -top %s; design -stash %s", side, side);
}

static bool write_miter(const lcdv_mutant_set *set, const lcdv_mutant *mutant, const char *folder,
                        lcdv_error *error) {
    lcdv_list script = {0};
    add_side(&script, set, "gold", NULL);
    add_side(&script, set, "gate", mutant->change);
    lcdv_list_add(&script, "design -copy-from gold gold; design -copy-from gate gate");
    lcdv_list_add(&script, "miter -equiv -flatten gold gate miter; hierarchy -top miter");
    lcdv_list_add(&script, "setundef -zero -init -undriven");
    /* The controller's two clocks and its reset become inputs that may change in any step. */
    if (strcmp(set->core, "controller") == 0)
        lcdv_list_add(&script, "clk2fflogic; memory_map -formal; setundef -zero -init -undriven");
    lcdv_list_add(&script, "techmap; aigmap; write_aiger -zinit %s/miter.aig", folder);
    return lcdv_yosys_run(&script, folder, error);
}

lcdv_equivalence lcdv_mutant_compare(const lcdv_mutant_set *set, const lcdv_mutant *mutant,
                                     lcdv_error *error) {
    lcdv_path folder = lcdv_path_of("%s/proof-%d", set->folder.text, mutant->number);
    if (!lcdv_fresh_folder(folder.text, error) || !write_miter(set, mutant, folder.text, error) ||
        !lcdv_abc_run(lcdv_path_of("%s/miter.aig", folder.text).text, PROVE, error))
        return LCDV_PROOF_ERROR;
    if (strstr(error->text, "Property proved"))
        return LCDV_EQUIVALENT;
    if (strstr(error->text, "was asserted in frame"))
        return LCDV_NOT_EQUIVALENT;
    return strstr(error->text, "Property UNDECIDED") ? LCDV_UNDECIDED : LCDV_PROOF_ERROR;
}
