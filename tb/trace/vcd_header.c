#include "tb/trace/vcd.h"

#include "model/data/text.h"
#include "tb/support/memory.h"

#include <stdlib.h>
#include <strings.h>

enum { FS_PER_PS = 1000, MOST_WIDTH = 1 << 30 };

#define SECOND_FS (LCDV_S * FS_PER_PS)

typedef struct parser {
    lcdv_trace *trace;
    lcdv_tokens *tokens;
    lcdv_vcd_header *header;
    char text[LCDV_LONGEST_PATH + 1]; /* what stands between a keyword and its $end, single-spaced */
    char scope[LCDV_LONGEST_PATH];    /* with a dot after each level */
    size_t scope_ends[LCDV_LONGEST_PATH], depth;
    bool cut;
} parser;

/* What does not fit is dropped: a comment may be of any length, and a name that long is refused later. */
static bool read_to_end(parser *p, lcdv_error *error) {
    size_t length = 0;
    for (lcdv_token word; lcdv_tokens_next(p->tokens, &word, error);) {
        p->text[length] = '\0';
        p->cut = !word.length;
        if (p->cut || lcdv_token_is(word, "$end"))
            return true;
        if (length && length < LCDV_LONGEST_PATH)
            p->text[length++] = ' ';
        size_t kept = word.length < LCDV_LONGEST_PATH - length ? word.length : LCDV_LONGEST_PATH - length;
        memcpy(p->text + length, word.text, kept);
        length += kept;
    }
    return false;
}

static bool take_timescale(parser *p, lcdv_error *error) {
    static const char *const UNITS[] = {"fs", "ps", "ns", "us", "ms", "s"};
    char *unit;
    int64_t tick_fs = strtoll(p->text, &unit, 10);
    if (*unit == '.')
        unit += 1 + strspn(unit + 1, "0");
    for (size_t i = 0; i < LCDV_COUNT(UNITS) && tick_fs > 0 && tick_fs <= 1000 * SECOND_FS; i++) {
        p->header->tick_fs = tick_fs;
        if (strcasecmp(lcdv_trim(unit), UNITS[i]) == 0)
            return true;
        tick_fs = lcdv_scale_down(tick_fs, 1000, 1);
    }
    return p->trace->timescale_ps || lcdv_fail(error, "'%s' is not a timescale such as 1 ns",
                                               lcdv_excerpt_of(p->text, strlen(p->text)).text);
}

static bool take_scope(parser *p, lcdv_error *error) {
    const char *name = strchr(p->text, ' ');
    size_t length = strlen(p->scope);
    if (length + strlen(p->text) + 2 > sizeof p->scope || p->depth == LCDV_COUNT(p->scope_ends))
        return lcdv_fail(error, "a scope's path is longer than the limit of %d bytes", LCDV_LONGEST_PATH);
    p->scope_ends[p->depth++] = length;
    if (name)
        LCDV_ADD(p->scope, "%s.", name + 1);
    return true;
}

static bool take_upscope(parser *p, lcdv_error *error) {
    (void)error;
    if (p->depth)
        p->scope[p->scope_ends[--p->depth]] = '\0';
    return true;
}

static bool has_levels(const char *type) {
    return !strstr(type, "real") && strcmp(type, "string") != 0 && strcmp(type, "event") != 0;
}

static bool take_var(parser *p, lcdv_error *error) {
    char *name = p->text, *after_width = NULL;
    const char *type = strsep(&name, " "), *size = strsep(&name, " "), *code = strsep(&name, " ");
    long width = name ? strtol(size, &after_width, 10) : 0;
    if (!name || *after_width || width < 0 || width > MOST_WIDTH)
        return lcdv_fail(error, "a $var needs a type, a width, an identifier and a name");
    if (!width || !has_levels(type))
        return true;
    char path[2 * LCDV_LONGEST_PATH + 1];
    stpcpy(stpcpy(path, p->scope), name + (*name == '\\' && name[1]));
    if (!lcdv_trace_add_signal(p->trace, path, (uint32_t)width, error))
        return false;
    lcdv_list_add(&p->header->codes, "%s", code);
    p->trace->name_bytes += strlen(code);
    if (strlen(code) > p->header->longest_code)
        p->header->longest_code = strlen(code);
    return true;
}

