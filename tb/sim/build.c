#include "tb/sim/build.h"

#include "tb/sim/wrapper.h"

#include <fnmatch.h>
#include <string.h>

static void find_clock_parameter(lcdv_built *built, const lcdv_hierarchy *hierarchy) {
    static const char NAMES[] = "@(*@(clk|clock)*@(hz|freq|rate)*|f?(_)@(clk|clock)|freq?(uency)?(_hz))";
    for (size_t i = 0; i < hierarchy->parameter_count && !built->clock_parameter_hz; i++) {
        const char *name = hierarchy->parameters[i].name;
        double value = hierarchy->parameters[i].value;
        if (fnmatch(NAMES, name, FNM_EXTMATCH | FNM_CASEFOLD) != 0)
            continue;
        double scale = strcasestr(name, "mhz") ? 1e6 : strcasestr(name, "khz") ? 1e3 : 1;
        if (value * scale >= 1e5 && value * scale <= 1e9) { /* a smaller one has a unit that we do not know */
            built->clock_parameter_hz = (int64_t)(value * scale + 0.5);
            LCDV_SET(built->clock_parameter, "%s", name);
        }
    }
}

static void describe(lcdv_built *built, const lcdv_wrapper *wrapper, lcdv_source_info *info) {
    const lcdv_connections *connections = wrapper->connections;
    const lcdv_probes *probes = wrapper->probes;
    LCDV_SET(built->top, "%s", wrapper->hierarchy->scopes[0].path);
    LCDV_SET(built->assumed_ties, "%s", wrapper->ties->assumed);
    built->takes_clock = connections->clocks.count > 0;
    built->shows_clock = connections->own_clock.kind == LCDV_ON_SIGNAL;
    built->has_reset = connections->reset_count > 0;
    built->polarity_guessed = connections->polarity_guessed;
    built->sees_drive = !probes->follows_rw;
    built->receives = probes->receives;
    find_clock_parameter(built, wrapper->hierarchy);
    lcdv_connections_describe(connections, wrapper->hierarchy, info);
    if (probes->follows_rw)
        lcdv_note(&info->notes,
                  "When the master drives DB cannot be seen, so it was taken to do so while R/W is "
                  "low, and contention is not judged. --pin oe=SIGNAL names an enable.");
}

bool lcdv_build(lcdv_built *built, lcdv_elaboration *design, const lcdv_build_options *options,
                lcdv_source_info *info, lcdv_error *error) {
    lcdv_hierarchy hierarchy = lcdv_hierarchy_of(design);
    lcdv_connections connections;
    lcdv_ties ties = {0};
    bool is_timed = options->delays != LCDV_DELAYS_IGNORE && hierarchy.has_delays;
    *built = (lcdv_built){0};
    bool good = lcdv_connections_find(&connections, &hierarchy, &options->pins, is_timed, error) &&
                lcdv_ties_make(&ties, &hierarchy, &connections, &options->ties, error);
    if (good) {
        lcdv_probes probes = lcdv_probes_place(&hierarchy, &connections.pinout);
        lcdv_wrapper wrapper = {&hierarchy, &connections, &probes, &ties, &options->sources.parameters};
        describe(built, &wrapper, info);
        if (lcdv_delays_rewrite(design, options->delays, built->takes_clock, &built->has_delays, &info->notes,
                                error))
            built->dut = lcdv_wrapper_load(&wrapper, design, error);
        good = built->dut;
    }
    lcdv_ties_free(&ties);
    lcdv_hierarchy_free(&hierarchy);
    return good;
}
