/* One of several equal shares of a list, for the jobs of a CI matrix. */
#ifndef LCDV_REGRESS_SHARD_H
#define LCDV_REGRESS_SHARD_H

#include "model/units.h"

typedef struct lcdv_shard {
    int64_t number, of; /* from 1 */
} lcdv_shard;

#define LCDV_WHOLE ((lcdv_shard){1, 1})

/* "2/4" */
bool lcdv_shard_parse(lcdv_shard *shard, const char *text, lcdv_error *error);

static inline bool lcdv_shard_has(lcdv_shard shard, uint64_t index) {
    return index % (uint64_t)shard.of == (uint64_t)shard.number - 1;
}

#endif
