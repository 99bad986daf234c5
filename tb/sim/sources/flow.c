#include "tb/sim/sources/flow.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#define PROCESSES "always always_comb always_ff always_latch initial process"
#define ROUTINES  "function task procedure"

lcdv_vertex *lcdv_flow_signal(const lcdv_flow *flow, const char *name) {
    return lcdv_graph_vertex(flow->graph, lcdv_path_of("%s.%s", flow->path, name).text);
}

static long index_at(const lcdv_token *token) {
    char *rest = NULL;
    long index = strtol(token->text, &rest, 10);
    return isdigit((unsigned char)*token->text) && !*rest && index < LCDV_KNOWN_BITS ? index : -1;
}

uint64_t lcdv_selected_bits(const lcdv_token *open) {
    bool is_range = open->span == 5 && lcdv_token_is(open + 2, ": downto to");
    long left = index_at(open + 1), right = is_range ? index_at(open + 3) : left;
    if ((!is_range && open->span != 3) || left < 0 || right < 0)
        return LCDV_ALL_BITS;
    return (LCDV_ALL_BITS >> (LCDV_KNOWN_BITS - 1 - labs(left - right))) << (left < right ? left : right);
}

/* A path into an instance is followed. A member stands for its whole record. */
static lcdv_slice slice_at(const lcdv_flow *flow, const lcdv_token *name) {
    lcdv_path path = lcdv_path_of("%s.%s", flow->path, name->text);
    for (; lcdv_token_is(name + 1, ".") && lcdv_graph_find(flow->graph, lcdv_path_of("%s.", path.text).text);
         name += 2)
        LCDV_ADD(path.text, ".%s", name[2].text);
    return (lcdv_slice){lcdv_graph_vertex(flow->graph, path.text), lcdv_selected_bits(name + 1)};
}

bool lcdv_flow_next(const lcdv_flow *flow, lcdv_span *expression, bool as_target, lcdv_slice *slice) {
    if (as_target && lcdv_token_find(expression->from, expression->end,
                                     "~ ! & | ^ && || ? == != + - not and or") < expression->end)
        return false;
    while (expression->from < expression->end) {
        const lcdv_token *at = expression->from++;
        bool is_member = lcdv_token_is(at - 1, ".") && !lcdv_token_is(at - 2, "( ,");
        if (lcdv_is_name(at, flow->is_vhdl) && !is_member) {
            *slice = slice_at(flow, at);
            while (as_target && expression->from < expression->end &&
                   lcdv_token_is(expression->from, flow->is_vhdl ? "(" : "["))
                expression->from += expression->from->span;
            return true;
        }
    }
    return false;
}

void lcdv_flow_read(const lcdv_flow *flow, lcdv_span expression, lcdv_vertex *reader, bool keeps_rate) {
    for (lcdv_slice slice; lcdv_flow_next(flow, &expression, false, &slice);)
        lcdv_graph_link(flow->graph, slice, lcdv_whole(reader), keeps_rate);
}

static bool has_unknown_index(lcdv_span target) {
    for (const lcdv_token *at = target.from; at < target.end; at++)
        if (lcdv_token_is(at, ".") || (lcdv_token_is(at, "( [") && lcdv_selected_bits(at) == LCDV_ALL_BITS) ||
            (lcdv_token_is(at, "( [") && lcdv_token_is(at - 1, ") ]")))
            return true;
    return false;
}

void lcdv_flow_drive(const lcdv_flow *flow, lcdv_vertex *driver, lcdv_span target, bool keeps_rate,
                     bool is_sure) {
    is_sure = is_sure && !has_unknown_index(target);
    for (lcdv_slice slice; lcdv_flow_next(flow, &target, true, &slice);) {
        lcdv_graph_link(flow->graph, lcdv_whole(driver), slice, keeps_rate);
        slice.vertex->driven |= is_sure ? slice.bits : 0;
    }
}

static bool has(lcdv_span span, const char *some) {
    return lcdv_token_find(span.from, span.end, some) < span.end;
}

static bool may_float(lcdv_span value) {
    for (const lcdv_token *at = value.from; at < value.end; at++)
        if (lcdv_is_z(at))
            return true;
    return false;
}

/* The "=" or "<=" of an assignment, or the end. */
static const lcdv_token *find_sign(const lcdv_flow *flow, lcdv_span statement) {
    const lcdv_token *from = statement.from;
    if (!flow->is_vhdl)
        return lcdv_token_find(from, statement.end, "= <=");
    for (const lcdv_token *at = from; at < statement.end; at += at->span)
        from = lcdv_token_is(at, "then => loop begin is generate select") ? at : from;
    return has((lcdv_span){from, statement.end}, "wait exit next assert return")
               ? statement.end
               : lcdv_token_find(from, statement.end, "<= :=");
}

/* The last name or concatenation before the sign. */
static const lcdv_token *find_target(const lcdv_flow *flow, lcdv_span before) {
    const lcdv_token *target = before.end;
    for (const lcdv_token *at = before.from; at < before.end; at += at->span) {
        if (flow->is_vhdl && lcdv_token_is(at, "signal variable constant alias"))
            return at + 1;
        bool is_group = flow->is_vhdl ? lcdv_token_is(at, "(") && !lcdv_is_name(at - 1, true) &&
                                            !lcdv_token_is(at - 1, ")")
                                      : lcdv_token_is(at, "{");
        if (is_group || (lcdv_is_name(at, flow->is_vhdl) && !lcdv_token_is(at - 1, ".")))
            target = at;
    }
    return target;
}

