/* Keeps the cache within its size while other runs use it. A process holds a shared lock on each folder that
 * it uses, until it ends; only a folder that nobody holds is removed. */
#ifndef LCDV_SUPPORT_CACHE_UPKEEP_H
#define LCDV_SUPPORT_CACHE_UPKEEP_H

#include "model/error.h"

#include <stdint.h>

/* Holds a folder of the cache for this process and its children, and marks it as just used. Returns false if
 * it is not there. */
bool lcdv_cache_hold(const char *folder);

/* Makes a lock file, and waits for its lock. Returns it open, or -1. */
int lcdv_cache_lock(const char *path);

/* Removes what killed runs have left half-built. */
void lcdv_cache_sweep(const char *cache);

/* $LCDV_CACHE_MB, or the default, in bytes. */
bool lcdv_cache_limit(int64_t *bytes, lcdv_error *error);

/* Removes the entries that were used longest ago, until the rest fit or are all held. Returns their size. */
int64_t lcdv_cache_trim(const char *cache, int64_t limit_bytes);

#endif
