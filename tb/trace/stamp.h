/* Times as exports write them, read with no floating point. */
#ifndef LCDV_TRACE_STAMP_H
#define LCDV_TRACE_STAMP_H

#include "model/units.h"

/* A unit of time is a power of ten picoseconds. */
enum { LCDV_SECOND_POWER = 12, LCDV_NO_UNIT = -1 };

__extension__ typedef __int128 lcdv_wide;

typedef struct lcdv_stamp {
    lcdv_wide ps;
    int64_t rounding_ps;    /* what its last digit is worth, from 1 ps to 1 s */
    bool is_date, has_unit; /* a date has */
} lcdv_stamp;

/* Of a word such as "ms", which need not be terminated; or LCDV_NO_UNIT. */
int lcdv_time_unit_power(const char *word, size_t length);

/* Reads a bare number of units of 10^power ps. One that is too large gives more than 2^100. */
bool lcdv_number_parse(const char *text, int power, lcdv_stamp *stamp);

/* The same; or a number with a unit of its own, or an ISO 8601 time. */
bool lcdv_stamp_parse(const char *text, int power, lcdv_stamp *stamp);

/* Of a number that was read as seconds: gives it another unit. */
void lcdv_stamp_rescale(lcdv_stamp *stamp, int64_t unit_ps);

#endif