/* Any argument of a task, a procedure or a gate may be set by it. So may the `n` of n++. */
static void link_call(const lcdv_flow *flow, lcdv_span statement, lcdv_vertex *control) {
    lcdv_span called = {find_target(flow, statement), statement.end};
    const lcdv_token *gate = lcdv_token_find(statement.from, statement.end, LCDV_GATES);
    lcdv_flow_read(flow, statement, control, false);
    if (!flow->is_vhdl && gate < statement.end)
        called.from = gate;
    for (lcdv_slice slice; lcdv_flow_next(flow, &called, false, &slice);)
        lcdv_graph_link(flow->graph, lcdv_whole(control), slice, false);
}

/* `process` stands for all that decides whether this statement runs; it is NULL outside one. */
static void link_statement(const lcdv_flow *flow, lcdv_span statement, lcdv_vertex *process) {
    bool is_alias = flow->is_vhdl && has(statement, "alias");
    bool declares = has(statement, flow->is_vhdl ? "signal variable constant type subtype attribute component"
                                                 : LCDV_DECLARES " genvar typedef int defparam");
    bool stands_alone =
        !process || declares || is_alias || (!flow->is_vhdl && has(statement, "assign " LCDV_GATES));
    lcdv_vertex *control = stands_alone ? lcdv_graph_vertex(flow->graph, NULL) : process;
    const lcdv_token *sign = find_sign(flow, statement);
    if (sign == statement.end) {
        if (!declares && (!flow->is_vhdl || !lcdv_token_is(statement.from, "end")))
            link_call(flow, statement, control);
        return;
    }
    lcdv_span target = {find_target(flow, (lcdv_span){statement.from, sign}), sign},
              value = {sign + 1, statement.end};
    lcdv_vertex *assignment = lcdv_graph_vertex(flow->graph, NULL);
    if (declares && flow->is_vhdl)
        target.end = lcdv_token_find(target.from, sign, ":");
    while (target.end > target.from && lcdv_token_is(target.end - 1, "+ - | & ^"))
        target.end--;
    lcdv_flow_read(flow, (lcdv_span){statement.from, target.from}, control, false);
    lcdv_graph_link(flow->graph, lcdv_whole(control), lcdv_whole(assignment), false);
    lcdv_flow_read(flow, (lcdv_span){target.from + 1, target.end}, assignment, false);
    lcdv_flow_read(flow, value, assignment, stands_alone);
    lcdv_flow_drive(flow, assignment, target, stands_alone,
                    !may_float(value) && !(flow->is_vhdl && has(statement, "signal")));
}

/* A routine is a vertex by its name, which its callers read and set. */
static lcdv_vertex *process_of(const lcdv_flow *flow, lcdv_span statement, lcdv_vertex *process) {
    const lcdv_token *routine =
        lcdv_token_find(statement.from, statement.end, flow->is_vhdl ? "function procedure" : ROUTINES);
    const lcdv_token *start =
        lcdv_token_find(statement.from, statement.end, flow->is_vhdl ? "process" : PROCESSES);
    if (start < statement.end)
        return flow->is_vhdl && lcdv_token_is(start - 1, "end") ? NULL : lcdv_graph_vertex(flow->graph, NULL);
    if (routine == statement.end || (flow->is_vhdl && lcdv_token_is(routine - 1, "end")))
        return process;
    const lcdv_token *name = lcdv_token_find(routine, statement.end, "( is return") - 1;
    lcdv_vertex *vertex = lcdv_flow_signal(flow, name->text);
    if (!flow->is_vhdl || !process)
        return vertex;
    lcdv_graph_link(flow->graph, lcdv_whole(vertex), lcdv_whole(process), false);
    lcdv_graph_link(flow->graph, lcdv_whole(process), lcdv_whole(vertex), false);
    return process;
}

void lcdv_flow_statements(const lcdv_flow *flow, const bool *is_bound) {
    const lcdv_hdl_module *module = flow->module;
    lcdv_vertex *process = NULL;
    size_t next = 0;
    for (lcdv_span statement = module->body; statement.from < module->body.end;
         statement.from = statement.end + 1) {
        statement.end = lcdv_token_find(statement.from, module->body.end, ";");
        bool holds_instance = false;
        for (; next < module->instance_count && module->instances[next].all.from < statement.end; next++)
            holds_instance |= is_bound[next];
        process = holds_instance ? NULL : process_of(flow, statement, process);
        if (holds_instance)
            continue;
        /* "assign a = b, c = d" */
        const lcdv_token *sign =
            flow->is_vhdl ? statement.end : lcdv_token_find(statement.from, statement.end, "=");
        const lcdv_token *comma = lcdv_token_find(sign, statement.end, ",");
        link_statement(flow, (lcdv_span){statement.from, comma}, process);
        for (const lcdv_token *from; comma < statement.end;) {
            comma = lcdv_token_find(from = comma + 1, statement.end, ",");
            link_statement(flow, (lcdv_span){from, comma}, NULL);
        }
    }
}
