/* Follows the bits of an expression through slices, concatenations and simple gates, and works out the
 * numbers that ranges are made of. */
#include "tb/pins/bits.h"
#include "tb/sim/outline/reader.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

static lcdv_value number(int64_t value, uint32_t width) {
    return (lcdv_value){.width = width <= LCDV_WIDEST ? width : 0,
                        .is_constant = true,
                        .has_number = llabs(value) <= INT32_MAX,
                        .number = value};
}

/* 12, 4'b0010, '1', "0010" or x"2". */
static lcdv_value literal(const char *text, bool is_vhdl) {
    const char *mark = strchr(text, is_vhdl ? '"' : '\'');
    char *end;
    if (is_vhdl && *text == '\'')
        return text[1] == '0' || text[1] == '1' ? number(text[1] - '0', 1)
                                                : (lcdv_value){.width = 1, .is_constant = true};
    if (is_vhdl && mark)
        return (lcdv_value){.width = (uint32_t)strcspn(mark + 1, "\"") * (*text == 'x' ? 4 : 1) % LCDV_WIDEST,
                            .is_constant = true};
    int base = !mark ? 10 : tolower(mark[1]) == 'b' ? 2 : tolower(mark[1]) == 'h' ? 16 : 10;
    const char *digits = !mark ? text : mark + 1 + (isalpha((unsigned char)mark[1]) != 0);
    lcdv_value value = number(strtoll(digits, &end, base), mark ? (uint32_t)strtoul(text, NULL, 10) : 0);
    value.has_number &= end > digits && !*end;
    return value;
}

static lcdv_value unfollowed(const lcdv_reader *reader, lcdv_span text) {
    lcdv_value value = {.is_constant = true};
    for (const lcdv_token *at = text.from; at < text.end && value.is_constant; at++) {
        const lcdv_outline_name *name = at->is_word ? lcdv_find_name(reader, at->text) : NULL;
        value.is_constant = !name || name->is_constant;
    }
    return value;
}

static lcdv_value gate(lcdv_reader *reader, const lcdv_value *a, const lcdv_value *b, lcdv_link_kind kind) {
    lcdv_value value = {.width = a->width > b->width ? a->width : b->width,
                        .is_constant = a->is_constant && b->is_constant};
    for (uint32_t bit = 0; bit < value.width; bit++) {
        value.bits[bit] = a->bits[bit] || b->bits[bit] ? lcdv_add_bit(reader->all->outline) : 0;
        lcdv_add_link(reader->all->outline, a->bits[bit], value.bits[bit], kind);
        lcdv_add_link(reader->all->outline, b->bits[bit], value.bits[bit], kind);
    }
    return value;
}

static lcdv_value inverse(lcdv_reader *reader, const lcdv_value *value) {
    return gate(reader, value, &(lcdv_value){.is_constant = true}, LCDV_LINK_INVERTER);
}

/* The bit that is 1 where `value` equals `level`; or, if `differs`, where it does not. */
static lcdv_value compared(lcdv_reader *reader, const lcdv_value *value, const lcdv_value *level,
                           bool differs) {
    if (value->width != 1 || !level->has_number)
        return (lcdv_value){.width = 1, .is_constant = value->is_constant && level->is_constant};
    return (level->number != 0) != differs ? *value : inverse(reader, value);
}

static lcdv_value choice(lcdv_reader *reader, lcdv_span condition, lcdv_span then, lcdv_span otherwise) {
    lcdv_value by = lcdv_evaluate(reader, condition);
    lcdv_value a = lcdv_evaluate(reader, then), b = lcdv_evaluate(reader, otherwise);
    if (by.has_number)
        return by.number ? a : b;
    if (a.has_number && b.has_number && a.number + b.number == 1 && a.number * b.number == 0)
        return compared(reader, &by, &a, false);
    lcdv_value value = gate(reader, &a, &b, LCDV_LINK_CHOICE);
    value.is_constant &= by.is_constant;
    return value;
}

/* Puts `left` before `value`. Left of a part of unknown width, no bit's place is known. */
static void prepend(lcdv_value *value, const lcdv_value *left, bool *is_lost) {
    *is_lost |= !left->width || value->width + left->width > LCDV_WIDEST;
    value->is_constant &= left->is_constant;
    for (uint32_t bit = 0; !*is_lost && bit < left->width; bit++)
        value->bits[value->width++] = left->bits[bit];
}

