#include "tb/sim/sources/locate.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static bool try_in(const char *folder, const char *name, lcdv_path *found) {
    struct stat status;
    *found = *name == '/' || strcmp(folder, ".") == 0 ? lcdv_path_of("%s", name)
                                                      : lcdv_path_of("%s/%s", folder, name);
    return stat(found->text, &status) == 0 && S_ISREG(status.st_mode);
}

/* How many of their last parts two paths share. */
static int shared_parts(const char *a, const char *b) {
    const char *x = a + strlen(a), *y = b + strlen(b);
    int count = 0;
    for (; x > a && y > b && tolower((unsigned char)x[-1]) == tolower((unsigned char)y[-1]); x--, y--)
        count += x[-1] == '/';
    return count + ((x == a || x[-1] == '/') && (y == b || y[-1] == '/'));
}

static bool same_content(const char *a, const char *b) {
    lcdv_error ignored;
    char *first = lcdv_read_text(a, &ignored), *second = lcdv_read_text(b, &ignored);
    bool same = first && second && strcmp(first, second) == 0;
    free(first);
    free(second);
    return same;
}

static bool take_best(const lcdv_list *paths, const char *name, lcdv_path *found, lcdv_error *error) {
    int best = 1;
    *found->text = '\0';
    for (size_t i = 0; i < paths->count; i++)
        if (shared_parts(paths->items[i], name) > best)
            best = shared_parts(paths->items[i], name);
    for (size_t i = 0; i < paths->count; i++) {
        const char *path = paths->items[i] + (strncmp(paths->items[i], "./", 2) == 0 ? 2 : 0);
        if (shared_parts(paths->items[i], name) < best)
            continue;
        if (!*found->text)
            *found = lcdv_path_of("%s", path);
        else if (!same_content(found->text, path))
            return lcdv_fail(
                error,
                "there is no %s, and %s and %s could both be meant. Name the folder of the right "
                "one with -I FOLDER",
                name, found->text, path);
    }
    return true;
}

bool lcdv_locate(const lcdv_sources *sources, const char *user, const char *name, lcdv_path *found,
                 lcdv_error *error) {
    lcdv_path wanted = lcdv_path_of("%s", name), beside = lcdv_path_folder(user);
    for (char *at = wanted.text; (at = strchr(at, '\\'));)
        *at = '/';
    for (size_t i = 0; i < sources->folders.count; i++)
        if (try_in(sources->folders.items[i], wanted.text, found))
            return true;
    if (try_in(beside.text, wanted.text, found) || try_in(".", wanted.text, found))
        return true;
    lcdv_list near = {0}, folders = {0};
    lcdv_list_add_files(&near, beside.text, "*");
    for (size_t i = 0; i < sources->folders.count; i++)
        lcdv_list_add_files(&near, sources->folders.items[i], "*");
    bool good = take_best(&near, wanted.text, found, error);
    if (good && !*found->text) {
        lcdv_list_add_all(&near, &sources->found);
        for (size_t i = 0; i < sources->files.count; i++)
            lcdv_list_add_once(&folders, lcdv_path_folder(sources->files.items[i]).text);
        for (size_t i = 0; i < folders.count; i++)
            lcdv_list_add_files(&near, folders.items[i], "*");
        good = take_best(&near, wanted.text, found, error);
    }
    lcdv_list_free(&near);
    lcdv_list_free(&folders);
    return good;
}
