#include "tb/sim/ghdl/mend.h"

#include <stdlib.h>
#include <string.h>

/* Ends a descent into records that hold each other. */
enum { DEEPEST = 8 };

static void drop_text(lcdv_flat *flat, const char *from, const char *to) {
    for (const char *end; from < to; from = end + 1) {
        end = from + strcspn(from, "\n");
        lcdv_flat_edit(flat, from, end < to ? end : to, "%s", "");
    }
}

static void drop(lcdv_flat *flat, const lcdv_token *first, const lcdv_token *last) {
    drop_text(flat, first->at, last->at + last->length);
}

typedef struct value {
    const lcdv_vhdl_units *units;
    const char *level;
    FILE *out;
    bool matters, is_possible;
} value;

static void put_value(value *v, lcdv_vhdl_type type, int depth);

static void put_fields(value *v, const lcdv_token *at, int depth) {
    lcdv_declaration field;
    for (const char *before = "("; lcdv_declaration_next(&at, &field); before = ", ") {
        fprintf(v->out, "%s%.*s => ", before, LCDV_SPELLING(field.name));
        put_value(v, lcdv_vhdl_type_of(v->units, field.type.from), depth + 1);
    }
    fputc(')', v->out);
}

static void put_integer(value *v, const lcdv_token *range) {
    const lcdv_token *direction = range ? lcdv_vhdl_find(range, "to|downto|;") : NULL;
    v->matters |= !range;
    if (!range)
        fputs(LCDV_BENCH "START_INTEGER", v->out);
    else if (lcdv_token_is(range, "natural positive"))
        fprintf(v->out, "%s'left", range->text);
    else if (lcdv_token_is(direction, "to downto"))
        lcdv_span_write((lcdv_span){range, direction}, v->out);
    else
        v->is_possible = false;
}

static void put_value(value *v, lcdv_vhdl_type type, int depth) {
    static const char *const DEFAULTS[LCDV_OTHER_TYPE + 1] = {
        [LCDV_BIT] = "'0'", [LCDV_BOOLEAN] = "false", [LCDV_CHARACTER] = "nul"};
    const char *plain = type.scalar == LCDV_STD_LOGIC ? v->level : DEFAULTS[type.scalar];
    v->matters |= type.scalar == LCDV_STD_LOGIC;
    v->is_possible &= !type.is_open;
    for (int i = 0; i < type.dimensions; i++)
        fputs("(others => ", v->out);
    if (plain)
        fputs(plain, v->out);
    else if (type.scalar == LCDV_ENUMERATION)
        fprintf(v->out, "%.*s", LCDV_SPELLING(type.first));
    else if (type.scalar == LCDV_INTEGER)
        put_integer(v, type.first);
    else if (type.scalar == LCDV_RECORD && depth < DEEPEST)
        put_fields(v, type.first, depth);
    else
        v->is_possible = false;
    for (int i = 0; i < type.dimensions; i++)
        fputc(')', v->out);
}

lcdv_path lcdv_vhdl_initial_value(const lcdv_vhdl_units *units, lcdv_vhdl_type type, const char *level) {
    lcdv_path made = {""};
    value v = {units, level, fmemopen(made.text, sizeof made.text, "w"), false, true};
    fputs(" := ", v.out);
    put_value(&v, type, 0);
    bool fits = ftell(v.out) < (long)sizeof made.text - 1;
    fclose(v.out);
    return v.matters && v.is_possible && fits ? made : (lcdv_path){""};
}

/* An inout that nothing drives would put U on the bus, where a pad leaves it alone. */
static void give_initial_value(const lcdv_mending *m, const lcdv_declaration *declared, lcdv_flat *flat) {
    const char *end = declared->value.end->at;
    if (declared->value.from == declared->value.end && lcdv_token_is(declared->name + 1, ":"))
        lcdv_flat_edit(flat, end, end, "%s",
                       lcdv_vhdl_initial_value(m->units, lcdv_vhdl_type_of(m->units, declared->type.from),
                                               declared->direction == LCDV_INOUT ? LCDV_BENCH "RELEASED"
                                                                                 : LCDV_BENCH "START")
                           .text);
}

static void give_initial_values(const lcdv_mending *m, const lcdv_vhdl_unit *unit, lcdv_flat *flat) {
    lcdv_declaration declared;
    const lcdv_token *next = unit->kind == LCDV_ENTITY ? lcdv_vhdl_clause(unit->name, "port") : NULL;
    while (lcdv_declaration_next(&next, &declared))
        if (declared.direction != LCDV_INPUT)
            give_initial_value(m, &declared, flat);
    for (const lcdv_token *at = unit->start; at < unit->tokens.end; at += at->span) {
        for (next = lcdv_vhdl_match(at, "signal|variable *") ? at : NULL;
             lcdv_declaration_next(&next, &declared);) {
            give_initial_value(m, &declared, flat);
            next = lcdv_token_is(declared.name + 1, ",") ? next : NULL;
        }
    }
}

static bool reads_attribute(const lcdv_vhdl_unit *unit, const lcdv_token *name) {
    for (const lcdv_token *at = unit->start; at < unit->tokens.end; at++)
        if (lcdv_same_word(at, name) && lcdv_token_is(at - 1, "'"))
            return true;
    return false;
}

static bool declares(const lcdv_token *at, const lcdv_token *name, lcdv_direction unless) {
    lcdv_declaration declared;
    while (lcdv_declaration_next(&at, &declared))
        if (lcdv_same_word(declared.name, name))
            return declared.direction != unless;
    return false;
}