static lcdv_value concatenation(lcdv_reader *reader, lcdv_span list, const char *separator) {
    const lcdv_token *starts[LCDV_WIDEST + 1] = {list.from};
    lcdv_value value = {.is_constant = true};
    size_t count = 0;
    bool is_lost = false;
    for (; starts[count] <= list.end; count++) {
        if (count == LCDV_WIDEST)
            return unfollowed(reader, list);
        starts[count + 1] = lcdv_token_find(starts[count], list.end, separator) + 1;
    }
    while (count--) {
        lcdv_value part = lcdv_evaluate(reader, (lcdv_span){starts[count], starts[count + 1] - 1});
        prepend(&value, &part, &is_lost);
    }
    if (is_lost && value.width) /* so that a concatenation around this one knows no place beyond it either */
        value.width = LCDV_WIDEST;
    return value;
}

static lcdv_value braces(lcdv_reader *reader, lcdv_span list) {
    const lcdv_token *inner = lcdv_token_find(list.from, list.end, "{ ,");
    if (inner == list.from || !lcdv_token_is(inner, "{"))
        return concatenation(reader, list, ",");
    lcdv_value times = lcdv_evaluate(reader, (lcdv_span){list.from, inner});
    lcdv_value part = lcdv_evaluate(reader, (lcdv_span){inner, list.end}),
               value = {.is_constant = part.is_constant};
    bool is_lost = false;
    for (int64_t i = 0; times.has_number && i < times.number && !is_lost; i++)
        prepend(&value, &part, &is_lost);
    return value;
}

lcdv_value lcdv_select(lcdv_reader *reader, const lcdv_token *word, lcdv_span range) {
    const lcdv_outline_name *found = lcdv_find_name(reader, word->text),
                            name = found ? *found : (lcdv_outline_name){0};
    const lcdv_signal *signal = &name.signal;
    lcdv_signal part = range.from ? lcdv_range_type(reader, range) : *signal;
    lcdv_value value = {.width = part.width};
    for (uint32_t bit = 0; bit < part.width; bit++) {
        int64_t index = lcdv_signal_index(&part, bit), place = llabs(index - lcdv_signal_index(signal, 0));
        if (place < signal->width && lcdv_signal_index(signal, (uint32_t)place) == index)
            value.bits[bit] = name.first_bit + (uint32_t)place;
    }
    value.width = signal->width ? value.width : 0;
    return value;
}

static lcdv_value primary(lcdv_reader *reader, lcdv_span text) {
    const lcdv_token *at = text.from;
    const lcdv_outline_name *name = at->is_word ? lcdv_find_name(reader, at->text) : NULL;
    bool alone = at + at->span == text.end, sliced = at[1].span > 1 && at + 1 + at[1].span == text.end;
    if (lcdv_token_is(at, reader->all->is_vhdl ? "not" : "! ~")) {
        lcdv_value value = lcdv_evaluate(reader, (lcdv_span){at + 1, text.end});
        return *at->text == '!'
                   ? compared(reader, &value, &(lcdv_value){.is_constant = true, .has_number = true}, false)
                   : inverse(reader, &value);
    }
    lcdv_value field = lcdv_token_is(at + 1, ".") ? lcdv_evaluate_field(reader, text) : (lcdv_value){0};
    if (field.width)
        return field;
    if (alone && at->span > 1 && reader->all->is_vhdl && lcdv_token_find(at + 1, text.end, ",") < text.end)
        return concatenation(reader, lcdv_inside(at), ",");
    if (alone && at->span > 1)
        return *at->text == '{' ? braces(reader, lcdv_inside(at)) : lcdv_evaluate(reader, lcdv_inside(at));
    if (alone && name && name->has_number)
        return number(name->number, 0);
    if ((alone || sliced) && name && !name->is_constant)
        return lcdv_select(reader, at, sliced ? lcdv_inside(at + 1) : (lcdv_span){0});
    if (sliced && lcdv_token_is(at, "std_logic_vector std_ulogic_vector unsigned signed to_x01 to_bit "
                                    "to_stdulogic to_stdlogicvector"))
        return lcdv_evaluate(reader, lcdv_inside(at + 1));
    return alone && !at->is_word ? literal(at->text, reader->all->is_vhdl) : unfollowed(reader, text);
}

