/* Splits text at white space, a block at a time: each block's words are found at once, with no branch a byte.
 */
#ifndef LCDV_TRACE_TOKENS_H
#define LCDV_TRACE_TOKENS_H

#include "tb/trace/input.h"

#include <string.h>

typedef struct lcdv_token {
    const char *text; /* not terminated, and gone with the next block */
    size_t length;    /* 0 at the end of the input */
} lcdv_token;

typedef struct lcdv_tokens {
    lcdv_input *input;
    struct lcdv_bit_places *bit_places;
    uint32_t *edges;    /* word n lies from edges[2n] to edges[2n+1] in input->data */
    size_t count, next; /* of the words in this block */
    size_t scanned;     /* where the bytes that are in none of them yet begin */
    uint64_t lines;     /* before this block */
    bool last_block;
    lcdv_token unended; /* the input's last word, if no white space follows it; it is not among the others */
} lcdv_tokens;

void lcdv_tokens_open(lcdv_tokens *tokens, lcdv_input *input);
void lcdv_tokens_close(lcdv_tokens *tokens);

/* Goes on to the next block, which begins with any words from `next` on. Not after the last block. */
bool lcdv_tokens_refill(lcdv_tokens *tokens, lcdv_error *error);

/* The next word, the unended one included. */
bool lcdv_tokens_next(lcdv_tokens *tokens, lcdv_token *token, lcdv_error *error);

/* The line of the word before `next`, from 1. */
uint64_t lcdv_tokens_line(const lcdv_tokens *tokens);

static inline lcdv_token lcdv_tokens_at(const lcdv_tokens *tokens, size_t index) {
    const uint32_t *edge = &tokens->edges[2 * index];
    return (lcdv_token){tokens->input->data + edge[0], edge[1] - edge[0]};
}

static inline bool lcdv_token_is(lcdv_token token, const char *word) {
    return token.length == strlen(word) && memcmp(token.text, word, token.length) == 0;
}

#endif
