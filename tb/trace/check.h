/* A recorded trace as a source of pins. The file is read once, for all the modules. */
#ifndef LCDV_TRACE_CHECK_H
#define LCDV_TRACE_CHECK_H

#include "tb/judge/source.h"
#include "tb/pins/pinout.h"

/* What the user said of a trace. Starts all zero. */
typedef struct lcdv_check_options {
    lcdv_pin_options pins;
    int64_t sample_hz, timescale_ps, clock_hz;
    enum { LCDV_POWER_ON_USUAL, LCDV_POWER_ON_GIVEN, LCDV_POWER_ON_UNKNOWN } power_on;
    int64_t power_on_ps; /* in the file's own time */
    bool exact;          /* it is no capture */
    bool start_given;
    lcdv_start start;
} lcdv_check_options;

/* Starts all zero, but for the options. */
typedef struct lcdv_check {
    lcdv_source source;
    lcdv_check_options options;
    struct lcdv_check_state *state;
} lcdv_check;

/* Opens a file, or standard input for "-", and finds the pins. Playing it fails if it holds no write to an
 * LCD. Every error names the file. lcdv_check_close must follow, on failure too. */
bool lcdv_check_open(lcdv_check *check, const char *path, lcdv_error *error);
void lcdv_check_close(lcdv_check *check);

#endif
