/* The module, font and board files that the build puts into the library. */
#ifndef LCDV_DATA_BUILTIN_H
#define LCDV_DATA_BUILTIN_H

#include "model/data/text.h"

typedef struct lcdv_builtin {
    const char *path; /* in the source tree, such as "model/fonts/japanese.txt" */
    const char *text;
    size_t size;
} lcdv_builtin;

/* The next file that stands directly in `folder` ("model/fonts/"), after `previous` or NULL to begin. */
const lcdv_builtin *lcdv_builtin_next(const char *folder, const lcdv_builtin *previous);

/* The file of `folder` with this name, less its extension, in any letter case; or NULL. */
const lcdv_builtin *lcdv_builtin_find(const char *folder, const char *name);

/* Appends the names in `folder`, with commas between. */
void lcdv_builtin_list(const char *folder, char *buffer, size_t size);

static inline bool lcdv_builtin_open(const lcdv_builtin *file, lcdv_lines *lines, lcdv_error *error) {
    return lcdv_lines_open_memory(lines, file->path, file->text, file->size, error);
}

#endif
