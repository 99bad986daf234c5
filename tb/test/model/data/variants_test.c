/* Supplies, part numbers, and the chips that differ from Hitachi's. */
#include "tb/test/support/rig.h"

static lcdv_module module;
static lcdv_error error;

Test(variants, the_levels_follow_the_supply_within_its_range) {
    static const int64_t CASES[][2] = {{2700, 1890}, {3300, 2310}, {3333, 2334}, {4500, 3150}};
    module = rig_module("FDCC0802B");
    for (size_t i = 0; i < LCDV_COUNT(CASES); i++) {
        cr_assert(lcdv_module_find_supply(&module, CASES[i][0], &error));
        assert_number(module.vih_mv, CASES[i][1]);
        assert_number(module.vil_mv, 550);
    }
    cr_assert_not(lcdv_module_find_supply(&module, 4501, &error));
    cr_assert_not(lcdv_module_find_supply(&module, 2699, &error));
    assert_text(error.text, "FDCC0802B runs from 2.7 V to 4.5 V, not at 2.699 V");
    module = rig_module("FDNC1602G");
    cr_assert_not(lcdv_module_find_supply(&module, 4600, &error));
    cr_assert(lcdv_module_find_supply(&module, 5500, &error));
    assert_number(module.vih_mv, 2200);
}

Test(variants, a_generic_chip_at_3_volts_has_its_own_table) {
    module = rig_module("st7066u");
    cr_assert(lcdv_module_find_supply(&module, 3300, &error));
    assert_text(module.source, "ST7066U-3V");
    assert_number(module.vih_mv, 2310);
    module = rig_module("ST7066");
    cr_assert_not(lcdv_module_find_supply(&module, 3300, &error));
}

Test(variants, the_supply_option_moves_the_verdict_and_is_repeated) {
    const char *board = scratch_file("b.ini", "[board]\nvoltage = 2.3 V\n");
    const char *check = "lcdv check vectors/mid-stream.csv --board %s --json - %s";
    assert_json_text(sh(check, board, "--module FDCC0802B").out, "runs/0/rules/input-level/verdict", "pass");
    outcome result = sh(check, board, "--module FDCC0802B --supply 3,3V");
    assert_json_text(result.out, "runs/0/rules/input-level/verdict", "fail");
    assert_contains(result.out, "--supply 3.3V");
    result = sh(check, board, "--supply 3.3V");
    assert_status(result, 2);
    assert_contains(result.err, "say --module FDCC0802B");
    result = sh(check, board, "--module ST7066U --module ST7066U-3V --supply 3V");
    assert_number(json_array_size(json_at(result.out, "runs")), 1);
}

Test(variants, a_part_number_gives_the_font_the_supply_and_the_colours) {
    static const struct {
        const char *asked, *name, *font;
        int64_t supply_mv;
        uint32_t background, ink;
    } PARTS[] = {
        {"FDCC1601E-FLYYBW-51LE", "FDCC1601E-FLYYBW-51LE", "japanese", 5000, 0xA9C923, 0x1C2A10},
        {"fdcc1601enswbbw61lr", "FDCC1601E-NSWBBW-61LR", "cyrillic", 5000, 0x1E3FD0, 0xEEF3FF},
        {"FDNC1602G-FSWFTW-41LR", "FDNC1602G-FSWFTW-41LR", "cyrillic", 5000, 0xC9CECD, 0x1B1F24},
        {"FDCC2002D-BSAFBW-51LE", "FDCC2002D-BSAFBW-51LE", "japanese", 5000, 0x1B1F24, 0xFFB020},
        {"FDCC0802B-RNNGBW-76LE", "FDCC0802B-RNNGBW-76LE", "japanese", 3600, 0xA7B0A5, 0x1B1F24},
    };
    for (size_t i = 0; i < LCDV_COUNT(PARTS); i++) {
        module = rig_module(rig_module(PARTS[i].asked).source);
        lcdv_font font;
        cr_assert(lcdv_font_load(&font, PARTS[i].font, &error));
        cr_assert_arr_eq(&module.font, &font, sizeof font);
        assert_text(module.name, PARTS[i].name);
        assert_number(module.supply_mv, PARTS[i].supply_mv);
        assert_number(module.glass.background_rgb, PARTS[i].background);
        assert_number(module.glass.ink_rgb, PARTS[i].ink);
    }
    assert_number(module.vih_mv, 2520);
}

