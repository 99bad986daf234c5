/* Clocks and times drawn from a seed, and put where 1 ns more or less changes a count of clocks. A mistake in
 * turning a parameter into clocks shows only there. */
#ifndef LCDV_REGRESS_CORNERS_H
#define LCDV_REGRESS_CORNERS_H

#include "tb/stimulus/config.h"

#include <stdio.h>

/* So many turns make each of the master's parameters the one that decides its count. */
enum { LCDV_CORNER_TURNS = 5 };

typedef struct lcdv_corner {
    uint64_t seed;
    unsigned turn; /* which parameters decide */
    bool at_top;   /* each time is the greatest that gives its count, and not the least */
    int64_t most_hz;
} lcdv_corner;

/* Sets the clock and all the timing parameters of a master, whose bus and pace are set, to suit the module.
 */
void lcdv_corner_master(const lcdv_corner *corner, const lcdv_module *module, lcdv_config *config);

/* Writes the file of a module like this one, whose execution times lie at corners of the controller. */
void lcdv_corner_module(FILE *out, uint64_t seed, const lcdv_module *like);

/* Steps to begin a vector with, which meet each of the master's waits and leave the module as they found it.
 */
const char *lcdv_corner_steps(lcdv_pace pace);

#endif
