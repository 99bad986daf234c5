#include "tb/support/files.h"

#include <errno.h>
#include <fnmatch.h>
#include <ftw.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

lcdv_path lcdv_path_of(const char *format, ...) {
    lcdv_path path;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(path.text, sizeof path.text, format, arguments);
    va_end(arguments);
    return path;
}

const char *lcdv_path_leaf(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

lcdv_path lcdv_path_folder(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? lcdv_path_of("%.*s", (int)(slash - path) + (slash == path), path) : lcdv_path_of(".");
}

bool lcdv_glob_matches(const char *pattern, const char *name) {
    return fnmatch(pattern, name, FNM_EXTMATCH | FNM_CASEFOLD) == 0;
}

char *lcdv_read_text(const char *path, lcdv_error *error) {
    FILE *file = fopen(path, "r");
    char *text = NULL;
    size_t size = 0;
    if (!file || getdelim(&text, &size, '\0', file) < 0) {
        lcdv_error_set(error, "%s: %s", path, file && feof(file) ? "it is empty" : strerror(errno));
        free(text);
        text = NULL;
    }
    if (file)
        fclose(file);
    return text;
}

bool lcdv_copy_file(const char *from, const char *to, lcdv_error *error) {
    FILE *in = strcmp(from, "-") == 0 ? stdin : fopen(from, "rb");
    FILE *out = in ? fopen(to, "wb") : NULL;
    char block[8192];
    for (size_t got;
         out && (got = fread(block, 1, sizeof block, in)) > 0 && fwrite(block, 1, got, out) == got;)
        continue;
    bool good = (out && !ferror(in) && fflush(out) == 0 && !ferror(out)) ||
                lcdv_fail(error, "%s: %s", from, strerror(errno));
    if (out)
        fclose(out);
    if (in && in != stdin)
        fclose(in);
    return good;
}

/* Identifies a path by its file or, if that does not exist, by its folder and *name. */
static bool identify(const char *path, struct stat *status, const char **name) {
    *name = "";
    if (stat(path, status) == 0)
        return S_ISREG(status->st_mode);
    const char *slash = strrchr(path, '/');
    *name = slash ? slash + 1 : path;
    char folder[PATH_MAX];
    LCDV_SET(folder, "%.*s.", (int)(*name - path), path);
    return stat(folder, status) == 0;
}

bool lcdv_same_file(const char *a, const char *b) {
    struct stat status[2];
    const char *name[2];
    return identify(a, &status[0], &name[0]) && identify(b, &status[1], &name[1]) &&
           status[0].st_dev == status[1].st_dev && status[0].st_ino == status[1].st_ino &&
           strcmp(name[0], name[1]) == 0;
}

const char *lcdv_shorter_path(const char *path) {
    char here[PATH_MAX];
    size_t length = getcwd(here, sizeof here) ? strlen(here) : 0;
    return length > 1 && strncmp(path, here, length) == 0 && path[length] == '/' ? path + length + 1 : path;
}

bool lcdv_make_folder(const char *path, lcdv_error *error) {
    char partial[PATH_MAX];
    LCDV_SET(partial, "%s/", path);
    for (char *slash = strchr(partial + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        if (mkdir(partial, 0777) != 0 && errno != EEXIST)
            return lcdv_fail(error, "cannot make the folder %s: %s", partial, strerror(errno));
        *slash = '/';
    }
    return true;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place) {
    (void)status, (void)kind, (void)place;
    remove(path);
    return 0;
}

void lcdv_remove_folder(const char *folder) {
    nftw(folder, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
}

bool lcdv_fresh_folder(const char *folder, lcdv_error *error) {
    lcdv_remove_folder(folder);
    return lcdv_make_folder(folder, error);
}

int lcdv_temporary_file(lcdv_error *error) {
    const char *folder = getenv("TMPDIR");
    char path[PATH_MAX];
    LCDV_SET(path, "%s/lcdv-XXXXXX", folder && *folder ? folder : "/tmp");
    int fd = mkstemp(path);
    if (fd < 0)
        lcdv_error_set(error, "cannot make %s: %s", path, strerror(errno));
    else
        unlink(path);
    return fd;
}
