/* Splits a line of a vector into words and quoted strings. */
#ifndef LCDV_STIMULUS_VECTOR_LINE_H
#define LCDV_STIMULUS_VECTOR_LINE_H

#include "model/error.h"

/* Ends the line at its comment. Fails if a string is left open. */
bool lcdv_cut_comment(char *line, lcdv_error *error);

/* Cuts the next word, quotes and all, from *line; NULL at the end. */
char *lcdv_next_word(char **line);

/* What is between the quotes of a word; NULL if it is not one quoted string. */
char *lcdv_unquote(char *word);

#endif
