/* A design as one preprocessed text, and changes to it. That text is all that gets built, so the cache, which
 * goes by its content, follows every include, list and library folder. */
#ifndef LCDV_SUPPORT_FLAT_H
#define LCDV_SUPPORT_FLAT_H

#include "tb/support/files.h"

#include <stdint.h>
#include <stdio.h>

typedef struct lcdv_edit {
    size_t from, to; /* the bytes that it replaces */
    size_t order;
    char *text;
} lcdv_edit;

typedef struct lcdv_flat {
    char *text;
    size_t *line_starts;
    size_t line_count;
    lcdv_edit *edits;
    size_t edit_count;
} lcdv_flat;

/* Takes over `text`, which is from malloc. */
lcdv_flat lcdv_flat_of(char *text);
void lcdv_flat_free(lcdv_flat *flat);

/* "FILE:LINE" of a place in the text, in the user's files. */
lcdv_path lcdv_flat_place(const lcdv_flat *flat, const char *at);

/* Replaces the bytes from `from` up to `to`. Changes must not overlap; insertions at one place keep their
 * order. */
void lcdv_flat_edit(lcdv_flat *flat, const char *from, const char *to, const char *format, ...)
    LCDV_PRINTF(4, 5);

/* As above, but the line ends and the directives among those bytes stay, so later lines keep their numbers.
 */
void lcdv_flat_replace(lcdv_flat *flat, const char *from, const char *to, const char *instead);

/* The text with its changes: written, or for the caller to free. A change never joins two words: where one
 * would, a space parts them. */
void lcdv_flat_write(lcdv_flat *flat, FILE *out);
char *lcdv_flat_changed(lcdv_flat *flat);

/* Steps over white space and comments. */
const char *lcdv_skip_blanks(const char *text);

/* Steps over one token, or a whole group in brackets, and the blanks after it. */
const char *lcdv_skip_group(const char *text);

/* Whether this word, and no longer one, starts `text`. */
bool lcdv_is_word(const char *text, const char *word);

#endif