static bool is_signal(const lcdv_mending *m, const lcdv_vhdl_unit *architecture, const lcdv_token *name) {
    const lcdv_token *begin = lcdv_vhdl_begin(architecture->start);
    for (const lcdv_token *at = architecture->start; at < begin; at += at->span)
        if (lcdv_token_is(at, "signal") && lcdv_tokens_mention(at, lcdv_vhdl_find(at, ":"), name))
            return true;
    const lcdv_vhdl_unit *entity = lcdv_vhdl_unit_named(m->units, LCDV_ENTITY, architecture->name);
    return declares(lcdv_vhdl_clause(entity->name, "port"), name, LCDV_OUTPUT);
}

/* It has no clock, and keeps nothing in a variable or in a signal that it reads back. */
static bool is_combinational(lcdv_span list, lcdv_span body) {
    for (const lcdv_token *at = list.from; at < list.end; at++)
        if (lcdv_token_is(at, "all") || strstr(at->text, "clk") || strstr(at->text, "clock"))
            return false;
    for (const lcdv_token *at = body.from; at < body.end; at++) {
        if (lcdv_token_is(at, "rising_edge falling_edge event stable"))
            return false;
        if (!lcdv_vhdl_is_target(at))
            continue;
        bool is_variable = lcdv_token_is(lcdv_vhdl_past_name(at), ":=");
        const lcdv_token *end = is_variable ? lcdv_vhdl_find(at, ";") : body.end;
        for (const lcdv_token *use = is_variable ? at : body.from; use < end; use++)
            if (lcdv_same_word(use, at) && !lcdv_vhdl_is_target(use))
                return false;
    }
    return true;
}

/* Synthesis ignores the list, so a signal that it lacks acts at once on the board. */
static void complete_sensitivity(const lcdv_mending *m, const lcdv_vhdl_unit *unit, const lcdv_token *process,
                                 lcdv_flat *flat) {
    lcdv_span list = lcdv_inside(process + 1);
    const lcdv_token *begin = lcdv_vhdl_begin(list.end + 1);
    lcdv_span body = {begin, lcdv_vhdl_find(begin, "end process")};
    char added[LCDV_NOTE_SIZE] = "";
    if (!is_combinational(list, body))
        return;
    for (const lcdv_token *at = body.from; at < body.end; at++) {
        if (at->is_word && !lcdv_vhdl_is_target(at) && !lcdv_token_is(at - 1, ". '") &&
            !lcdv_tokens_mention(process, at, at) && is_signal(m, unit, at)) {
            lcdv_flat_edit(flat, list.end->at, list.end->at, ", %.*s", LCDV_SPELLING(at));
            LCDV_ADD(added, "%s%.*s", *added ? ", " : "", LCDV_SPELLING(at));
        }
    }
    if (*added)
        lcdv_note(m->notes, "%s:%d: the sensitivity list was completed, as in synthesis, with %s.",
                  lcdv_vhdl_path(m->units, unit), process->line, added);
}

/* The last token of "after 1 ns"; NULL where the waveform goes on, and cannot do without it. */
static const lcdv_token *end_of_after(const lcdv_token *after) {
    const lcdv_token *end = lcdv_vhdl_find(after, ";|,|when");
    const lcdv_token *start = after;
    while (start->length && !lcdv_token_is(start, ", ; <= else"))
        start--;
    return lcdv_token_is(end, ",") || lcdv_token_is(start, ",") ? NULL : end - 1;
}

void lcdv_vhdl_mend(const lcdv_mending *m, const lcdv_vhdl_unit *unit, lcdv_flat *flat) {
    drop_text(flat, flat->text, unit->tokens.from->at);
    drop_text(flat, unit->tokens.end->at, flat->text + strlen(flat->text));
    give_initial_values(m, unit, flat);
    for (const lcdv_token *at = unit->tokens.from; at < unit->tokens.end; at++) {
        /* Attributes are for synthesis tools, which take them where the language does not. */
        if (lcdv_vhdl_uses_absent_package(m->units, at) ||
            (lcdv_vhdl_match(at, "attribute * of") && !reads_attribute(unit, at + 1)))
            drop(flat, at, lcdv_vhdl_find(at, ";"));
        else if (m->drops_afters && lcdv_token_is(at, "after") && end_of_after(at))
            drop(flat, at, end_of_after(at));
        else if (unit->kind == LCDV_ARCHITECTURE && lcdv_vhdl_match(at, "process ("))
            complete_sensitivity(m, unit, at, flat);
    }
}

static bool is_tiny(const lcdv_token *after) {
    const lcdv_token *unit = end_of_after(after);
    char *end = NULL;
    double count = strtod(after[1].at, &end);
    return unit && end + strspn(end, " ") == unit->at &&
           count <= (lcdv_token_is(unit, "ns")   ? 1
                     : lcdv_token_is(unit, "ps") ? 1000
                                                 : 0);
}

lcdv_vhdl_delays lcdv_vhdl_delays_of(const lcdv_vhdl_units *units) {
    lcdv_vhdl_delays delays = {0};
    LCDV_EACH_UNIT(unit, units) {
        for (const lcdv_token *at = unit->start; unit->is_needed && at < unit->tokens.end; at++) {
            bool is_after = lcdv_token_is(at, "after");
            delays.has_afters |= is_after;
            delays.has_long_afters |= is_after && !is_tiny(at);
            delays.has_waits |=
                (is_after && !end_of_after(at)) ||
                (lcdv_token_is(at, "wait") && lcdv_token_is(lcdv_vhdl_find(at, "for|;"), "for"));
        }
    }
    return delays;
}
