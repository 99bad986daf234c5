/* In Verilog-2005, since the design may use SystemVerilog's keywords as names. */
#include "tb/sim/wrapper.h"

#include "tb/support/verilog_literal.h"

#include <stdlib.h>
#include <string.h>

/* A buffer passes Z on, and its output can be compared with Z whether or not its input is a tristate. */
#define SENSOR                                                                                               \
    " wire lcdv_level%d; bufif1 (lcdv_level%d, %s, 1'b1); wire lcdv_floats%d = lcdv_level%d === 1'bz; "

typedef struct expression {
    char text[1200];
} expression;

static expression identifier(const char *name) {
    expression made;
    LCDV_SET(made.text, name[lcdv_identifier_length(name)] ? "\\%s " : "%s", name);
    return made;
}

static bool is_port(const lcdv_wrapper *wrapper, lcdv_tap tap) {
    return tap.signal < lcdv_port_count(wrapper->hierarchy);
}

/* A bit inside the design: by its path from the wrapper, or by its name in its own module. */
static expression inner_bit(const lcdv_wrapper *wrapper, lcdv_tap tap, bool by_path) {
    const lcdv_hierarchy *hierarchy = wrapper->hierarchy;
    const lcdv_signal *signal = &hierarchy->signals[tap.signal];
    expression made;
    if (by_path && is_port(wrapper, tap))
        LCDV_SET(made.text, "%s.%s", hierarchy->scopes[0].path, identifier(signal->name).text);
    else
        LCDV_SET(made.text, "%s", by_path ? signal->name : lcdv_leaf_name(signal->name));
    if (signal->ranged || signal->width > 1)
        LCDV_ADD(made.text, "[%lld]", (long long)lcdv_signal_index(signal, tap.bit));
    return made;
}

static expression value_of(const lcdv_wrapper *wrapper, lcdv_tap tap) {
    expression made;
    if (tap.kind != LCDV_ON_SIGNAL)
        LCDV_SET(made.text, "1'b%d", tap.kind == LCDV_TIED_HIGH);
    else if (is_port(wrapper, tap))
        LCDV_SET(made.text, "port%u[%u]", tap.signal, tap.bit);
    else
        made = inner_bit(wrapper, tap, true);
    return made;
}

static void put_driver(FILE *out, int driver) {
    static const char *const NAMES[] = {"1'b0", "1'b1", "1'bz", "lcdv_clk", "lcdv_rst", "~lcdv_rst"};
    if (driver >= LCDV_BY_DB)
        fprintf(out, "lcdv_db[%d]", driver - LCDV_BY_DB);
    else
        fputs(NAMES[driver], out);
}

static void put_drivers(FILE *out, const uint8_t *drivers, size_t width) {
    bool constant = true;
    for (size_t bit = 0; bit < width; bit++)
        constant &= drivers[bit] <= LCDV_BY_1;
    fprintf(out, constant ? " = %zu'b" : " = {", width);
    for (size_t bit = width; bit-- > 0;) {
        if (constant) {
            fputc('0' + drivers[bit], out);
        } else {
            put_driver(out, drivers[bit]);
            fputs(bit ? ", " : "}", out);
        }
    }
    fputs(";\n", out);
}

static void put_port_net(const lcdv_wrapper *wrapper, size_t port, FILE *out) {
    const lcdv_signal *signal = &wrapper->hierarchy->signals[port];
    const lcdv_net *net = &wrapper->hierarchy->nets[port];
    const uint8_t *drivers = wrapper->ties->drivers[port];
    fprintf(out, "  wire [%u:0] port%zu", signal->width - 1, port);
    fprintf(out, net->is_array ? " [%d:%d];\n" : ";\n", net->first, net->last);
    for (size_t i = 0; signal->direction == LCDV_INPUT && i < lcdv_element_count(net); i++) {
        fprintf(out, net->is_array ? "  assign port%zu[%d]" : "  assign port%zu", port,
                net->last + (net->first > net->last ? (int)i : -(int)i));
        put_drivers(out, drivers + i * signal->width, signal->width);
    }
    for (uint32_t bit = 0; signal->direction == LCDV_INOUT && !net->is_array && bit < signal->width; bit++) {
        if (drivers[bit] != LCDV_BY_NOTHING) {
            fprintf(out, "  assign port%zu[%u]", port, bit);
            put_drivers(out, drivers + bit, 1);
        }
    }
}

/* The instance has its module's name, so that the paths in a testbench still hold. */
static void put_instance(const lcdv_wrapper *wrapper, FILE *out) {
    const lcdv_hierarchy *hierarchy = wrapper->hierarchy;
    for (size_t port = 0; port < lcdv_port_count(hierarchy); port++)
        if (hierarchy->signals[port].width)
            put_port_net(wrapper, port, out);
    fprintf(out, "  %s ", hierarchy->scopes[0].path);
    for (size_t i = 0; i < wrapper->parameters->count; i++) {
        const char *text = wrapper->parameters->items[i];
        int length = (int)strcspn(text, "=");
        fprintf(out, "%s.%.*s(%s)", i ? ", " : "#(", length, text, text + length + 1);
    }
    fprintf(out, "%s%s (", wrapper->parameters->count ? ") " : "", hierarchy->scopes[0].path);
    for (size_t port = 0; port < lcdv_port_count(hierarchy); port++)
        fprintf(out, hierarchy->signals[port].width ? "%s\n    .%s(port%zu)" : "%s\n    .%s()",
                port ? "," : "", identifier(hierarchy->signals[port].name).text, port);
    fputs(");\n", out);
}