static lcdv_value arithmetic(const lcdv_token *sign, const lcdv_value *a, const lcdv_value *b) {
    if (a->has_number && b->has_number && lcdv_token_is(sign, "< > <= >="))
        return number(a->number == b->number ? sign->text[1] == '='
                                             : (a->number < b->number) == (*sign->text == '<'),
                      1);
    if (a->has_number && b->has_number && b->number && lcdv_token_is(sign, "/"))
        return number(a->number / b->number, 0);
    if (!a->has_number || !b->has_number || !lcdv_token_is(sign, "+ - *"))
        return (lcdv_value){.is_constant = a->is_constant && b->is_constant};
    return number(*sign->text == '*' ? a->number * b->number
                                     : a->number + (*sign->text == '+' ? b->number : -b->number),
                  0);
}

static lcdv_value binary(lcdv_reader *reader, lcdv_span text, const lcdv_token *sign) {
    if (reader->all->is_vhdl && lcdv_token_is(sign, "&"))
        return concatenation(reader, text, "&");
    lcdv_value a = lcdv_evaluate(reader, (lcdv_span){text.from, sign});
    lcdv_value b = lcdv_evaluate(reader, (lcdv_span){sign + 1, text.end});
    if (lcdv_token_is(sign, "|| | or && & and"))
        return gate(reader, &a, &b, lcdv_token_is(sign, "|| | or") ? LCDV_LINK_OR : LCDV_LINK_AND);
    bool differs = lcdv_token_is(sign, "!= !== /=");
    if (!differs && !lcdv_token_is(sign, "== === ="))
        return arithmetic(sign, &a, &b);
    if (a.has_number && b.has_number)
        return number((a.number == b.number) != differs, 1);
    return a.has_number ? compared(reader, &b, &a, differs) : compared(reader, &a, &b, differs);
}

/* The last operator of the loosest kind that has an operand before it, or NULL. */
static const lcdv_token *loosest(lcdv_span text, bool is_vhdl) {
    static const char *const VERILOG[] = {
        "||", "&&", "|", "^", "&", "== != === !==", "< > <= >= << >>", "+ -", "* / % **", NULL};
    static const char *const VHDL[] = {
        "or and xor nor nand", "= /= < > <= >=", "&", "+ -", "* / mod **", NULL};
    for (const char *const *signs = is_vhdl ? VHDL : VERILOG; *signs; signs++) {
        const lcdv_token *found = NULL;
        for (const lcdv_token *at = text.from + text.from->span; at < text.end; at += at->span)
            if (lcdv_token_is(at, *signs) && !lcdv_token_is(at - 1, "! ~ && || == != + - *"))
                found = at;
        if (found)
            return found;
    }
    return NULL;
}

static lcdv_value evaluate(lcdv_reader *reader, lcdv_span text) {
    bool is_vhdl = reader->all->is_vhdl;
    const lcdv_token *first = lcdv_token_find(text.from, text.end, is_vhdl ? "when" : "?");
    const lcdv_token *second = lcdv_token_find(first, text.end, is_vhdl ? "else" : ":");
    if (second < text.end) {
        lcdv_span before = {text.from, first}, between = {first + 1, second}, after = {second + 1, text.end};
        return is_vhdl ? choice(reader, between, before, after) : choice(reader, before, between, after);
    }
    const lcdv_token *sign = loosest(text, is_vhdl);
    return first < text.end ? unfollowed(reader, text)
           : sign           ? binary(reader, text, sign)
                            : primary(reader, text);
}

lcdv_value lcdv_evaluate(lcdv_reader *reader, lcdv_span text) {
    lcdv_reading *all = reader->all;
    if (text.from >= text.end || all->depth >= LCDV_DEEPEST || lcdv_is_spent(all))
        return (lcdv_value){0};
    all->work += (uint64_t)(text.end - text.from);
    all->depth++;
    lcdv_value value = evaluate(reader, text);
    all->depth--;
    return value;
}
