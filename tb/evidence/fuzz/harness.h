/* What the fuzzers share. */
#ifndef LCDV_FUZZ_HARNESS_H
#define LCDV_FUZZ_HARNESS_H

#include "model/data/module.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

const lcdv_module *lcdv_fuzz_module(void);

/* A file in memory that holds these bytes, open at its start. */
int lcdv_fuzz_file(const void *data, size_t size);

/* Does what `lcdv check` does with a file, reports included. Takes over `fd`. */
void lcdv_fuzz_check(int fd);

#endif
