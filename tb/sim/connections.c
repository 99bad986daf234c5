#include "tb/sim/connections.h"

#include "tb/pins/names.h"

#include <string.h>
#include <strings.h>

/* The SIGNAL of --pin ROLE=SIGNAL, or NULL. */
static const char *given_for(const lcdv_pin_options *options, const char *role) {
    for (size_t i = 0; i < options->count; i++)
        if (strncasecmp(options->given[i], role, strlen(role)) == 0 && options->given[i][strlen(role)] == '=')
            return options->given[i] + strlen(role) + 1;
    return NULL;
}

static bool is_top_input(const lcdv_hierarchy *hierarchy, lcdv_tap tap) {
    return tap.kind == LCDV_ON_SIGNAL && tap.signal < lcdv_port_count(hierarchy) &&
           hierarchy->signals[tap.signal].direction != LCDV_OUTPUT && !hierarchy->nets[tap.signal].is_array;
}

static bool read_given(const lcdv_hierarchy *hierarchy, const char *role, const char *text, lcdv_bits *bits,
                       lcdv_error *error) {
    if (!lcdv_bits_parse((lcdv_signals){hierarchy->signals, hierarchy->count}, text, bits, error))
        return lcdv_fail(error, "--pin %s=%.200s: %s", role, text, error->text);
    return bits->count <= 1 || strchr(text, ',') ||
           lcdv_fail(error, "--pin %s=%.200s: that is %zu bits wide: choose one, as in NAME[0]", role, text,
                     bits->count);
}

static bool is_named(const lcdv_hierarchy *hierarchy, size_t index, lcdv_role role) {
    const lcdv_signal *signal = &hierarchy->signals[index];
    return signal->width == 1 && !hierarchy->nets[index].is_array && lcdv_name_meaning(signal).role == role;
}

/* Boards have several clocks, of which a design uses one. */
static bool is_used_input(const lcdv_hierarchy *hierarchy, size_t index, lcdv_role role) {
    return hierarchy->signals[index].direction == LCDV_INPUT && is_named(hierarchy, index, role) &&
           hierarchy->nets[index].is_used;
}

/* A testbench's clock only lets cures count clocks, so it is taken only where there is no doubt. */
static lcdv_tap find_own_clock(const lcdv_hierarchy *hierarchy) {
    for (lcdv_layer layer = LCDV_TOP_NETS; layer >= LCDV_CHILD_PORTS; layer--) {
        lcdv_tap found = {0};
        size_t count = 0;
        for (size_t i = hierarchy->layer_starts[layer]; i < hierarchy->layer_starts[layer + 1]; i++) {
            if (is_named(hierarchy, i, LCDV_ROLE_CLK)) {
                found = (lcdv_tap){LCDV_ON_SIGNAL, (uint32_t)i, 0};
                count++;
            }
        }
        if (count == 1)
            return found;
    }
    return (lcdv_tap){0};
}

static bool take_given_clock(lcdv_connections *connections, const lcdv_hierarchy *hierarchy,
                             const char *given, lcdv_error *error) {
    lcdv_bits *clocks = &connections->clocks;
    if (!read_given(hierarchy, "clk", given, clocks, error))
        return false;
    if (clocks->count == 1 && clocks->taps[0].kind == LCDV_ON_SIGNAL &&
        !is_top_input(hierarchy, clocks->taps[0]))
        connections->own_clock = clocks->taps[--clocks->count];
    for (size_t i = 0; i < clocks->count; i++)
        if (!is_top_input(hierarchy, clocks->taps[i]))
            return lcdv_fail(error, "--pin clk=%.200s: only inputs of the top can be driven", given);
    return true;
}

static bool find_clock(lcdv_connections *connections, const lcdv_hierarchy *hierarchy, const char *given,
                       lcdv_error *error) {
    lcdv_bits *clocks = &connections->clocks;
    if (given)
        return take_given_clock(connections, hierarchy, given, error);
    for (size_t i = 0; i < lcdv_port_count(hierarchy) && clocks->count < LCDV_COUNT(clocks->taps); i++)
        if (is_used_input(hierarchy, i, LCDV_ROLE_CLK))
            clocks->taps[clocks->count++] = (lcdv_tap){LCDV_ON_SIGNAL, (uint32_t)i, 0};
    if (!clocks->count)
        connections->own_clock = find_own_clock(hierarchy);
    if (clocks->count <= 1)
        return true;
    lcdv_error_set(error, "cannot tell which input is the clock. Add");
    for (size_t i = 0; i < clocks->count; i++)
        LCDV_ADD(error->text, "%s --pin clk=%s", i ? "  or" : "",
                 hierarchy->signals[clocks->taps[i].signal].name);
    return lcdv_fail(error, "%s\nor, to drive them alike, --pin clk=%s", error->text,
                     lcdv_bits_text(hierarchy->signals, clocks->taps, clocks->count).text);
}

static void add_reset(lcdv_connections *connections, lcdv_tap tap, bool active_low) {
    if (connections->reset_count < LCDV_MOST_RESETS) {
        connections->resets[connections->reset_count].tap = tap;
        connections->resets[connections->reset_count++].active_low = active_low;
    }
}

