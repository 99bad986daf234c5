/* The signals whose names suggest a role, with the wires of a bus gathered into one. */
#ifndef LCDV_PINS_CANDIDATES_H
#define LCDV_PINS_CANDIDATES_H

#include "tb/pins/names.h"

typedef struct lcdv_candidate {
    lcdv_meaning meaning;     /* its direction is the declared one, where there is one */
    bool declared;            /* that direction is a fact */
    const char *path;         /* of its first signal */
    size_t scope_length;      /* the start of the path, up to and with the last dot */
    lcdv_bits bits, leftover; /* D4 to D7; and a D3 beside them, which may be an analyser's unused probe */
} lcdv_candidate;

typedef struct lcdv_candidates {
    lcdv_candidate *items; /* the caller frees it */
    size_t count;
} lcdv_candidates;

lcdv_candidates lcdv_candidates_find(lcdv_signals signals);

/* One signal, whatever its name, with no bits yet. */
lcdv_candidate lcdv_candidate_of(const lcdv_signal *signal);

bool lcdv_same_scope(const lcdv_candidate *a, const lcdv_candidate *b);
bool lcdv_same_family(const lcdv_candidate *a, const lcdv_candidate *b);

#endif
