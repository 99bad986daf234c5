/* The two controllers of a 40x4. Each has a checker of its own, and the two give one result. */
#ifndef LCDV_CHECKER_PAIR_H
#define LCDV_CHECKER_PAIR_H

#include "model/checker/checker.h"

/* What neither checker can see alone. Starts all zero. */
typedef struct lcdv_pair {
    bool both_read;
    lcdv_upstream contention;
} lcdv_pair;

/* Takes the pins with both enables, at each change. */
void lcdv_pair_follow(lcdv_pair *pair, int64_t time_ps, const lcdv_pins *pins);

/* As lcdv_checker_finish. The first checker's result becomes that of the whole module. */
const lcdv_result *lcdv_pair_finish(const lcdv_pair *pair, lcdv_checker *first, lcdv_checker *second,
                                    int64_t end_ps);

#endif
