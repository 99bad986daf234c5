#include "model/chip/glass.h"
#include "tb/test/support/rig.h"

static void show(const char *module, const char *size) {
    lcdv_error error;
    rig_open(module, (lcdv_conditions){0});
    cr_assert(!size || lcdv_module_set_glass(&rig.device.checker.recorder.result.module, size, &error));
    rig_start_up(8);
}

/* Both lines, 00-27 and then 40-67. */
static void fill(const char *module, const char *size) {
    show(module, size);
    rig_text("abcdefghijklmnopqrstuvwxyz0123456789+-*/");
    rig_text("ABCDEFGHIJKLMNOPQRSTUVWXYZ!#$%&(),.:;<=>");
}

Test(glass, each_module_shows_its_own_cells) {
    static const char *const CASES[][3] = {
        {"FDCC2002D", "abcdefghijklmnopqrst", "ABCDEFGHIJKLMNOPQRST"},
        {"FDCC1601E", "abcdefghABCDEFGH", NULL},
        {"FDNC1602G", "abcdefghijklmnop", "ABCDEFGHIJKLMNOP"},
        {"FDCC0802B", "abcdefgh", "ABCDEFGH"},
        {"FM0802D", "abcdefgh", "ABCDEFGH"},
    };
    for (size_t i = 0; i < LCDV_COUNT(CASES); i++) {
        fill(CASES[i][0], NULL);
        assert_number(rig_result()->module.glass.rows, CASES[i][2] ? 2 : 1);
        for (int row = 1; row <= 2 && CASES[i][row]; row++)
            assert_text(rig_row(row), CASES[i][row]);
    }
}

Test(glass, rows_of_a_20x4_start_at_00_40_14_54) {
    fill("HD44780U", "20x4");
    assert_text(rig_row(2), "ABCDEFGHIJKLMNOPQRST");
    assert_text(rig_row(3), "uvwxyz0123456789+-*/");
    assert_text(rig_row(4), "UVWXYZ!#$%&(),.:;<=>");
}

Test(glass, rows_of_a_16x4_start_at_00_40_10_50) {
    fill("FDCC1601E", "16X4");
    assert_text(rig_row(3), "qrstuvwxyz012345");
    assert_text(rig_row(4), "QRSTUVWXYZ!#$%&(");
    cr_assert_gt(rig_result()->module.glass.row_gap_um, 0);
}

Test(glass, a_40x2_shows_all_of_ddram) {
    fill("KS0066U", "40x2");
    assert_text(rig_row(2), "ABCDEFGHIJKLMNOPQRSTUVWXYZ!#$%&(),.:;<=>");
}

Test(glass, both_halves_of_the_16x1_shift_as_lines_of_their_own) {
    fill("FDCC1601E", NULL);
    rig_command(0x18);
    assert_text(rig_row(1), "bcdefghiBCDEFGHI");
}

Test(glass, with_one_line_the_cells_from_40_up_stay_blank) {
    show("FDCC1601E", NULL);
    rig_command(0x30);
    rig_text("abcdefghij");
    rig_command(0xC0);
    rig_text("k");
    assert_text(rig_row(1), "abcdefgh        ");
    cr_assert_not(lcdv_glass_cell(&rig_result()->chip, 0x40).driven);
}

Test(glass, glass_that_lies_in_one_line_does_not_need_n_1) {
    show("HD44780U", "16x1-linear");
    rig_command(0x30);
    rig_text("abcdefghij");
    assert_text(rig_row(1), "abcdefghij      ");
    assert_findings("");
}

Test(glass, the_modules_font_gives_a_code_its_character) {
    show("FM0802D", NULL);
    rig_text("\x5C\xB1\x7E");
    assert_text(rig_row(1), "¥ｱ→     ");
    show("FDCC0802B", NULL);
    rig_text("\xA0\xB1\xC7");
    assert_text(rig_row(1), "БЯя     ");
}

Test(glass, codes_08_to_0F_repeat_00_to_07) {
    lcdv_chip chip;
    lcdv_chip_power_on(&chip);
    assert_number(lcdv_glass_dot_rows(&chip), 8);
    for (uint8_t code = 0; code < 16; code++)
        assert_number(lcdv_glass_cgram_place(&chip, code, 7), code % 8 * 8 + 7);
}

Test(glass, with_f_1_and_n_0_there_are_four_glyphs_of_11_rows_picked_by_bits_2_and_1) {
    show("FDNC1602G", NULL);
    rig_command(0x3C);
    assert_number(lcdv_glass_dot_rows(&rig_result()->chip), 8);
    rig_command(0x34);
    assert_number(lcdv_glass_dot_rows(&rig_result()->chip), 11);
    for (uint8_t code = 0; code < 16; code++)
        assert_number(lcdv_glass_cgram_place(&rig_result()->chip, code, 10), code % 8 / 2 * 16 + 10);
}

/* A bit for each dot row that the cursor or the blink lights. */
static unsigned marks(uint8_t address, bool blink_phase) {
    const lcdv_chip *chip = &rig_result()->chip;
    unsigned rows = 0;
    for (int row = 0; row < 16; row++)
        rows |= (unsigned)lcdv_glass_marked(chip, lcdv_glass_cell(chip, address), row, blink_phase) << row;
    return rows;
}

Test(glass, the_cursor_is_the_last_row_and_blink_an_all_on_cell) {
    show("FDNC1602G", NULL);
    rig_command(0x82);
    assert_number(marks(0x02, true), 0);
    rig_command(0x0E);
    assert_number(marks(0x02, true), 0x80);
    assert_number(marks(0x01, true) | marks(0x42, true), 0);
    rig_command(0x0D);
    assert_number(marks(0x02, false), 0);
    assert_number(marks(0x02, true), 0xFF);
    rig_command(0x34);
    rig_command(0x0E);
    assert_number(marks(0x02, false), 0x400);
}

Test(glass, the_cursor_moves_with_the_display_and_goes_when_it_is_off_or_ac_is_in_cgram) {
    show("FDNC1602G", NULL);
    rig_command(0x0E);
    rig_command(0x1C);
    assert_number(marks(0x01, false), 0x80);
    rig_command(0x0A);
    assert_number(marks(0x01, false), 0);
    rig_command(0x0E);
    rig_command(0x40);
    assert_number(marks(0x01, false), 0);
}
