/* Random vectors aimed at the corners: the same text from the same seed on every machine. */
#ifndef LCDV_STIMULUS_GENERATE_H
#define LCDV_STIMULUS_GENERATE_H

#include "model/data/module.h"

/* What a user's core can be asked for. */
typedef struct lcdv_core_needs {
    bool characters_only, seven_bits;
    bool data_reads, status_reads;
    bool four_bit, tall_font; /* as its start-up leaves the module */
} lcdv_core_needs;

typedef struct lcdv_stimulus {
    uint64_t seed;
    int64_t ops;               /* how many steps */
    const lcdv_module *module; /* aims at the ends of its rows too; may be NULL */
    bool wild;                 /* also what the datasheets advise against, which draws warnings */

    /* Unless NULL, the vector has only what this core takes, and no resets. It opens with a tour of every
     * instruction in every spelling, each with a request straight after it, and of every byte and address.
     * That takes under LCDV_TOUR_STEPS. It ends with a word on the screen. */
    const lcdv_core_needs *core;
} lcdv_stimulus;

enum { LCDV_TOUR_STEPS = 200 };

void lcdv_generate(FILE *out, const lcdv_stimulus *stimulus);

/* The warnings that a wild vector may draw. A tame one draws none. */
#define LCDV_WILD_WARNINGS                                                                                   \
    (LCDV_RULE_BIT(LCDV_LINE_MODE) | LCDV_RULE_BIT(LCDV_FUNCTION_CHANGE) | LCDV_RULE_BIT(LCDV_BAD_ADDRESS) | \
     LCDV_RULE_BIT(LCDV_STALE_READ) | LCDV_RULE_BIT(LCDV_CGRAM_TEXT) |                                       \
     LCDV_RULE_BIT(LCDV_UNDEFINED_INSTRUCTION))

#endif
