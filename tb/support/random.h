/* SplitMix64: the same numbers from the same seed on every machine. */
#ifndef LCDV_SUPPORT_RANDOM_H
#define LCDV_SUPPORT_RANDOM_H

#include <stdbool.h>
#include <stdint.h>

static inline uint64_t lcdv_random(uint64_t *state) {
    uint64_t mixed = *state += UINT64_C(0x9E3779B97F4A7C15);
    mixed = (mixed ^ mixed >> 30) * UINT64_C(0xBF58476D1CE4E5B9);
    mixed = (mixed ^ mixed >> 27) * UINT64_C(0x94D049BB133111EB);
    return mixed ^ mixed >> 31;
}

/* Mixes one timed event into a digest of many. */
static inline void lcdv_digest_add(uint64_t *digest, int64_t time_ps, int64_t value) {
    uint64_t state = *digest ^ (uint64_t)time_ps;
    state = lcdv_random(&state) ^ (uint64_t)value;
    *digest = lcdv_random(&state);
}

/* From 0 to bound - 1. */
static inline unsigned lcdv_random_below(uint64_t *state, unsigned bound) {
    return (unsigned)((lcdv_random(state) >> 32) * bound >> 32);
}

static inline bool lcdv_one_in(uint64_t *state, unsigned odds) {
    return lcdv_random_below(state, odds) == 0;
}

#endif
