/* Judges a recorded trace on several modules, in one pass over the file. */
#ifndef LCDV_TRACE_CHECK_H
#define LCDV_TRACE_CHECK_H

#include "model/checker/checker.h"
#include "tb/pins/pinout.h"

/* What the user said of a trace. Starts all zero. */
typedef struct lcdv_check_options {
    lcdv_pin_options pins;
    int64_t sample_hz, timescale_ps;
    enum { LCDV_POWER_ON_USUAL, LCDV_POWER_ON_GIVEN, LCDV_POWER_ON_UNKNOWN } power_on;
    int64_t power_on_ps; /* in the file's own time */
    bool start_given;
    lcdv_start start;
} lcdv_check_options;

typedef struct lcdv_check {
    const char *path; /* "-" is standard input */
    lcdv_check_options options;
    lcdv_conditions conditions; /* fosc_hz, clock_hz, waived and strict */
    const lcdv_module *modules;
    size_t count;

    /* Any of these may be NULL. The first two are of the module that the report dwells on. */
    const char *wave;
    FILE *transfers;
    void (*at_end)(const void *context, lcdv_checker *checker);
    const void *context;
} lcdv_check;

/* Fills report->runs, which has room for the modules, and the pins and notes. Fails, naming the file, if it
 * cannot be read or holds no write to an LCD. */
bool lcdv_check_run(const lcdv_check *check, lcdv_report *report, lcdv_error *error);

/* The same, for a file that is open already. Takes over `fd`. */
bool lcdv_check_run_open(const lcdv_check *check, int fd, lcdv_report *report, lcdv_error *error);

#endif
