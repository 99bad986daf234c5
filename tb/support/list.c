#include "tb/support/list.h"

#include "tb/support/memory.h"

#include <dirent.h>
#include <fnmatch.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void lcdv_list_add(lcdv_list *list, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *item = lcdv_format_text(format, arguments);
    va_end(arguments);
    list->items = lcdv_grow(list->items, list->count, sizeof item);
    list->items[list->count++] = item;
}

void lcdv_list_add_words(lcdv_list *list, const char *words) {
    for (size_t length = 0; *(words += strspn(words, " ")); words += length) {
        length = strcspn(words, " ");
        lcdv_list_add(list, "%.*s", (int)length, words);
    }
}

void lcdv_list_add_all(lcdv_list *list, const lcdv_list *more) {
    for (size_t i = 0; i < more->count; i++)
        lcdv_list_add(list, "%s", more->items[i]);
}

bool lcdv_list_has(const lcdv_list *list, const char *item) {
    for (size_t i = 0; i < list->count; i++)
        if (strcmp(list->items[i], item) == 0)
            return true;
    return false;
}

void lcdv_list_add_once(lcdv_list *list, const char *item) {
    if (!lcdv_list_has(list, item))
        lcdv_list_add(list, "%s", item);
}

size_t lcdv_list_add_files(lcdv_list *list, const char *folder, const char *pattern) {
    struct dirent **entries = NULL;
    size_t before = list->count;
    int count = scandir(folder, &entries, NULL, alphasort);
    for (int i = 0; i < count; i++) {
        if (fnmatch(pattern, entries[i]->d_name, FNM_PERIOD) == 0)
            lcdv_list_add(list, "%s/%s", folder, entries[i]->d_name);
        free(entries[i]);
    }
    free(entries);
    return list->count - before;
}

void lcdv_list_free(lcdv_list *list) {
    for (size_t i = 0; i < list->count; i++)
        free(list->items[i]);
    free(list->items);
    *list = (lcdv_list){0};
}
