/* A character ROM: what each code stands for. */
#ifndef LCDV_DATA_FONT_H
#define LCDV_DATA_FONT_H

#include "model/error.h"

#include <stdint.h>

enum { LCDV_CODES = 256, LCDV_CUSTOM_CODES = 16, LCDV_FONT_READINGS = 3 };

typedef struct lcdv_font {
    /* First the character that a code shows, then others that may be typed for it; 0 for none. */
    uint32_t readings[LCDV_CODES][LCDV_FONT_READINGS];
} lcdv_font;

/* Loads a font of model/fonts by name. */
bool lcdv_font_load(lcdv_font *font, const char *name, lcdv_error *error);

/* The lowest code that shows this character, or -1. */
int lcdv_font_code(const lcdv_font *font, uint32_t code_point);

/* The character for a code: a circled digit for a CGRAM glyph, U+FFFD where the font has no equivalent. */
uint32_t lcdv_font_character(const lcdv_font *font, uint8_t code);

/* Turns UTF-8 with the escapes \xNN, \" and \\ into at most `room` codes. */
bool lcdv_font_encode(const lcdv_font *font, const char *text, uint8_t *codes, size_t room, size_t *count,
                      lcdv_error *error);

#endif
