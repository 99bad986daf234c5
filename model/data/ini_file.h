/* Reads an INI file into a structure by a table of fields, refusing anything that the table does not name. */
#ifndef LCDV_DATA_INI_FILE_H
#define LCDV_DATA_INI_FILE_H

#include "model/data/text.h"
#include "model/units.h"

enum { LCDV_INI_TEXT = 96 };

typedef struct lcdv_ini_key {
    const char *section, *key;
    char *text;      /* a buffer of LCDV_INI_TEXT bytes, or NULL for a quantity */
    int64_t *number; /* where a quantity goes */
    lcdv_unit unit;
    int64_t low, high;
    bool optional;
    int line; /* set by reading: where the key stood, or 0 */
} lcdv_ini_key;

bool lcdv_ini_read(lcdv_lines *lines, lcdv_ini_key *keys, size_t count, lcdv_error *error);

/* The line on which the value stored at `destination` stood, or 0 if the file left it out. */
int lcdv_ini_line(const lcdv_ini_key *keys, size_t count, const void *destination);

#endif
