/* A module's supply, and the input levels that follow it. */
#include "model/data/module.h"

#include <string.h>
#include <strings.h>

enum { WHOLE = 1000, LEAST_MV = 100, MOST_MV = 7000 };

bool lcdv_level_parse(const char *text, lcdv_level *level, lcdv_error *error) {
    const char *vdd = strcasestr(text, "vdd");
    vdd = vdd ? vdd : strcasestr(text, "vcc");
    *level = (lcdv_level){0};
    if (!vdd)
        return lcdv_parse(text, LCDV_VOLTAGE, LEAST_MV, MOST_MV, &level->mv, error);
    /* So many volts of each volt of the supply. */
    int digits = (int)strspn(text, "0123456789.,");
    bool is_product = text + digits + strspn(text + digits, " *xX") == vdd && !vdd[strlen("vdd")];
    return (is_product && lcdv_parse(lcdv_phrase("%.*s V", digits, text).text, LCDV_VOLTAGE, 1, WHOLE,
                                     &level->per_mille, error)) ||
           lcdv_fail(error, "'%s' is not a share of the supply, such as 0.7 Vdd", text);
}

static int64_t high_mv(lcdv_level level, int64_t supply_mv) {
    return level.mv + lcdv_scale_up(level.per_mille, supply_mv, WHOLE);
}

bool lcdv_module_set_supply(lcdv_module *module, int64_t supply_mv, lcdv_error *error) {
    const lcdv_stated_levels *stated = &module->stated;
    lcdv_words wanted = lcdv_exact(supply_mv, LCDV_VOLTAGE),
               least = lcdv_exact(stated->least_mv, LCDV_VOLTAGE);
    if (stated->least_mv == stated->most_mv && supply_mv != stated->least_mv)
        return lcdv_fail(
            error, "%s has figures only for %s, not %s; supply-min and supply-max in its file give a range",
            module->name, least.text, wanted.text);
    if (supply_mv < stated->least_mv || supply_mv > stated->most_mv)
        return lcdv_fail(error, "%s runs from %s to %s, not at %s", module->name, least.text,
                         lcdv_exact(stated->most_mv, LCDV_VOLTAGE).text, wanted.text);
    module->supply_mv = supply_mv;
    module->vih_mv = high_mv(stated->vih, supply_mv);
    module->sure_vih_mv = high_mv(stated->sure_vih, supply_mv);
    module->vil_mv = stated->vil.mv + lcdv_scale_down(stated->vil.per_mille, supply_mv, WHOLE);
    return true;
}