/* Gives lcdv_levelN and lcdv_floatsN in the wrapper. */
static void put_sensor(const lcdv_wrapper *wrapper, lcdv_elaboration *design, int wire, FILE *out) {
    bool is_db = wire < LCDV_TAP_RS;
    lcdv_tap tap = is_db ? wrapper->probes->watched[wire] : wrapper->connections->pinout.taps[wire];
    if (tap.kind == LCDV_ON_SIGNAL && is_port(wrapper, tap)) {
        fprintf(out, " " SENSOR "\n", wire, wire, value_of(wrapper, tap).text, wire, wire);
    } else if (is_db && wrapper->probes->sensed[wire]) {
        const lcdv_scope *scope = &wrapper->hierarchy->scopes[wrapper->hierarchy->nets[tap.signal].scope];
        char sensor[2 * sizeof(expression)];
        LCDV_SET(sensor, SENSOR, wire, wire, inner_bit(wrapper, tap, false).text, wire, wire);
        lcdv_wrapped_append(design, scope, sensor);
        fprintf(out, "  wire lcdv_level%d = %s.lcdv_level%d, lcdv_floats%d = %s.lcdv_floats%d;\n", wire,
                scope->path, wire, wire, scope->path, wire);
    } else {
        fprintf(out, "  wire lcdv_level%d = %s, lcdv_floats%d = 1'b%d;\n", wire, value_of(wrapper, tap).text,
                wire, tap.kind == LCDV_UNWIRED);
    }
}

static void put_pins(const lcdv_wrapper *wrapper, lcdv_elaboration *design, FILE *out) {
    const lcdv_pinout *pinout = &wrapper->connections->pinout;
    for (int wire = 0; wire < LCDV_WIRES; wire++)
        put_sensor(wrapper, design, wire, out);
    fprintf(out, "  assign lcdv_pins = {%s", value_of(wrapper, wrapper->connections->own_clock).text);
    for (int wire = LCDV_WIRES; wire-- > 0;) {
        fprintf(out, ",\n    lcdv_floats%d", wire);
        if (wire < LCDV_TAP_RS && wrapper->probes->follows_rw)
            fprintf(out, " | lcdv_level%d", LCDV_TAP_RW);
        if (wire < LCDV_TAP_RS && pinout->taps[LCDV_TAP_OE + wire].kind != LCDV_UNWIRED)
            fprintf(out, " | %s%s", pinout->oe_active_low ? "" : "~",
                    value_of(wrapper, pinout->taps[LCDV_TAP_OE + wire]).text);
    }
    for (int wire = LCDV_WIRES; wire-- > 0;)
        fprintf(out, ", lcdv_level%d", wire);
    fputs("};\n", out);
}

static bool is_inner(const lcdv_wrapper *wrapper, lcdv_tap tap) {
    return tap.kind == LCDV_ON_SIGNAL && !is_port(wrapper, tap);
}

static void put_forces(const lcdv_wrapper *wrapper, FILE *out) {
    fputs("  always @(posedge lcdv_apply or negedge lcdv_apply) begin\n", out);
    for (int bit = 0; bit < 8; bit++) {
        lcdv_tap input = wrapper->connections->pinout.taps[LCDV_TAP_DB_IN + bit];
        if (is_inner(wrapper, input))
            fprintf(out, "    force %s = lcdv_db[%d];\n", inner_bit(wrapper, input, true).text, bit);
        if (wrapper->probes->forced[bit].kind == LCDV_ON_SIGNAL) {
            expression target = inner_bit(wrapper, wrapper->probes->forced[bit], true);
            fprintf(out, "    if (lcdv_free[%d]) force %s = lcdv_db[%d]; else release %s;\n", bit,
                    target.text, bit, target.text);
        }
    }
    fputs("  end\n", out);
}

static bool forces_inner_port(const lcdv_wrapper *wrapper) {
    bool found = false;
    for (int bit = 0; bit < 8; bit++)
        found |= is_inner(wrapper, wrapper->connections->pinout.taps[LCDV_TAP_DB_IN + bit]) ||
                 (is_inner(wrapper, wrapper->probes->forced[bit]) && !wrapper->probes->sensed[bit]);
    return found;
}

static void put_module(const lcdv_wrapper *wrapper, lcdv_elaboration *design, FILE *out) {
    fputs("module " LCDV_WRAPPER " (\n"
          "  input wire lcdv_clk, lcdv_rst, lcdv_apply,\n"
          "  input wire [7:0] lcdv_db, lcdv_free,\n"
          "  output wire [22:0] lcdv_pins);\n",
          out);
    put_instance(wrapper, out);
    put_pins(wrapper, design, out);
    put_forces(wrapper, out);
    fputs("endmodule\n", out);
}

const lcdv_sim_dut *lcdv_wrapper_load(const lcdv_wrapper *wrapper, lcdv_elaboration *design,
                                      lcdv_error *error) {
    char *text = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&text, &size);
    put_module(wrapper, design, out);
    fclose(out);
    const lcdv_sim_dut *dut = lcdv_wrapped_load(design, text, forces_inner_port(wrapper), error);
    free(text);
    return dut;
}
