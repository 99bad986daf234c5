#include "tb/verilator/workspace.h"

#include "model/data/text.h"
#include "tb/support/files.h"
#include "tb/support/output.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define STAND_IN       "/stand-in-"
#define NO_BREAK_SPACE "\xC2\xA0"

static bool is_plain(const char *path) {
    for (const char *at = path; *at; at++)
        if (!isalnum((unsigned char)*at) && !strchr("/._-", *at))
            return false;
    return *path != '-';
}

bool lcdv_workspace_open(lcdv_workspace *workspace, lcdv_error *error) {
    const char *parent = getenv("TMPDIR");
    *workspace = (lcdv_workspace){0};
    LCDV_SET(workspace->folder, "%s/lcdv-sim-XXXXXX",
             parent && *parent == '/' && is_plain(parent) ? parent : "/tmp");
    if (mkdtemp(workspace->folder))
        return true;
    lcdv_error_set(error, "cannot make %s: %s", workspace->folder, strerror(errno));
    *workspace->folder = '\0';
    return false;
}

void lcdv_workspace_close(lcdv_workspace *workspace) {
    if (*workspace->folder)
        lcdv_remove_folder(workspace->folder);
    lcdv_list_free(&workspace->originals);
}

static bool copy_as_utf8(lcdv_lines *lines, const char *to, lcdv_error *error) {
    lcdv_output output;
    if (!lcdv_output_open(&output, to, error))
        return false;
    for (const char *line; (line = lcdv_lines_next(lines, error));)
        fprintf(output.stream, "%s\n", line);
    if (lines->failed)
        lcdv_output_discard(&output);
    return !lines->failed && lcdv_output_commit(&output, error);
}

/* Verilator takes some endings for C++ or for libraries, whatever is in the file. */
static bool has_verilog_ending(const char *path) {
    const char *dot = strrchr(path, '.');
    return dot && (strcmp(dot, ".v") == 0 || strcmp(dot, ".sv") == 0);
}

bool lcdv_workspace_admit(lcdv_workspace *workspace, const char *path, char plain[PATH_MAX],
                          lcdv_error *error) {
    char real[PATH_MAX];
    struct stat status;
    lcdv_lines lines = {0};
    if (!realpath(path, real) || stat(real, &status) != 0)
        return lcdv_fail(error, "%s: %s", path, strerror(errno));
    bool is_file = S_ISREG(status.st_mode);
    if (is_file && !lcdv_lines_open(&lines, path, error))
        return false;
    bool good = true;
    snprintf(plain, PATH_MAX, "%s", path);
    if (!is_plain(path) || (is_file && (lines.decoder.encoding != LCDV_UTF8 || !has_verilog_ending(path)))) {
        *plain = '\0';
        lcdv_append(plain, PATH_MAX, "%s" STAND_IN "%zu_", workspace->folder, workspace->originals.count);
        lcdv_list_add(&workspace->originals, "%s", path);
        good =
            lines.decoder.encoding != LCDV_UTF8
                ? copy_as_utf8(&lines, plain, error)
                : symlink(real, plain) == 0 || lcdv_fail(error, "cannot make %s: %s", plain, strerror(errno));
    }
    if (is_file)
        lcdv_lines_close(&lines);
    return good;
}

static void put_path(FILE *out, const char *path, bool for_verilator) {
    for (; *path; path++) {
        if (for_verilator && (isspace((unsigned char)*path) || strchr("\"\\`%", *path)))
            fputs(*path == ' ' ? NO_BREAK_SPACE : "_", out);
        else
            fputc(*path, out);
    }
}

char *lcdv_path_label(const char *path) {
    char *label = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&label, &size);
    put_path(out, path, true);
    fclose(out);
    return label;
}

char *lcdv_workspace_restore(const lcdv_workspace *workspace, const char *text, bool for_verilator) {
    char prefix[PATH_MAX];
    char *restored = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&restored, &size);
    LCDV_SET(prefix, "%s" STAND_IN, workspace->folder);
    for (char *found; (found = strstr(text, prefix));) {
        fwrite(text, 1, (size_t)(found - text), out);
        size_t number = strtoul(found + strlen(prefix), &found, 10);
        if (number < workspace->originals.count)
            put_path(out, workspace->originals.items[number], for_verilator);
        text = found + (*found == '_');
    }
    fputs(text, out);
    fclose(out);
    return restored;
}

char *lcdv_workspace_read(const lcdv_workspace *workspace, const char *name, lcdv_error *error) {
    return lcdv_read_text(lcdv_path_of("%s/%s", workspace->folder, name).text, error);
}
