/* Files that appear whole or not at all. */
#ifndef LCDV_SUPPORT_OUTPUT_H
#define LCDV_SUPPORT_OUTPUT_H

#include "model/error.h"

#include <limits.h>
#include <stdio.h>

typedef struct lcdv_output {
    FILE *stream;
    char path[PATH_MAX];
    char temporary[PATH_MAX]; /* what `stream` writes, for a library that opens by name; "" for a device */
} lcdv_output;

/* "-" is standard output. Either lcdv_output_commit or lcdv_output_discard must follow. */
bool lcdv_output_open(lcdv_output *output, const char *path, lcdv_error *error);
bool lcdv_output_commit(lcdv_output *output, lcdv_error *error);
void lcdv_output_discard(lcdv_output *output);

/* Whether a file could be written there; writes nothing. */
bool lcdv_output_possible(const char *path, lcdv_error *error);

/* Whether two paths name one file, or would once it is written. */
bool lcdv_same_file(const char *a, const char *b);

/* An absolute path, from the working folder if it lies below that. Points into `path`. */
const char *lcdv_shorter_path(const char *path);

/* Makes a folder and those above it. */
bool lcdv_make_folder(const char *path, lcdv_error *error);

#endif
