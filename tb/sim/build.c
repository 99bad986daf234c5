#include "tb/sim/build.h"

#include "tb/sim/wrapper.h"
#include "tb/support/output.h"
#include "tb/verilator/verilate.h"

#include <fnmatch.h>
#include <string.h>

static bool write_source(const char *path, lcdv_elaboration *design, const lcdv_wrapper *wrapper,
                         lcdv_error *error) {
    lcdv_output output;
    if (!lcdv_output_open(&output, path, error))
        return false;
    lcdv_wrapper_write(wrapper, &design->flat, output.stream);
    lcdv_flat_write(&design->flat, output.stream);
    return lcdv_output_commit(&output, error);
}

static bool load(lcdv_built *built, lcdv_elaboration *design, const lcdv_wrapper *wrapper,
                 lcdv_error *error) {
    char data[PATH_MAX];
    lcdv_design library = {.kind = "sim", .runtime = &LCDV_PLAIN_RUNTIME, .prelude = "prelude.h"};
    if (!lcdv_data_folder(data, error))
        return false;
    lcdv_elaboration_options(design, &library.options);
    lcdv_list_add_words(&library.options, "--cc --x-initial unique --x-assign 0 --top-module " LCDV_WRAPPER);
    if (lcdv_wrapper_forces_inner_port(wrapper))
        lcdv_list_add(&library.options, "-fno-inline");
    lcdv_list_add(&library.sources, "%s/design.sv", design->workspace.folder);
    lcdv_list_add(&library.shim, "%s/tb/verilator/shims/sim_shim.cpp", data);
    lcdv_list_add(&library.shim, "%s/tb/verilator/shims/prelude.h", data);
    lcdv_list_add(&library.shim, "%s/tb/verilator/shims/sim_dut.h", data);
    if (write_source(library.sources.items[0], design, wrapper, error))
        built->dut = lcdv_design_load(&library, error);
    lcdv_design_free(&library);
    return built->dut;
}

static void find_clock_parameter(lcdv_built *built, const lcdv_node *top) {
    static const char NAMES[] = "@(*@(clk|clock)*@(hz|freq|rate)*|f?(_)@(clk|clock)|freq?(uency)?(_hz))";
    for (const lcdv_node *item = top->first; item && !built->clock_parameter_hz; item = item->next) {
        const char *name = lcdv_node_text(item, "name");
        double value = lcdv_constant_value(item->first);
        if (!lcdv_node_is(item, "var") || !lcdv_node_has(item, "param", "true") ||
            fnmatch(NAMES, name, FNM_EXTMATCH | FNM_CASEFOLD) != 0)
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
    find_clock_parameter(built, wrapper->hierarchy->scopes[0].module);
    lcdv_connections_describe(connections, wrapper->hierarchy, info);
    if (probes->follows_rw)
        lcdv_note(&info->notes,
                  "When the master drives DB cannot be seen, so it was taken to do so while R/W is "
                  "low, and contention is not judged. --pin oe=SIGNAL names an enable.");
}

bool lcdv_build(lcdv_built *built, lcdv_elaboration *design, const lcdv_build_options *options,
                lcdv_source_info *info, lcdv_error *error) {
    lcdv_hierarchy hierarchy = lcdv_hierarchy_of(design->top);
    lcdv_connections connections;
    lcdv_ties ties = {0};
    bool is_timed =
        options->delays != LCDV_DELAYS_IGNORE && lcdv_node_find(design->tree.nodes, "delay", NULL, NULL);
    *built = (lcdv_built){0};
    bool good = lcdv_connections_find(&connections, &hierarchy, &options->pins, is_timed, error) &&
                lcdv_ties_make(&ties, &hierarchy, &connections, &options->ties, error);
    if (good) {
        lcdv_probes probes = lcdv_probes_place(&hierarchy, &connections.pinout);
        lcdv_wrapper wrapper = {&hierarchy, &connections, &probes, &ties, &options->sources.parameters};
        describe(built, &wrapper, info);
        built->has_delays = lcdv_delays_rewrite(design, options->delays, built->takes_clock, &info->notes);
        lcdv_stops_rewrite(design);
        good = load(built, design, &wrapper, error);
    }
    lcdv_ties_free(&ties);
    lcdv_hierarchy_free(&hierarchy);
    return good;
}
