/* A soak: runs the seeds that its folder has no record of yet, and adds them to it. */
#ifndef LCDV_SOAK_CAMPAIGN_H
#define LCDV_SOAK_CAMPAIGN_H

#include "tb/regress/shard.h"
#include "tb/regress/soak/book.h"

typedef struct lcdv_campaign {
    lcdv_plan plan;     /* with no cases; its seed is the first */
    int64_t count;      /* of seeds, over all shards; 0 for no end */
    int64_t duration_s; /* 0 for no end */
    lcdv_shard shard;
    const char *hosts, *jobs; /* GNU parallel's --sshlogin and --jobs; may be NULL */
} lcdv_campaign;

/* `book` gets the earlier records and the new. Seeds that failed are run again here, for their waves. */
bool lcdv_campaign_run(const lcdv_campaign *campaign, lcdv_book *book, lcdv_error *error);

#endif
