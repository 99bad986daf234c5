/* Verilog or VHDL as a list of tokens. Any text gives one: what is wrong in it is for a simulator to say. */
#ifndef LCDV_SUPPORT_HDL_TOKENS_H
#define LCDV_SUPPORT_HDL_TOKENS_H

#include <stdbool.h>
#include <stddef.h>

typedef struct lcdv_token {
    char text[64];  /* cut if it is longer; VHDL's in lower case; a Verilog name without its backslash */
    const char *at; /* as it was written */
    int length, line;
    bool is_word;
    size_t span; /* 1; of an opening bracket, up to and with the one that closes it */
} lcdv_token;

/* From one token up to, but without, another. */
typedef struct lcdv_span {
    const lcdv_token *from, *end;
} lcdv_span;

/* So many empty tokens lie before and after those of each text, so a reader may look a few either way. */
enum { LCDV_TOKEN_MARGIN = 8 };

/* Starts all zero. The caller frees `items`. */
typedef struct lcdv_tokens {
    lcdv_token *items;
    size_t count;
} lcdv_tokens;

/* Leaves out comments, attributes and compiler directives. The tokens point into `text`. */
void lcdv_tokens_add(lcdv_tokens *tokens, const char *text, bool is_vhdl);

/* All but the outer margins, once a text has been added. */
static inline lcdv_span lcdv_tokens_all(const lcdv_tokens *tokens) {
    return (lcdv_span){tokens->items + LCDV_TOKEN_MARGIN, tokens->items + tokens->count - LCDV_TOKEN_MARGIN};
}

/* Whether a token is one of some, which have spaces between them. */
bool lcdv_token_is(const lcdv_token *token, const char *some);

/* The first such token outside brackets, or `end`. */
const lcdv_token *lcdv_token_find(const lcdv_token *from, const lcdv_token *end, const char *some);

/* What stands between an opening bracket and its closing one; nothing, after any other token. */
static inline lcdv_span lcdv_inside(const lcdv_token *open) {
    return (lcdv_span){open + 1, open + (open->span > 1 ? open->span - 1 : 1)};
}

/* Whether the tokens of `part` stand in a row anywhere in `whole`. */
bool lcdv_tokens_hold(lcdv_span whole, lcdv_span part);

/* Whether this word stands anywhere from `from` up to `end`. */
bool lcdv_tokens_mention(const lcdv_token *from, const lcdv_token *end, const lcdv_token *word);

#endif
