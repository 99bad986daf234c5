/* Chooses among the candidates. RS has the most telling name, so a bus is an RS and what is named like it. */
#ifndef LCDV_PINS_CHOICE_H
#define LCDV_PINS_CHOICE_H

#include "tb/pins/candidates.h"

enum { LCDV_SHORTLIST_SIZE = 6 };

/* The candidates for a role that names cannot tell apart, the likeliest first. */
typedef struct lcdv_shortlist {
    const lcdv_candidate *items[LCDV_SHORTLIST_SIZE];
    size_t count;
    bool overflowed;
} lcdv_shortlist;

typedef struct lcdv_choice {
    lcdv_shortlist roles[LCDV_ROLES];
} lcdv_choice;

/* `given` has the user's signal for each role, or NULL. The choice points into both arguments. */
lcdv_choice lcdv_choose(lcdv_candidates candidates, const lcdv_candidate *const given[LCDV_ROLES]);

#endif
