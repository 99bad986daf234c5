#include "model/data/font.h"
#include "tb/test/support/rig.h"

static lcdv_font font;
static lcdv_error error;
static uint8_t codes[6];
static size_t count;

static bool encode(const char *name, const char *text) {
    cr_assert(lcdv_font_load(&font, name, &error));
    return lcdv_font_encode(&font, text, codes, sizeof codes, &count, &error);
}

Test(font, text_takes_escapes_and_the_fonts_own_letters) {
    cr_assert(encode("japanese", "A\\x00\\XfF\\\"¥"), "%s", error.text);
    assert_number(count, 5);
    cr_assert_arr_eq(codes, "A\x00\xFF\"\x5C", 5);
    cr_assert(encode("cyrillic", "БАя"), "%s", error.text);
    cr_assert_arr_eq(codes, "\xA0\x41\xC7", 3);
}

Test(font, wrong_text_is_refused_with_its_cause) {
    static const char *const CASES[][2] = {
        {"\\x4", "needs two hex digits"}, {"\\xZZ", "needs two hex digits"},
        {"\\n", "unknown escape"},        {"\xE9", "not UTF-8"},
        {"Б", "has no 'Б' (U+0411)"},     {"1234567", "longer than 6"},
    };
    for (size_t i = 0; i < LCDV_COUNT(CASES); i++) {
        cr_assert_not(encode("japanese", CASES[i][0]));
        assert_contains(error.text, CASES[i][1]);
    }
}

Test(font, a_custom_code_is_shown_as_its_glyph_s_number_in_a_circle) {
    lcdv_module module = rig_module("FDNC1602G");
    assert_number(lcdv_font_character(&module.font, 0x00), 0x24EA);
    assert_number(lcdv_font_character(&module.font, 0x01), 0x2460);
    assert_number(lcdv_font_character(&module.font, 0x0F), 0x2466);
    cr_assert_neq(lcdv_font_character(&module.font, 0x10), 0x24EA);
}
