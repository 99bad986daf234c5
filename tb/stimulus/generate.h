/* Random vectors aimed at the corners: the same text from the same seed on every machine. */
#ifndef LCDV_STIMULUS_GENERATE_H
#define LCDV_STIMULUS_GENERATE_H

#include "model/data/module.h"

typedef struct lcdv_stimulus {
    uint64_t seed;
    int64_t ops;               /* how many steps */
    const lcdv_module *module; /* aims at the ends of its rows too; may be NULL */
    bool wild;                 /* also what the datasheets advise against, which draws warnings */
} lcdv_stimulus;

void lcdv_generate(FILE *out, const lcdv_stimulus *stimulus);

/* The warnings that a wild vector may draw. A tame one draws none. */
#define LCDV_WILD_WARNINGS                                                                                   \
    (LCDV_RULE_BIT(LCDV_LINE_MODE) | LCDV_RULE_BIT(LCDV_FUNCTION_CHANGE) | LCDV_RULE_BIT(LCDV_BAD_ADDRESS) | \
     LCDV_RULE_BIT(LCDV_STALE_READ) | LCDV_RULE_BIT(LCDV_CGRAM_TEXT) |                                       \
     LCDV_RULE_BIT(LCDV_UNDEFINED_INSTRUCTION))

#endif