/* sigrok's "Acquisition with 6/8 channels at 500 kHz". */
static bool take_comment(parser *p, lcdv_error *error) {
    static const char LEAD[] = " channels at ";
    const char *rate = strstr(p->text, "Acquisition with ") ? strstr(p->text, LEAD) : NULL;
    return !rate || lcdv_trace_state_rate(p->trace, rate + strlen(LEAD), error);
}

static bool take_version(parser *p, lcdv_error *error) {
    static const char *const ANALYSERS[] = {"sigrok", "saleae", "kingst", "dsview", "waveforms"};
    (void)error;
    for (size_t i = 0; i < LCDV_COUNT(ANALYSERS); i++)
        p->trace->captured |= strcasestr(p->text, ANALYSERS[i]) != NULL;
    p->header->starts_low |= strcasestr(p->text, "wokwi") != NULL;
    return true;
}

static const struct command {
    const char *keyword;
    bool (*take)(parser *p, lcdv_error *error);
} COMMANDS[] = {
    {"$var", take_var},         {"$scope", take_scope},     {"$upscope", take_upscope},
    {"$comment", take_comment}, {"$version", take_version}, {"$timescale", take_timescale},
};

/* Words outside any command are passed over: a simulator's messages may share the pipe. */
static bool read_commands(parser *p, lcdv_error *error) {
    for (lcdv_token word; lcdv_tokens_next(p->tokens, &word, error);) {
        if (word.length && (*word.text != '$' || lcdv_token_is(word, "$end")))
            continue;
        bool last = lcdv_token_is(word, "$enddefinitions");
        const struct command *command = NULL;
        for (size_t i = 0; i < LCDV_COUNT(COMMANDS); i++)
            command = lcdv_token_is(word, COMMANDS[i].keyword) ? &COMMANDS[i] : command;
        if (!read_to_end(p, error))
            return false;
        if (p->cut)
            return lcdv_fail(error,
                             "the file ends before $enddefinitions: it was cut short, and holds no values");
        if (last || (command && !command->take(p, error)))
            return last;
    }
    return false;
}

static int compare_codes(const void *a, const void *b, void *codes) {
    return strcmp(((char **)codes)[*(const uint32_t *)a], ((char **)codes)[*(const uint32_t *)b]);
}

/* Signals with one identifier are one net. */
static void number_nets(lcdv_trace *trace, char **codes) {
    uint32_t *order = lcdv_allocate(trace->count, sizeof *order), net = 0;
    for (uint32_t i = 0; i < trace->count; i++)
        order[i] = i;
    qsort_r(order, trace->count, sizeof *order, compare_codes, codes);
    for (size_t i = 0; i < trace->count; i++)
        trace->signals[order[i]].net = net += !i || strcmp(codes[order[i]], codes[order[i - 1]]) != 0;
    free(order);
}

/* Wokwi's analyser, known by its probes D0 to D7 where the file has lost its $version. */
static bool has_only_probes(const lcdv_trace *trace) {
    for (size_t i = 0; i < trace->count; i++) {
        const char *name = lcdv_leaf_name(trace->signals[i].name);
        if (name[0] != 'D' || name[1] < '0' || name[1] > '7' || name[2])
            return false;
    }
    return true;
}

static bool settle_timescale(const lcdv_trace *trace, lcdv_vcd_header *header, lcdv_error *error) {
    if (trace->timescale_ps)
        header->tick_fs = trace->timescale_ps * FS_PER_PS;
    else if (!header->tick_fs || header->tick_fs >= SECOND_FS)
        return lcdv_fail(
            error,
            "%s, so its times mean nothing.\nPut `timescale 1ns/1ps in the source, or say what one "
            "step is, as in --timescale 1ns",
            header->tick_fs ? "the timescale is 1s or more, as Icarus writes when the source has none"
                            : "the file has no $timescale");
    return true;
}

bool lcdv_vcd_read_header(lcdv_trace *trace, lcdv_tokens *tokens, lcdv_vcd_header *header,
                          lcdv_error *error) {
    parser p = {.trace = trace, .tokens = tokens, .header = header};
    if (!read_commands(&p, error)) {
        trace->line = lcdv_tokens_line(tokens);
        return false;
    }
    number_nets(trace, header->codes.items);
    header->starts_low |= has_only_probes(trace);
    return settle_timescale(trace, header, error);
}
