/* The part of the input that unpacks gzip. */
#ifndef LCDV_TRACE_GZIP_H
#define LCDV_TRACE_GZIP_H

#include "tb/trace/input.h"

/* If the first block is gzip, takes it from the input and returns true. */
bool lcdv_gzip_begin(lcdv_input *input);

/* Fills a block, unless the input ends. */
bool lcdv_gzip_read(lcdv_input *input, char *block, size_t *size, lcdv_error *error);

/* Does nothing if it never began. */
void lcdv_gzip_end(lcdv_input *input);

#endif
