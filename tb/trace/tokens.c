#include "tb/trace/tokens.h"

#include "tb/support/memory.h"

#include <stdlib.h>
#ifdef __SSE2__
#include <emmintrin.h>
#endif

enum { STRIDE = 64, LANES = 16, EDGES_AT_ONCE = 8 };

typedef uint8_t lanes __attribute__((vector_size(LANES)));

static lanes load(const char *bytes) {
    lanes loaded;
    memcpy(&loaded, bytes, sizeof loaded);
    return loaded;
}

/* A bit for each of 16 bytes that is part of a word. */
static uint64_t ink(const char *bytes) {
    lanes inked = (lanes)(load(bytes) > ' ');
#ifdef __SSE2__
    return (uint64_t)_mm_movemask_epi8((__m128i)inked);
#else
    uint64_t mask = 0;
    for (int i = 0; i < LANES; i++)
        mask |= (uint64_t)(inked[i] & 1) << i;
    return mask;
#endif
}

static uint64_t count_lines(const char *text, size_t size) {
    uint64_t count = 0;
    size_t at = 0;
    while (size - at >= LANES) {
        lanes sums = {0};
        for (int round = 0; round < UINT8_MAX && size - at >= LANES; round++, at += LANES)
            sums -= (lanes)(load(text + at) == '\n');
        for (int i = 0; i < LANES; i++)
            count += sums[i];
    }
    for (; at < size; at++)
        count += text[at] == '\n';
    return count;
}

static size_t count_ones(uint64_t bits) {
    bits -= bits >> 1 & UINT64_C(0x5555555555555555);
    bits = (bits & UINT64_C(0x3333333333333333)) + (bits >> 2 & UINT64_C(0x3333333333333333));
    return ((bits + (bits >> 4)) & UINT64_C(0x0F0F0F0F0F0F0F0F)) * UINT64_C(0x0101010101010101) >> 56;
}

/* Writes where words begin and end, and some rubbish after that. Returns the end of the good part. */
static uint32_t *find_edges(const char *text, size_t size, uint32_t *edges) {
    uint64_t carry = 0;
    for (uint32_t at = 0; at <= size; at += STRIDE) {
        const char *bytes = text + at;
        uint64_t inked = ink(bytes) | ink(bytes + 16) << 16 | ink(bytes + 32) << 32 | ink(bytes + 48) << 48;
        uint64_t changes = inked ^ (inked << 1 | carry);
        carry = inked >> 63;
        uint32_t *end = edges + count_ones(changes);
        for (; edges < end; edges += EDGES_AT_ONCE) {
#pragma GCC unroll 8
            for (int i = 0; i < EDGES_AT_ONCE; i++, changes &= changes - 1)
                edges[i] = at + (uint32_t)__builtin_ctzll(changes | UINT64_C(1) << 63);
        }
        edges = end;
    }
    return edges;
}

static void scan(lcdv_tokens *tokens) {
    lcdv_input *input = tokens->input;
    memset(input->data + input->size, ' ', LCDV_INPUT_SLACK);
    tokens->count = (size_t)(find_edges(input->data, input->size, tokens->edges) - tokens->edges) / 2;
    tokens->next = 0;
    tokens->scanned = input->size;
    tokens->last_block = input->at_end;
    if (tokens->count && tokens->edges[2 * tokens->count - 1] == input->size) {
        tokens->scanned = tokens->edges[2 * --tokens->count];
        if (tokens->last_block)
            tokens->unended = lcdv_tokens_at(tokens, tokens->count);
    }
}

void lcdv_tokens_open(lcdv_tokens *tokens, lcdv_input *input) {
    *tokens = (lcdv_tokens){.input = input, .edges = lcdv_allocate(LCDV_INPUT_ROOM, sizeof *tokens->edges)};
    scan(tokens);
}

void lcdv_tokens_close(lcdv_tokens *tokens) {
    free(tokens->edges);
    tokens->edges = NULL;
}

bool lcdv_tokens_refill(lcdv_tokens *tokens, lcdv_error *error) {
    size_t used = tokens->next < tokens->count ? tokens->edges[2 * tokens->next] : tokens->scanned;
    tokens->lines += count_lines(tokens->input->data, used);
    tokens->count = tokens->next = 0;
    if (!lcdv_input_more(tokens->input, used, error))
        return false;
    scan(tokens);
    return true;
}

bool lcdv_tokens_next(lcdv_tokens *tokens, lcdv_token *token, lcdv_error *error) {
    while (tokens->next == tokens->count && !tokens->last_block)
        if (!lcdv_tokens_refill(tokens, error))
            return false;
    if (tokens->next < tokens->count) {
        *token = lcdv_tokens_at(tokens, tokens->next++);
    } else {
        *token = tokens->unended;
        tokens->unended.length = 0;
    }
    return true;
}

uint64_t lcdv_tokens_line(const lcdv_tokens *tokens) {
    return 1 + tokens->lines +
           count_lines(tokens->input->data, tokens->next ? tokens->edges[2 * tokens->next - 2] : 0);
}