Test(variants, a_part_or_chip_with_no_figures_is_refused_and_the_message_says_which) {
    static const char *const CASES[][2] = {
        {"FDCC1601E-FLYYBW-51SE", "its chip is by Sitronix"},
        {"FDCC1601E-FLYYBW-91LE", "no figures for its supply (code 9)"},
        {"FDCC0802B-NSWBBW-50LR", "not at 5 V"},
        {"FDCC1601E-FLYYBW-51LH", "its font (code H: Hebrew)"},
        {"FDCC1601E-FLQYBW-51LE", "its backlight colour code"},
        {"FDCC1601E-FLYYBW", "no whole part number"},
        {"FDCC1601E-FLYYBW-51LEE", "no whole part number"},
        {"FDCC1601F-FLYYBW-51LE", "neither a module nor a file"},
        {"FDCC1601E-mine.ini", "neither a module nor a file"},
        {"st7032i", "the ST7032 is not supported: it has further instruction tables"},
        {"WS0010", "further instruction tables"},
        {"AIP31066", "no figures"},
    };
    for (size_t i = 0; i < LCDV_COUNT(CASES); i++) {
        cr_assert_not(lcdv_module_find(&module, CASES[i][0], &error), "%s", CASES[i][0]);
        assert_contains(error.text, CASES[i][1]);
    }
}

Test(variants, rs_may_change_as_e_rises_where_the_setup_limit_is_0) {
    static const char *const CASES[][2] = {{"ST7066U", ""}, {"ST7066", "addr-setup fail"}};
    for (size_t i = 0; i < LCDV_COUNT(CASES); i++) {
        rig_open(CASES[i][0], (lcdv_conditions){0});
        rig_start_up(8);
        rig_set(LCDV_DB, 'A');
        rig_wait(MS);
        rig_set(LCDV_RS, LCDV_RS);
        rig_pulse(RIG_HIGH);
        assert_findings(CASES[i][1]);
    }
}

Test(variants, a_read_may_need_a_longer_pulse_than_a_write) {
    rig_open("ST7066U-3V", (lcdv_conditions){0});
    rig_start_up(8);
    rig_wait(MS);
    rig_pulse(460 * NS);
    rig_wait(MS);
    rig_set(LCDV_ADDRESS_WIRES, RIG_STATUS);
    rig_wait(MS);
    rig_pulse(480 * NS);
    assert_text(rig_verdict(LCDV_E_HIGH), "pass");
    rig_wait(MS);
    rig_pulse(480 * NS - 1);
    assert_text(rig_verdict(LCDV_E_HIGH), "fail");
    assert_contains(sh("lcdv modules ST7066U-3V --params").out, ".T_HIGH_NS(480)");
}

Test(variants, a_level_that_may_be_below_an_unknown_vih_is_no_pass) {
    static const struct {
        int64_t high_mv;
        const char *verdict;
    } CASES[] = {{2199, "fail"}, {2200, "inconclusive"}, {3499, "inconclusive"}, {3500, "pass"}};
    for (size_t i = 0; i < LCDV_COUNT(CASES); i++) {
        rig_open("ST7066U", (lcdv_conditions){.high_mv = CASES[i].high_mv});
        rig_start_up(8);
        assert_text(rig_verdict(LCDV_INPUT_LEVEL), CASES[i].verdict);
    }
}

Test(variants, the_s6a0069_resets_to_two_lines) {
    rig_open("S6A0069", (lcdv_conditions){0});
    cr_assert(rig_result()->chip.two_lines);
    rig_open("KS0066U", (lcdv_conditions){0});
    cr_assert_not(rig_result()->chip.two_lines);
}
