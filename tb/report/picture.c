#include "tb/report/picture.h"

enum { PIXEL_UM = 40, LONGEST_PIXELS = 24, BORDER_PIXELS = 32, ALL_DOTS = 0x1F };

/* One row of one cell. */
typedef struct dot_row {
    uint8_t lit, half_lit;
} dot_row;

static dot_row chequered(int row) {
    return (dot_row){.half_lit = row % 2 ? 0x0A : 0x15};
}

static dot_row empty_frame(int row) {
    return (dot_row){.half_lit = row == 0 || row == 6 ? ALL_DOTS : row < 6 ? 0x11 : 0};
}

static dot_row pattern(const lcdv_glyphs *glyphs, const lcdv_chip *chip, int code, int row) {
    if (code == LCDV_UNKNOWN_CODE)
        return chequered(row);
    if (code >= LCDV_CUSTOM_CODES)
        return glyphs->codes[code].drawn ? (dot_row){.lit = glyphs->codes[code].rows[row]} : empty_frame(row);
    size_t place = lcdv_glass_cgram_place(chip, (uint8_t)code, row);
    return chip->cgram_known[place] ? (dot_row){.lit = chip->cgram[place]} : chequered(row);
}

static dot_row shown(const lcdv_glyphs *glyphs, const lcdv_chip *chip, lcdv_cell cell, int row) {
    dot_row dots = cell.driven ? pattern(glyphs, chip, cell.code, row) : (dot_row){0};
    if (lcdv_glass_marked(chip, cell, row, false))
        dots.lit = ALL_DOTS;
    if (lcdv_glass_marked(chip, cell, row, true))
        dots.half_lit = ALL_DOTS;
    return dots;
}

static uint32_t mix(uint32_t from_rgb, uint32_t to_rgb, uint32_t percent) {
    uint32_t rgb = 0;
    for (int shift = 0; shift < 24; shift += 8)
        rgb |= ((from_rgb >> shift & 0xFF) * (100 - percent) + (to_rgb >> shift & 0xFF) * percent) / 100
               << shift;
    return rgb;
}

/* Whole pixels keep every dot the same size; a gap that exists stays visible. */
static int pixels(const lcdv_glass *glass, int64_t length_um) {
    int64_t longest_um =
        lcdv_max(lcdv_max(glass->dot_width_um, glass->dot_height_um),
                 lcdv_max(glass->dot_gap_um, lcdv_max(glass->column_gap_um, glass->row_gap_um)));
    int64_t pixel_um = lcdv_max(PIXEL_UM, longest_um / LONGEST_PIXELS);
    return (int)lcdv_max((length_um + pixel_um / 2) / pixel_um, length_um > 0);
}

void lcdv_picture_glyphs(lcdv_glyphs *glyphs, const lcdv_module *module) {
    lcdv_error error;
    if (!lcdv_glyphs_load(glyphs, module->font_name, &error))
        fprintf(stderr, "lcdv: %s\n", error.text);
}

static void add_row(lcdv_picture *picture, dot_row dots, int x, int y, int pitch) {
    for (int bit = 1 << (LCDV_DOT_COLUMNS - 1); bit; bit >>= 1, x += pitch) {
        lcdv_shade shade = dots.lit & bit ? LCDV_LIT : dots.half_lit & bit ? LCDV_HALF_LIT : LCDV_UNLIT;
        picture->dots[picture->count++] = (lcdv_dot){x, y, shade};
    }
}

void lcdv_picture_draw(lcdv_picture *picture, lcdv_display display) {
    static const uint32_t INK_PERCENT[LCDV_SHADES] = {0, 8, 45, 100};
    const lcdv_glass *glass = &display.module->glass;
    lcdv_glyphs glyphs;
    lcdv_picture_glyphs(&glyphs, display.module);
    for (int shade = 0; shade < LCDV_SHADES; shade++)
        picture->rgb[shade] = mix(glass->background_rgb, glass->ink_rgb, INK_PERCENT[shade]);

    int columns = (int)glass->columns, rows = lcdv_glass_rows(glass);
    int dot_rows =
        (int)lcdv_max(lcdv_glass_dot_rows(display.chips[0]), lcdv_glass_dot_rows(display.chips[1]));
    int gap = pixels(glass, glass->dot_gap_um);
    int column_gap = pixels(glass, glass->column_gap_um);
    int row_gap = pixels(glass, glass->row_gap_um);
    picture->dot_width = pixels(glass, glass->dot_width_um);
    picture->dot_height = pixels(glass, glass->dot_height_um);
    int column_pitch = LCDV_DOT_COLUMNS * (picture->dot_width + gap) - gap + column_gap;
    int row_pitch = dot_rows * (picture->dot_height + gap) - gap + row_gap;
    picture->width = 2 * BORDER_PIXELS + columns * column_pitch - column_gap;
    picture->height = 2 * BORDER_PIXELS + rows * row_pitch - row_gap;

    picture->count = 0;
    for (int i = 0; i < rows * columns; i++) {
        const lcdv_chip *chip = lcdv_display_chip(display, i / columns);
        lcdv_cell cell = lcdv_display_cell(display, i / columns, i % columns);
        int x = BORDER_PIXELS + i % columns * column_pitch;
        int y = BORDER_PIXELS + i / columns * row_pitch;
        for (int row = 0; row < lcdv_glass_dot_rows(chip); row++, y += picture->dot_height + gap)
            add_row(picture, shown(&glyphs, chip, cell, row), x, y, picture->dot_width + gap);
    }
}
