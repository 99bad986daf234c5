/* A soak: runs the seeds that its folder has no record of yet, and adds them to it. */
#ifndef LCDV_SOAK_SOAK_H
#define LCDV_SOAK_SOAK_H

#include "tb/regress/shard.h"
#include "tb/regress/soak/totals.h"

typedef struct lcdv_soak {
    lcdv_plan plan;     /* with no cases; its seed is the first */
    int64_t count;      /* of seeds, over all shards; 0 for no end */
    int64_t duration_s; /* 0 for no end */
    lcdv_shard shard;
    const char *hosts, *jobs; /* GNU parallel's --sshlogin and --jobs; may be NULL */
} lcdv_soak;

/* `sums` gets the earlier records and the new. Seeds that failed are run again here, for their waves. */
bool lcdv_soak_run(const lcdv_soak *soak, lcdv_soak_totals *sums, lcdv_error *error);

#endif
