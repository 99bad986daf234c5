#include "tb/support/output.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool cannot_write(const char *path, lcdv_error *error) {
    return lcdv_fail(error, "cannot write %s: %s", path, strerror(errno));
}

static bool open_temporary(lcdv_output *output, const struct stat *existing, lcdv_error *error) {
    mode_t mask = umask(0);
    umask(mask);
    LCDV_SET(output->temporary, "%s.XXXXXX", output->path);
    int descriptor = mkstemp(output->temporary);
    if (descriptor < 0)
        return cannot_write(output->path, error);
    fchmod(descriptor, existing ? existing->st_mode & 0777 : 0666 & ~mask);
    output->stream = fdopen(descriptor, "wb");
    return output->stream || cannot_write(output->path, error);
}

bool lcdv_output_open(lcdv_output *output, const char *path, lcdv_error *error) {
    *output = (lcdv_output){.stream = stdout, .path = "standard output"};
    if (strcmp(path, "-") == 0 || strcmp(path, "/dev/stdout") == 0)
        return true;
    LCDV_SET(output->path, "%s", path);
    struct stat status;
    if (stat(path, &status) != 0)
        return *path ? open_temporary(output, NULL, error) : lcdv_fail(error, "an output file needs a name");
    if (!S_ISREG(status.st_mode)) {
        output->stream = fopen(path, "wb");
        return output->stream || cannot_write(path, error);
    }
    /* Through a link, replace what it points to. */
    if (access(path, W_OK) != 0 || !realpath(path, output->path))
        return cannot_write(path, error);
    return open_temporary(output, &status, error);
}

bool lcdv_output_commit(lcdv_output *output, lcdv_error *error) {
    bool written = fflush(output->stream) == 0 && !ferror(output->stream);
    if (output->stream != stdout)
        written = fclose(output->stream) == 0 && written;
    if (written && (!*output->temporary || rename(output->temporary, output->path) == 0))
        return true;
    cannot_write(output->path, error);
    if (*output->temporary)
        unlink(output->temporary);
    return false;
}

void lcdv_output_discard(lcdv_output *output) {
    if (output->stream != stdout)
        fclose(output->stream);
    if (*output->temporary)
        unlink(output->temporary);
}

bool lcdv_output_possible(const char *path, lcdv_error *error) {
    struct stat status;
    if (stat(path, &status) == 0 && S_ISFIFO(status.st_mode))
        return true; /* opening and closing it would end its reader */
    lcdv_output output;
    if (!lcdv_output_open(&output, path, error))
        return false;
    lcdv_output_discard(&output);
    return true;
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
