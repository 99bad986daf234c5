#include "model/data/builtin.h"

#include <string.h>
#include <strings.h>

/* In builtin_files.S; a NULL path ends it. */
extern const lcdv_builtin lcdv_builtin_files[];

const lcdv_builtin *lcdv_builtin_next(const char *folder, const lcdv_builtin *previous) {
    size_t length = strlen(folder);
    for (const lcdv_builtin *file = previous ? previous + 1 : lcdv_builtin_files; file->path; file++)
        if (strncmp(file->path, folder, length) == 0 && !strchr(file->path + length, '/'))
            return file;
    return NULL;
}

static size_t stem_length(const char *name) {
    return (size_t)(strrchr(name, '.') - name);
}

const lcdv_builtin *lcdv_builtin_find(const char *folder, const char *name) {
    for (const lcdv_builtin *file = NULL; (file = lcdv_builtin_next(folder, file));) {
        const char *stem = file->path + strlen(folder);
        if (stem_length(stem) == strlen(name) && strncasecmp(stem, name, strlen(name)) == 0)
            return file;
    }
    return NULL;
}

void lcdv_builtin_list(const char *folder, char *buffer, size_t size) {
    for (const lcdv_builtin *file = NULL; (file = lcdv_builtin_next(folder, file));) {
        const char *stem = file->path + strlen(folder);
        lcdv_append(buffer, size, "%s%.*s", *buffer ? ", " : "", (int)stem_length(stem), stem);
    }
}
