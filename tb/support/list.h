/* A growing list of strings: the words of a command, or the names of files. */
#ifndef LCDV_SUPPORT_LIST_H
#define LCDV_SUPPORT_LIST_H

#include "model/error.h"

/* Starts all zero. */
typedef struct lcdv_list {
    char **items;
    size_t count;
} lcdv_list;

void lcdv_list_add(lcdv_list *list, const char *format, ...) LCDV_PRINTF(2, 3);

/* Adds each word of a constant text, split at spaces. Never for a user's text. */
void lcdv_list_add_words(lcdv_list *list, const char *words);

void lcdv_list_add_all(lcdv_list *list, const lcdv_list *more);

bool lcdv_list_has(const lcdv_list *list, const char *item);
void lcdv_list_add_once(lcdv_list *list, const char *item);

/* Adds the paths of the files in `folder` whose names match a shell pattern, in byte order. Returns how many.
 */
size_t lcdv_list_add_files(lcdv_list *list, const char *folder, const char *pattern);

void lcdv_list_free(lcdv_list *list);

#endif
