/* A module's glass as coloured rectangles, for the PNG and the page alike. */
#ifndef LCDV_REPORT_PICTURE_H
#define LCDV_REPORT_PICTURE_H

#include "model/checker/result.h"
#include "model/chip/glyphs.h"

typedef enum lcdv_shade {
    LCDV_GLASS, /* between the dots */
    LCDV_UNLIT,
    LCDV_HALF_LIT, /* blinking, or not known */
    LCDV_LIT,
} lcdv_shade;

enum {
    LCDV_SHADES = LCDV_LIT + 1,
    LCDV_PICTURE_DOTS = 2 * LCDV_MAX_CELLS * LCDV_MAX_DOT_ROWS * LCDV_DOT_COLUMNS
};

typedef struct lcdv_dot {
    int x, y; /* of its top left corner */
    lcdv_shade shade;
} lcdv_dot;

/* Lengths are in pixels, 25 to a millimetre unless the dots are very large. */
typedef struct lcdv_picture {
    int width, height, dot_width, dot_height;
    uint32_t rgb[LCDV_SHADES];
    size_t count;
    lcdv_dot dots[LCDV_PICTURE_DOTS]; /* a cell after another, and in each a row after another */
} lcdv_picture;

void lcdv_picture_draw(lcdv_picture *picture, lcdv_display display);

/* A built-in font's glyphs. Should its file be broken, that is said on standard error and the rest left out.
 */
void lcdv_picture_glyphs(lcdv_glyphs *glyphs, const lcdv_module *module);

#endif
