#include "tb/support/hdl_tokens.h"

#include "tb/support/memory.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#define WORD_CHARACTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_$"

static bool starts(const char *text, const char *start) {
    return strncmp(text, start, strlen(start)) == 0;
}

static const char *past(const char *text, const char *end) {
    const char *found = strstr(text, end);
    return found ? found + strlen(end) : text + strlen(text);
}

static bool is_among(const char *word, size_t length, const char *some) {
    for (const char *at = some; length && *at; at += *at == ' ') {
        size_t other = strcspn(at, " ");
        if (other == length && memcmp(at, word, length) == 0)
            return true;
        at += other;
    }
    return false;
}

/* A directive that takes the rest of its line. Any other word after a backtick is a token. */
static bool is_directive(const char *at) {
    return *at == '`' &&
           is_among(at + 1, strspn(at + 1, WORD_CHARACTERS),
                    "line timescale define undef include default_nettype begin_keywords pragma");
}

static const char *directive_end(const char *at) {
    do
        at = past(at, "\n");
    while (*at && (at[-2] == '\\' || (at[-2] == '\r' && at[-3] == '\\')));
    return at;
}

/* Bytes beyond ASCII count as blanks: a no-break space comes with text that was pasted from a web page. */
static const char *skip_blanks(const char *at, bool is_vhdl) {
    for (;;) {
        if (*at && (*at <= ' ' || *at > '~'))
            at++;
        else if (starts(at, is_vhdl ? "--" : "//"))
            at = past(at, "\n");
        else if (is_directive(at))
            at = directive_end(at);
        else if (starts(at, "/*"))
            at = past(at + 2, "*/");
        else if (!is_vhdl && starts(at, "(*") && at[2 + strspn(at + 2, " \t")] != ')')
            at = past(at + 2, "*)");
        else
            return at;
    }
}

/* Of a string, or of an extended name in VHDL. */
static const char *string_end(const char *at, bool is_vhdl) {
    char mark = *at;
    for (at++; *at && *at != mark && *at != '\n'; at++)
        at += !is_vhdl && *at == '\\' && at[1];
    return at + (*at == mark);
}

/* Takes in what follows the width of 4'b01?z, or the base of x"0f". */
static const char *word_end(const char *at, bool is_vhdl) {
    const char *end = at + strspn(at, WORD_CHARACTERS);
    if (is_vhdl)
        return *end == '"' && end == at + 1 ? string_end(end, true) : end;
    if (*end == '\'' && isalnum((unsigned char)end[1]))
        return end + 1 +
               strspn(end + 1, tolower((unsigned char)end[1]) == 'd' ? WORD_CHARACTERS : WORD_CHARACTERS "?");
    return end;
}

/* '1' or '(', but not the start of what follows the name in bit'('1'). */
static bool is_character(const char *at, bool after_word) {
    bool qualifies = after_word && starts(at, "'('") && at[3] && at[4] == '\'';
    return *at == '\'' && at[1] && at[1] != '\n' && at[2] == '\'' && !qualifies;
}

static const char *token_end(const char *at, bool is_vhdl, bool after_word) {
    const char *signs = is_vhdl ? "<= >= => := /= **" : "=== !== == != <= >= && || << >> +: -: **";
    if (*at == '"' || (is_vhdl && *at == '\\'))
        return string_end(at, is_vhdl);
    if (is_vhdl && is_character(at, after_word))
        return at + 3;
    if (*at == '\\')
        return at + strcspn(at, " \t\r\n");
    if (word_end(at + (*at == '`'), is_vhdl) > at)
        return word_end(at + (*at == '`'), is_vhdl);
    size_t length = strnlen(at, 3);
    while (length > 1 && !is_among(at, length, signs))
        length--;
    return at + length;
}

static lcdv_token *add(lcdv_tokens *tokens, const char *at, int line) {
    tokens->items = lcdv_grow(tokens->items, tokens->count, sizeof *tokens->items);
    tokens->items[tokens->count] = (lcdv_token){.at = at, .line = line, .span = 1};
    return &tokens->items[tokens->count++];
}

static void fill(lcdv_token *token, const char *end, bool is_vhdl) {
    const char *from = token->at + (!is_vhdl && *token->at == '\\' && end > token->at + 1);
    token->length = (int)(end - token->at);
    token->is_word = (isalpha((unsigned char)*token->at) || strchr("_\\", *token->at)) && end[-1] != '"';
    for (size_t i = 0; i < sizeof token->text - 1 && from + i < end; i++)
        token->text[i] = (char)(is_vhdl ? tolower((unsigned char)from[i]) : from[i]);
}

static void pair_brackets(lcdv_tokens *tokens, size_t first) {
    size_t *open = lcdv_allocate(tokens->count - first, sizeof *open), depth = 0;
    for (size_t i = first; i < tokens->count; i++) {
        if (lcdv_token_is(&tokens->items[i], "( [ {")) {
            open[depth++] = i;
        } else if (depth && lcdv_token_is(&tokens->items[i], ") ] }")) {
            depth--;
            tokens->items[open[depth]].span = i - open[depth] + 1;
        }
    }
    free(open);
}

void lcdv_tokens_add(lcdv_tokens *tokens, const char *text, bool is_vhdl) {
    size_t first = tokens->count;
    const char *at = text;
    int line = 1;
    for (int i = 0; i < LCDV_TOKEN_MARGIN; i++)
        add(tokens, at, line);
    while (*(at = skip_blanks(at, is_vhdl))) {
        for (; text < at; text++)
            line += *text == '\n';
        lcdv_token *token = add(tokens, at, line);
        at = token_end(at, is_vhdl, token[-1].is_word);
        fill(token, at, is_vhdl);
    }
    for (int i = 0; i < LCDV_TOKEN_MARGIN; i++)
        add(tokens, at, line);
    pair_brackets(tokens, first);
}

bool lcdv_token_is(const lcdv_token *token, const char *some) {
    return strchr(some, *token->text) && is_among(token->text, strlen(token->text), some);
}

const lcdv_token *lcdv_token_find(const lcdv_token *from, const lcdv_token *end, const char *some) {
    while (from < end && !lcdv_token_is(from, some))
        from += from->span;
    return from < end ? from : end;
}

bool lcdv_tokens_hold(lcdv_span whole, lcdv_span part) {
    for (ptrdiff_t length = part.end - part.from; whole.end - whole.from >= length; whole.from++) {
        ptrdiff_t same = 0;
        while (same < length && strcmp(whole.from[same].text, part.from[same].text) == 0)
            same++;
        if (same == length)
            return true;
    }
    return false;
}

bool lcdv_tokens_mention(const lcdv_token *from, const lcdv_token *end, const lcdv_token *word) {
    return lcdv_tokens_hold((lcdv_span){from, end}, (lcdv_span){word, word + 1});
}
