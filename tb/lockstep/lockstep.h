/* A vector, played through our master and controller, as a source of pins. */
#ifndef LCDV_LOCKSTEP_LOCKSTEP_H
#define LCDV_LOCKSTEP_LOCKSTEP_H

#include "tb/judge/source.h"
#include "tb/lockstep/testbench.h"

/* Starts all zero, but for what the options set in job.config. */
typedef struct lcdv_lockstep {
    lcdv_source source;
    lcdv_job job; /* with no module */
    lcdv_words copy_path;
} lcdv_lockstep;

/* Opens a vector, or standard input for "-". Its `with` line and then the defaults fill in what the options
 * left out of job.config, the criteria and the selection. */
bool lcdv_lockstep_open(lcdv_lockstep *lockstep, const char *path, lcdv_criteria *criteria,
                        lcdv_selection *selection, lcdv_error *error);

#endif
