#include "tb/judge/source.h"

#include "tb/support/escape.h"
#include "tb/support/files.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

void lcdv_source_add_input(lcdv_source *source, const char *path) {
    char real[PATH_MAX];
    struct stat status;
    if (strcmp(path, "-") == 0)
        path = realpath("/proc/self/fd/0", real) ? real : "";
    bool is_file = stat(path, &status) == 0 && S_ISREG(status.st_mode);
    source->piped |= !is_file;
    lcdv_append_word(source->arguments, sizeof source->arguments,
                     is_file ? lcdv_path_of("%s%s", *path == '-' ? "./" : "", path).text : "-");
}
