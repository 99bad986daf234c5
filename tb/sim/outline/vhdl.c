#include "tb/sim/outline/reader.h"

#define UNITS "entity architecture package configuration"

static bool starts_unit(const lcdv_token *at) {
    return lcdv_token_is(at, UNITS) && !lcdv_token_is(at - 1, "end : use");
}

static const lcdv_token *unit_end(const lcdv_token *at, const lcdv_token *end) {
    for (at++; at < end && !starts_unit(at);)
        at++;
    return at;
}

void lcdv_vhdl_find_units(lcdv_reading *all) {
    for (const lcdv_token *at = all->first; at < all->end; at++)
        if (starts_unit(at) && lcdv_token_is(at, "entity"))
            lcdv_add_unit(all, (lcdv_unit_text){at + 1, {at + 2, unit_end(at, all->end)}, {at, at}});
    for (const lcdv_token *at = all->first; at < all->end; at++) {
        lcdv_unit_text *unit =
            starts_unit(at) && lcdv_token_is(at, "architecture") ? lcdv_find_unit(all, at[3].text) : NULL;
        if (unit)
            unit->body = (lcdv_span){at + 4, unit_end(at, all->end)};
    }
}

static lcdv_signal read_type(lcdv_reader *reader, const lcdv_token *at, bool is_port) {
    lcdv_direction direction = !is_port                          ? LCDV_UNDIRECTED
                               : lcdv_token_is(at, "out buffer") ? LCDV_OUTPUT
                               : lcdv_token_is(at, "inout")      ? LCDV_INOUT
                                                                 : LCDV_INPUT;
    at += lcdv_token_is(at, "in out inout buffer");
    lcdv_signal type = {.width = lcdv_token_is(at, "std_logic std_ulogic bit")};
    if (lcdv_token_is(at, "std_logic_vector std_ulogic_vector bit_vector unsigned signed") &&
        lcdv_token_is(at + 1, "("))
        type = lcdv_range_type(reader, lcdv_inside(at + 1));
    type.direction = direction;
    return type;
}

/* "a, b : out std_logic := '0'", after the word that says what they are. */
static void read_declaration(lcdv_reader *reader, const lcdv_token *kind, lcdv_span text) {
    const lcdv_token *colon = lcdv_token_find(text.from, text.end, ":");
    lcdv_span value = {lcdv_token_find(colon, text.end, ":=") + 1, text.end};
    for (const lcdv_token *name = text.from; name < colon && colon < text.end; name++) {
        bool is_port = lcdv_token_is(kind, "port");
        if (!name->is_word || lcdv_token_is(name, "signal constant"))
            continue;
        if (lcdv_token_is(kind, "generic constant"))
            lcdv_declare_constant(reader, name->text, value, lcdv_token_is(kind, "generic"));
        else
            lcdv_declare(reader, name->text, read_type(reader, colon + 1, is_port))->position =
                is_port ? ++reader->ports : 0;
    }
}

static void read_declarations(lcdv_reader *reader, const lcdv_unit_text *unit) {
    for (const lcdv_token *at = unit->header.from; at < unit->header.end; at += at->span) {
        lcdv_span list = lcdv_token_is(at, "generic port") ? lcdv_inside(at + 1) : (lcdv_span){0};
        for (; list.from < list.end; list.from = lcdv_token_find(list.from, list.end, ";") + 1)
            read_declaration(reader, at, (lcdv_span){list.from, lcdv_token_find(list.from, list.end, ";")});
    }
    for (const lcdv_token *at = unit->body.from; at < unit->body.end; at += at->span)
        if (lcdv_token_is(at, "signal variable constant"))
            read_declaration(reader, at, (lcdv_span){at + 1, lcdv_token_find(at, unit->body.end, ";")});
}

/* Marks the clock of rising_edge(clk) or clk'event, if there is one. */
static bool has_edge(lcdv_reader *reader, lcdv_span condition) {
    for (const lcdv_token *at = condition.from; at < condition.end; at++) {
        bool is_call = lcdv_token_is(at, "rising_edge falling_edge");
        const lcdv_token *tick = at + 1 + (at[1].span > 1 ? at[1].span : 0);
        if (is_call || (at->is_word && lcdv_token_is(tick, "'") && lcdv_token_is(tick + 1, "event"))) {
            lcdv_mark_clock(reader, is_call ? lcdv_inside(at + 1) : (lcdv_span){at, tick});
            return true;
        }
    }
    return false;
}

/* A process that is being read. */
typedef struct process {
    lcdv_reader *reader;
    const lcdv_token *at, *end;
} process;

typedef enum nesting { AT_EDGE, ELSEWHERE } nesting;

static lcdv_effects read_statements(process *p, nesting where);

