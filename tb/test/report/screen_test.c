/* --screen, read back with libpng. */
#include "tb/test/support/lockstep.h"

#include <png.h>
#include <stdint.h>

/* The FDNC1602G at 25 pixels a millimetre, inside a border of 32. */
enum { BORDER = 32, DOT_PITCH_X = 15, DOT_PITCH_Y = 16, CELL_PITCH_X = 87, CELL_PITCH_Y = 140 };

static png_image image;
static uint8_t pixels[1 << 22];

static void draw(const char *steps) {
    scratch_file("v.vec", steps);
    assert_status(sh("lcdv run $T/v.vec --screen $T/s.png " QUICK), 0);
    image = (png_image){.version = PNG_IMAGE_VERSION};
    cr_assert(png_image_begin_read_from_file(&image, scratch("s.png")));
    image.format = PNG_FORMAT_GRAY;
    cr_assert_leq(PNG_IMAGE_SIZE(image), sizeof pixels);
    cr_assert(png_image_finish_read(&image, NULL, pixels, 0, NULL));
}

/* One cell's eight rows of dots in hex. The module's ink is white. */
static const char *cell(size_t row, size_t column) {
    static char text[17];
    for (size_t y = 0; y < 8; y++) {
        unsigned dots = 0;
        const uint8_t *line = pixels + (BORDER + row * CELL_PITCH_Y + y * DOT_PITCH_Y + 7) * image.width;
        for (size_t x = 0; x < 5; x++)
            dots = dots << 1 | (line[BORDER + column * CELL_PITCH_X + x * DOT_PITCH_X + 7] > 200);
        snprintf(text + 2 * y, 3, "%02X", dots & 0x1F);
    }
    return text;
}

Test(screen, shows_font_glyphs_cgram_glyphs_and_the_cursor_dot_for_dot) {
    draw("cmd 48\ndata 10 08 04 02 01 15 0A 1B\ncmd 80\ntext \"L\"\ncmd CE\ndata 01\ncmd 0E\n");
    cr_assert_str_eq(cell(0, 0), "1010101010101F00");
    cr_assert_str_eq(cell(0, 1), "0000000000000000");
    cr_assert_str_eq(cell(1, 14), "1008040201150A1B");
    cr_assert_str_eq(cell(1, 15), "000000000000001F");
}

Test(screen, is_blank_while_the_display_is_off) {
    draw("text \"L\"\ncmd 0A\n");
    cr_assert_str_eq(cell(0, 0), "0000000000000000");
    cr_assert_str_eq(cell(0, 1), "0000000000000000");
}
