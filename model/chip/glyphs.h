/* The dots of a font's characters: likenesses, read from the files in model/fonts/glyphs. */
#ifndef LCDV_CHIP_GLYPHS_H
#define LCDV_CHIP_GLYPHS_H

#include "model/chip/glass.h"
#include "model/data/text.h"

typedef struct lcdv_glyph {
    bool drawn;
    uint8_t rows[LCDV_MAX_DOT_ROWS]; /* as in CGRAM: the top row first, and bit 4 on the left */
} lcdv_glyph;

typedef struct lcdv_glyphs {
    lcdv_glyph codes[LCDV_CODES];
} lcdv_glyphs;

/* The glyphs that all fonts share, and over them those of this font, if it has any. */
bool lcdv_glyphs_load(lcdv_glyphs *glyphs, const char *font_name, lcdv_error *error);

/* Adds the glyphs of one file, and closes it. */
bool lcdv_glyphs_read(lcdv_glyphs *glyphs, lcdv_lines *lines, lcdv_error *error);

#endif