/* From `if` or `elsif` up to the `end`. */
static lcdv_effects read_if(process *p, nesting where) {
    lcdv_span condition = {p->at + 1, lcdv_token_find(p->at, p->end, "then")};
    bool is_edge = has_edge(p->reader, condition);
    p->at = condition.end + 1;
    lcdv_effects then = read_statements(p, is_edge ? AT_EDGE : ELSEWHERE), otherwise = {0};
    if (p->at < p->end && lcdv_token_is(p->at, "elsif") && p->reader->all->depth < LCDV_DEEPEST) {
        p->reader->all->depth++;
        otherwise = read_if(p, ELSEWHERE);
        p->reader->all->depth--;
    } else if (p->at < p->end && lcdv_token_is(p->at, "else")) {
        p->at++;
        otherwise = read_statements(p, ELSEWHERE);
    }
    if (otherwise.is_clocked && !then.is_clocked && !is_edge)
        lcdv_mark_reset(p->reader, condition, true, true, then.constants);
    else if (where == AT_EDGE)
        lcdv_mark_if_reset(p->reader, condition, then, otherwise, false);
    then.is_clocked |= is_edge;
    lcdv_add_effects(&then, otherwise);
    then.branches = true;
    return then;
}

static lcdv_effects read_assignment(lcdv_reader *reader, lcdv_span text, lcdv_link_kind kind) {
    const lcdv_token *sign = lcdv_token_find(text.from, text.end, "<= :=");
    if (sign == text.end)
        return (lcdv_effects){.others = !lcdv_token_is(text.from, "null report assert")};
    bool is_constant =
        lcdv_read_assignment(reader, (lcdv_span){text.from, sign},
                             (lcdv_span){sign + 1, lcdv_token_find(sign, text.end, "after")}, kind);
    return (lcdv_effects){.constants = is_constant, .others = !is_constant};
}

/* Up to the `elsif`, `else` or `end` that closes them. */
static lcdv_effects read_statements(process *p, nesting where) {
    lcdv_effects effects = {0};
    p->at = ++p->reader->all->depth < LCDV_DEEPEST ? p->at : p->end;
    while (p->at < p->end && !lcdv_token_is(p->at, "elsif else end")) {
        const lcdv_token *at = p->at;
        if (lcdv_token_is(at + 1, ":") || lcdv_token_is(at, "when")) {
            p->at = lcdv_token_find(at, p->end, ": =>") + 1;
            continue;
        }
        if (lcdv_token_is(at, "if")) {
            lcdv_add_effects(&effects, read_if(p, where));
        } else if (lcdv_token_is(at, "case for while loop")) {
            p->at = lcdv_token_find(at, p->end, "is loop") + 1;
            lcdv_add_effects(&effects, read_statements(p, ELSEWHERE));
            effects.branches |= lcdv_token_is(at, "case");
        } else if (lcdv_token_is(at, "wait")) {
            where = has_edge(p->reader, (lcdv_span){at, lcdv_token_find(at, p->end, ";")}) ? AT_EDGE : where;
        } else {
            lcdv_span text = {at, lcdv_token_find(at, p->end, ";")};
            lcdv_add_effects(&effects, read_assignment(p->reader, text, LCDV_LINK_REGISTER));
        }
        p->at = lcdv_token_find(p->at, p->end, ";") + 1;
    }
    p->reader->all->depth--;
    return effects;
}

/* Its statements follow its last `begin`: any before that are of its own procedures. */
static const lcdv_token *read_process(lcdv_reader *reader, const lcdv_token *at, const lcdv_token *end) {
    process p = {reader, end, lcdv_token_find(at + 1, end, "process")};
    for (; at < p.end; at++)
        p.at = lcdv_token_is(at, "begin") ? at + 1 : p.at;
    read_statements(&p, ELSEWHERE);
    return p.end + 1;
}

static lcdv_span map_of(lcdv_span text, const char *kind) {
    const lcdv_token *word = lcdv_token_find(text.from, text.end, kind);
    return word < text.end && lcdv_token_is(word + 1, "map") ? lcdv_inside(word + 2) : (lcdv_span){0};
}

/* "label : entity work.name(architecture) generic map (...) port map (...)" */
static void read_instance(lcdv_reader *reader, lcdv_span text) {
    const lcdv_token *name = text.from;
    for (const lcdv_token *at = name; at < text.end && !lcdv_token_is(at, "generic port"); at += at->span)
        name = at->is_word ? at : name;
    lcdv_read_instance(reader, name, text.from, map_of(text, "generic"), map_of(text, "port"));
}

void lcdv_vhdl_read(lcdv_reader *reader, const lcdv_unit_text *unit) {
    const lcdv_token *end = unit->body.end;
    read_declarations(reader, unit);
    for (const lcdv_token *at = unit->body.from; at < end;) {
        lcdv_span text = {at, lcdv_token_find(at, end, "; begin generate process is")};
        at = text.end + 1;
        if (text.end < end && lcdv_token_is(text.end, "process"))
            at = read_process(reader, text.end, end);
        else if (map_of(text, "port").from)
            read_instance(reader, text);
        else if (lcdv_token_is(text.end, ";") && lcdv_token_find(text.from, text.end, "<=") < text.end)
            read_assignment(reader,
                            (lcdv_span){text.from + (lcdv_token_is(text.from + 1, ":") ? 2 : 0), text.end},
                            LCDV_LINK_WIRE);
    }
}
