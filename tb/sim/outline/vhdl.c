#include "tb/pins/bits.h"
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
    const lcdv_outline_name *subtype = lcdv_find_name(reader, at->text);
    type = subtype ? subtype->signal : type;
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

/* "name is std_logic_vector(7 downto 0)" */
static void read_subtype(lcdv_reader *reader, const lcdv_token *name) {
    lcdv_declare(reader, name->text, read_type(reader, name + 2, false))->is_constant = true;
}

/* "name : type is target", or with no type. */
static void read_alias(lcdv_reader *reader, lcdv_span text) {
    lcdv_span name = {text.from, text.from + 1},
              target = {lcdv_token_find(text.from, text.end, "is") + 1, text.end};
    lcdv_declare(reader, name.from->text,
                 lcdv_token_is(name.end, ":") ? read_type(reader, name.end + 1, false)
                                              : (lcdv_signal){.width = lcdv_evaluate(reader, target).width});
    lcdv_read_assignment(reader, name, target, LCDV_LINK_WIRE);
    lcdv_read_assignment(reader, target, name, LCDV_LINK_WIRE);
}

static void read_declarations(lcdv_reader *reader, const lcdv_unit_text *unit) {
    for (const lcdv_token *at = unit->header.from; at < unit->header.end; at += at->span) {
        lcdv_span list = lcdv_token_is(at, "generic port") ? lcdv_inside(at + 1) : (lcdv_span){0};
        for (; list.from < list.end; list.from = lcdv_token_find(list.from, list.end, ";") + 1)
            read_declaration(reader, at, (lcdv_span){list.from, lcdv_token_find(list.from, list.end, ";")});
    }
    for (const lcdv_token *at = unit->body.from; at < unit->body.end; at += at->span) {
        if (lcdv_token_is(at, "signal variable constant"))
            read_declaration(reader, at, (lcdv_span){at + 1, lcdv_token_find(at, unit->body.end, ";")});
        else if (lcdv_token_is(at, "subtype"))
            read_subtype(reader, at + 1);
        else if (lcdv_token_is(at, "alias"))
            read_alias(reader, (lcdv_span){at + 1, lcdv_token_find(at, unit->body.end, ";")});
    }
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

/* "name <= (6 => a, 3 downto 0 => b)" */
static void read_aggregate(lcdv_reader *reader, const lcdv_token *name, lcdv_span list, lcdv_link_kind kind) {
    for (const lcdv_token *end; list.from < list.end; list.from = end + 1) {
        end = lcdv_token_find(list.from, list.end, ",");
        const lcdv_token *arrow = lcdv_token_find(list.from, end, "=>");
        lcdv_value from = lcdv_evaluate(reader, (lcdv_span){arrow + 1, end});
        lcdv_value to = lcdv_select(reader, name, (lcdv_span){list.from, arrow});
        lcdv_link_values(reader->all->outline, &from, &to, kind);
    }
}

static lcdv_effects read_assignment(lcdv_reader *reader, lcdv_span text, lcdv_link_kind kind) {
    const lcdv_token *sign = lcdv_token_find(text.from, text.end, "<= :=");
    if (sign == text.end)
        return (lcdv_effects){.others = !lcdv_token_is(text.from, "null report assert")};
    if (sign == text.from + 1 && sign + 1 + sign[1].span == text.end)
        read_aggregate(reader, text.from, lcdv_inside(sign + 1), kind);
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

static void read_items(lcdv_reader *reader, lcdv_span items);

/* `head` is "label : for i in 0 to 3". */
static const lcdv_token *read_loop(lcdv_reader *reader, lcdv_span head, const lcdv_token *end) {
    const lcdv_token *last = head.end;
    for (int depth = 1; depth && (last = lcdv_token_find(last + 1, end, "generate")) < end;)
        depth += lcdv_token_is(last - 1, "end") ? -1 : 1;
    lcdv_signal range = lcdv_range_type(reader, (lcdv_span){head.from + 5, head.end});
    for (uint32_t round = 0; round < range.width; round++) {
        lcdv_set_number(reader, head.from[3].text, lcdv_signal_index(&range, round));
        read_items(reader, (lcdv_span){head.end + 1, last});
    }
    return last + 1;
}

static void read_items(lcdv_reader *reader, lcdv_span items) {
    const lcdv_token *at = items.from, *end = items.end;
    reader->all->work += (uint64_t)(end > at ? end - at : 0);
    reader->all->depth++;
    while (at < end && reader->all->depth < LCDV_DEEPEST && !lcdv_is_spent(reader->all)) {
        lcdv_span text = {at, lcdv_token_find(at, end, "; begin generate process is")};
        at = text.end + 1;
        if (text.end < end && lcdv_token_is(text.end, "process"))
            at = read_process(reader, text.end, end);
        else if (lcdv_token_is(text.end, "generate") && lcdv_token_is(text.from + 2, "for"))
            at = read_loop(reader, text, end);
        else if (map_of(text, "port").from)
            read_instance(reader, text);
        else if (lcdv_token_is(text.end, ";") && lcdv_token_find(text.from, text.end, "<=") < text.end)
            read_assignment(reader,
                            (lcdv_span){text.from + (lcdv_token_is(text.from + 1, ":") ? 2 : 0), text.end},
                            LCDV_LINK_WIRE);
    }
    reader->all->depth--;
}

void lcdv_vhdl_read(lcdv_reader *reader, const lcdv_unit_text *unit) {
    read_declarations(reader, unit);
    read_items(reader, unit->body);
}

static void read_fields(lcdv_reader *packages, const lcdv_token *record) {
    const lcdv_token *end = lcdv_token_find(record, packages->all->end, "end");
    packages->declares_fields = true;
    for (const lcdv_token *at = record + 1; at < end; at = lcdv_token_find(at, end, ";") + 1)
        read_declaration(packages, record, (lcdv_span){at, lcdv_token_find(at, end, ";")});
    packages->declares_fields = false;
}

void lcdv_vhdl_find_units(lcdv_reader *reader) {
    lcdv_reading *all = reader->all;
    for (const lcdv_token *at = all->first; at < all->end; at++) {
        if (starts_unit(at) && lcdv_token_is(at, "entity"))
            lcdv_add_unit(all, (lcdv_unit_text){at + 1, {at + 2, unit_end(at, all->end)}, {at, at}});
        if (starts_unit(at) && lcdv_token_is(at, "package") && !lcdv_token_is(at + 1, "body"))
            read_declarations(reader, &(lcdv_unit_text){at + 1, {at, at}, {at, unit_end(at, all->end)}});
    }
    for (const lcdv_token *at = all->first; at < all->end; at++) {
        lcdv_unit_text *unit =
            starts_unit(at) && lcdv_token_is(at, "architecture") ? lcdv_find_unit(all, at[3].text) : NULL;
        if (unit)
            unit->body = (lcdv_span){at + 4, unit_end(at, all->end)};
        if (lcdv_token_is(at, "record") && lcdv_token_is(at - 1, "is"))
            read_fields(reader, at);
    }
}
