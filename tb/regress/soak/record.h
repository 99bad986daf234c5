/* One seed's result as a line of JSON, so that it can come from another host and be kept in a growing file.
 */
#ifndef LCDV_SOAK_RECORD_H
#define LCDV_SOAK_RECORD_H

#include "tb/regress/case.h"
#include "tb/support/cache.h"

/* How each record begins. Inside a string its quotes would be escaped. */
#define LCDV_RECORD_START "{\"soak\":"

typedef struct lcdv_record {
    int64_t seed;
    char stamp[LCDV_DIGEST_SIZE]; /* of the program, RTL and modules that gave it; "" as it comes from a
                                     worker */
    char module[1024];            /* its name or file */
    char problem[1024];
    lcdv_run run; /* only the counts, the margins and the coverage */
} lcdv_record;

void lcdv_record_write(FILE *out, uint64_t seed, const lcdv_case *each, const lcdv_case_result *outcome);

/* Writes a worker's line again, with a stamp. */
void lcdv_record_copy(FILE *out, const char *line, const char *stamp);

/* False if the line is not a whole record. */
bool lcdv_record_read(lcdv_record *record, const char *line);

#endif