static bool find_resets(lcdv_connections *connections, const lcdv_hierarchy *hierarchy,
                        const lcdv_pin_options *options, lcdv_error *error) {
    const char *role = given_for(options, "rst_n") ? "rst_n" : "rst";
    const char *given = given_for(options, role);
    lcdv_bits bits = {0};
    if (given && !read_given(hierarchy, role, given, &bits, error))
        return false;
    for (size_t i = 0; i < bits.count; i++) {
        if (!is_top_input(hierarchy, bits.taps[i]))
            return lcdv_fail(error, "--pin %s=%.200s: only inputs of the top can be driven", role, given);
        add_reset(connections, bits.taps[i], strcmp(role, "rst_n") == 0);
    }
    for (size_t i = 0; !given && i < lcdv_port_count(hierarchy); i++)
        if (is_used_input(hierarchy, i, LCDV_ROLE_RST))
            add_reset(connections, (lcdv_tap){LCDV_ON_SIGNAL, (uint32_t)i, 0},
                      lcdv_name_meaning(&hierarchy->signals[i]).active_low);
    connections->polarity_guessed =
        !given && connections->reset_count == 1 && !connections->resets[0].active_low;
    return true;
}

static bool find_among(lcdv_pinout *pinout, const lcdv_hierarchy *hierarchy, size_t first, size_t end,
                       const lcdv_pin_options *options, lcdv_error *error) {
    if (!lcdv_pinout_find(pinout, hierarchy->signals + first, end - first, options, error))
        return false;
    for (lcdv_tap *tap = pinout->taps; tap < pinout->taps + LCDV_TAPS; tap++) {
        tap->signal += tap->kind == LCDV_ON_SIGNAL ? (uint32_t)first : 0;
        if (tap->kind == LCDV_ON_SIGNAL && hierarchy->nets[tap->signal].is_array)
            return lcdv_fail(error, "%s is an unpacked array, which cannot be a pin",
                             hierarchy->signals[tap->signal].name);
    }
    return true;
}

/* The pins of RTL are its ports, unless the user names others. In a testbench they are first sought on the
 * modules that it holds, whose ports say which way they go. */
static bool find_pins(lcdv_connections *connections, const lcdv_hierarchy *hierarchy,
                      const lcdv_pin_options *given, lcdv_error *error) {
    lcdv_pin_options options = {0};
    for (size_t i = 0; i < given->count; i++)
        if (strncasecmp(given->given[i], "clk", 3) != 0 && strncasecmp(given->given[i], "rst", 3) != 0)
            options.given[options.count++] = given->given[i];
    for (lcdv_layer layer = LCDV_TOP_PORTS; layer < LCDV_DEEPER; layer++) {
        const size_t *starts = &hierarchy->layer_starts[layer];
        if (starts[1] > starts[0] &&
            find_among(&connections->pinout, hierarchy, starts[0], starts[1], &options, error))
            return true;
        if (connections->clocks.count && strncmp(error->text, "--pin", strlen("--pin")) != 0)
            return false;
        if (connections->clocks.count)
            break;
    }
    return find_among(&connections->pinout, hierarchy, 0, hierarchy->count, &options, error);
}

static bool check_directions(const lcdv_pinout *pinout, const lcdv_hierarchy *hierarchy, lcdv_error *error) {
    for (int wire = 0; wire < LCDV_TAP_CLK; wire++) {
        lcdv_tap tap = pinout->taps[wire];
        bool received = wire >= LCDV_TAP_DB_IN && wire < LCDV_TAP_OE;
        if (tap.kind == LCDV_ON_SIGNAL && tap.signal < lcdv_port_count(hierarchy) &&
            hierarchy->signals[tap.signal].direction == (received ? LCDV_OUTPUT : LCDV_INPUT))
            return lcdv_fail(error, "--pin: %s is an %s of the design, so it cannot be %s",
                             hierarchy->signals[tap.signal].name, received ? "output" : "input",
                             received ? "db_in" : "a pin that the design drives");
    }
    return true;
}

bool lcdv_connections_find(lcdv_connections *connections, const lcdv_hierarchy *hierarchy,
                           const lcdv_pin_options *options, bool is_timed, lcdv_error *error) {
    memset(connections, 0, sizeof *connections);
    if (!hierarchy->count)
        return lcdv_fail(error, "%s has no signals", hierarchy->scopes[0].path);
    if (!find_clock(connections, hierarchy, given_for(options, "clk"), error))
        return false;
    if (!connections->clocks.count && !is_timed) {
        lcdv_error_set(error,
                       "no input of %s is named like a clock, and it makes none: add --pin clk=INPUT\n",
                       hierarchy->scopes[0].path);
        lcdv_signals_list((lcdv_signals){hierarchy->signals, lcdv_port_count(hierarchy)}, error);
        return false;
    }
    return find_resets(connections, hierarchy, options, error) &&
           find_pins(connections, hierarchy, options, error) &&
           check_directions(&connections->pinout, hierarchy, error);
}

void lcdv_connections_describe(const lcdv_connections *connections, const lcdv_hierarchy *hierarchy,
                               lcdv_source_info *info) {
    lcdv_pinout_describe(&connections->pinout, hierarchy->signals, info);
    if (connections->clocks.count)
        lcdv_source_add_pin(
            info, "clk",
            lcdv_bits_text(hierarchy->signals, connections->clocks.taps, connections->clocks.count).text);
    else if (connections->own_clock.kind == LCDV_ON_SIGNAL)
        lcdv_source_add_pin(info, "clk", lcdv_bits_text(hierarchy->signals, &connections->own_clock, 1).text);
    for (size_t i = 0; i < connections->reset_count; i++)
        lcdv_source_add_pin(info, connections->resets[i].active_low ? "rst_n" : "rst",
                            lcdv_bits_text(hierarchy->signals, &connections->resets[i].tap, 1).text);
}
