/* The module file format. */
#include "model/data/module.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* Values that are read as text and given their meaning afterwards. */
typedef struct texts {
    char cells[LCDV_INI_TEXT], background[LCDV_INI_TEXT], ink[LCDV_INI_TEXT];
    char vih[LCDV_INI_TEXT], sure_vih[LCDV_INI_TEXT], vil[LCDV_INI_TEXT];
} texts;

enum { MOST_SETTINGS = 64 };

static size_t list_settings(lcdv_module *module, texts *raw, lcdv_ini_key *keys) {
    lcdv_glass *glass = &module->glass;
    const lcdv_ini_key fixed[] = {
        {"module", "name", .text = module->name},
        {"module", "part", .text = module->part, .optional = true},
        {"module", "font", .text = module->font_name},
        {"module", "reset-lines", NULL, &module->reset_lines, LCDV_NUMBER, 1, 2, true, 0},
        {"glass", "columns", NULL, &glass->columns, LCDV_NUMBER, 1, LCDV_MAX_CELLS, false, 0},
        {"glass", "rows", NULL, &glass->rows, LCDV_NUMBER, 1, LCDV_MAX_ROWS, false, 0},
        {"glass", "cells", .text = raw->cells},
        {"glass", "dot-width", NULL, &glass->dot_width_um, LCDV_LENGTH, 100, 5000, true, 0},
        {"glass", "dot-height", NULL, &glass->dot_height_um, LCDV_LENGTH, 100, 5000, true, 0},
        {"glass", "dot-gap", NULL, &glass->dot_gap_um, LCDV_LENGTH, 0, 1000, true, 0},
        {"glass", "column-gap", NULL, &glass->column_gap_um, LCDV_LENGTH, 0, 5000, true, 0},
        {"glass", "row-gap", NULL, &glass->row_gap_um, LCDV_LENGTH, 0, 5000, true, 0},
        {"glass", "background", .text = raw->background, .optional = true},
        {"glass", "ink", .text = raw->ink, .optional = true},
        {"levels", "supply", NULL, &module->supply_mv, LCDV_VOLTAGE, 1000, 7000, false, 0},
        {"levels", "supply-min", NULL, &module->stated.least_mv, LCDV_VOLTAGE, 1000, 7000, true, 0},
        {"levels", "supply-max", NULL, &module->stated.most_mv, LCDV_VOLTAGE, 1000, 7000, true, 0},
        {"levels", "vih", .text = raw->vih},
        {"levels", "vih-sure", .text = raw->sure_vih, .optional = true},
        {"levels", "vil", .text = raw->vil},
        {"timing", "e-high-read", NULL, &module->read_high_ps, LCDV_TIME, 0, 100 * LCDV_US, true, 0},
        {"execution", "power-on", NULL, &module->power_on_ps, LCDV_TIME, LCDV_US, LCDV_S, false, 0},
        {"execution", "reset", NULL, &module->reset_ps, LCDV_TIME, LCDV_US, LCDV_S, true, 0},
        {"execution", "clear", NULL, &module->clear_ps, LCDV_TIME, LCDV_US, 100 * LCDV_MS, false, 0},
        {"execution", "command", NULL, &module->command_ps, LCDV_TIME, LCDV_US, 100 * LCDV_MS, false, 0},
        {"execution", "data", NULL, &module->data_ps, LCDV_TIME, LCDV_US, 100 * LCDV_MS, false, 0},
    };
    memcpy(keys, fixed, sizeof fixed);
    size_t count = LCDV_COUNT(fixed);
    for (lcdv_rule rule = 0; rule < LCDV_AC_RULES; rule++) {
        const char *key = LCDV_RULE_INFO[rule].name;
        keys[count++] = (lcdv_ini_key){
            "timing", key, NULL, &module->limit_ps[rule], LCDV_TIME, 0, 100 * LCDV_US, rule == LCDV_E_LOW, 0};
        keys[count++] = (lcdv_ini_key){"symbols", key, .text = module->symbols[rule], .optional = true};
        LCDV_SET(module->symbols[rule], "%s", LCDV_RULE_INFO[rule].symbol);
    }
    return count;
}

/* "00-07, 40-47" */
static bool read_cells(lcdv_glass *glass, char *text, lcdv_error *error) {
    bool taken[LCDV_CODES] = {false};
    int count = 0;
    char *rest = NULL;
    for (char *range = strtok_r(text, ",", &rest); range; range = strtok_r(NULL, ",", &rest)) {
        char *dash = strchr(range, '-');
        uint8_t first = 0;
        uint8_t last = 0;
        if (dash)
            *dash = '\0';
        range = lcdv_trim(range);
        if (!lcdv_parse_byte(range, &first) || !lcdv_parse_byte(dash ? lcdv_trim(dash + 1) : range, &last) ||
            last < first)
            return lcdv_fail(error, "cells: expected rising ranges in hex, such as 00-0F, 40-4F");
        for (unsigned address = first; address <= last; address++) {
            if (!lcdv_ddram_address_valid((uint8_t)address, true))
                return lcdv_fail(error, "cells: %02X is outside 00-27 and 40-67", address);
            if (taken[address])
                return lcdv_fail(error, "cells: %02X is named twice", address);
            taken[address] = true;
            glass->cells[count++] = (uint8_t)address;
        }
    }
    if (count != glass->columns * glass->rows)
        return lcdv_fail(error, "cells: %d addresses for %d columns of %d rows", count, (int)glass->columns,
                         (int)glass->rows);
    return true;
}

static bool read_colour(const char *text, uint32_t *rgb, lcdv_error *error) {
    text += *text == '#';
    if (strlen(text) != 6 || strspn(text, "0123456789abcdefABCDEF") != 6)
        return lcdv_fail(error, "'%s' is not a colour of six hex digits, such as 1E3FD0", text);
    *rgb = (uint32_t)strtoul(text, NULL, 16);
    return true;
}

/* Names go into file names and command lines. */
static bool check_name(const char *name, lcdv_error *error) {
    for (const char *each = name; *each; each++)
        if (!isalnum((unsigned char)*each) && (each == name || !strchr("-_.+", *each)))
            return lcdv_fail(error, "name: '%s' may hold only letters, digits and, after the first, - _ . +",
                             name);
    return true;
}

static bool read_level(const char *key, const char *text, lcdv_level *level, lcdv_error *error) {
    return !*text || lcdv_level_parse(text, level, error) || lcdv_fail(error, "%s: %s", key, error->text);
}

/* This and the next two return the value at fault, or NULL. */
static const void *read_levels(lcdv_module *module, const texts *raw, lcdv_error *error) {
    lcdv_stated_levels *stated = &module->stated;
    if (!read_level("vih", raw->vih, &stated->vih, error))
        return raw->vih;
    if (!read_level("vih-sure", raw->sure_vih, &stated->sure_vih, error))
        return raw->sure_vih;
    if (!read_level("vil", raw->vil, &stated->vil, error))
        return raw->vil;
    stated->least_mv = stated->least_mv ? stated->least_mv : module->supply_mv;
    stated->most_mv = stated->most_mv ? stated->most_mv : module->supply_mv;
    const int64_t supplies_mv[] = {stated->least_mv, stated->most_mv, module->supply_mv};
    for (size_t i = 0; i < LCDV_COUNT(supplies_mv); i++) {
        if (!lcdv_module_set_supply(module, supplies_mv[i], error)) {
            lcdv_error_set(error, "supply must lie from supply-min to supply-max");
            return &module->supply_mv;
        }
        if (module->vil_mv >= module->vih_mv || module->vih_mv > module->supply_mv) {
            lcdv_error_set(error, "vih must be above vil and no higher than the supply");
            return raw->vih;
        }
    }
    return NULL;
}

static const void *check_cycle(const lcdv_module *module, lcdv_error *error) {
    const int64_t *high_ps = &module->limit_ps[LCDV_E_HIGH], *read_ps = &module->read_high_ps;
    int64_t cycle_ps = module->limit_ps[LCDV_E_CYCLE];
    if (*high_ps <= 0 || *high_ps > cycle_ps) {
        lcdv_error_set(error, "e-high must be above 0 and no longer than e-cycle");
        return high_ps;
    }
    if (*read_ps && (*read_ps < *high_ps || *read_ps > cycle_ps)) {
        lcdv_error_set(error, "e-high-read must lie from e-high to e-cycle");
        return read_ps;
    }
    return NULL;
}

static const void *interpret(lcdv_module *module, texts *raw, lcdv_error *error) {
    if (!check_name(module->name, error))
        return module->name;
    if (!lcdv_font_load(&module->font, module->font_name, error))
        return module->font_name;
    if (!read_cells(&module->glass, raw->cells, error))
        return raw->cells;
    if (!read_colour(raw->background, &module->glass.background_rgb, error))
        return raw->background;
    if (!read_colour(raw->ink, &module->glass.ink_rgb, error))
        return raw->ink;
    const void *wrong = read_levels(module, raw, error);
    return wrong ? wrong : check_cycle(module, error);
}

bool lcdv_module_read(lcdv_module *module, lcdv_lines *lines, lcdv_error *error) {
    *module = (lcdv_module){
        .glass = {.dot_width_um = 560,
                  .dot_height_um = 610,
                  .dot_gap_um = 50,
                  .column_gap_um = 510,
                  .row_gap_um = 520},
        .reset_ps = 10 * LCDV_MS,
        .reset_lines = 1,
    };
    texts raw = {.background = "A9C923", .ink = "1C2A10"};
    lcdv_ini_key keys[MOST_SETTINGS];
    size_t count = list_settings(module, &raw, keys);
    bool good = lcdv_ini_read(lines, keys, count, error);
    lcdv_lines_close(lines);
    if (!good)
        return false;
    LCDV_SET(module->source, "%s", lines->name);
    module->file_lines.reset = lcdv_ini_line(keys, count, &module->reset_ps);
    module->file_lines.clear = lcdv_ini_line(keys, count, &module->clear_ps);
    module->file_lines.command = lcdv_ini_line(keys, count, &module->command_ps);
    module->file_lines.data = lcdv_ini_line(keys, count, &module->data_ps);
    const void *wrong = interpret(module, &raw, error);
    return !wrong || lcdv_fail_at(error, lines->name, lcdv_ini_line(keys, count, wrong));
}

bool lcdv_module_set_glass(lcdv_module *module, const char *size, lcdv_error *error) {
    static const struct {
        const char *size;
        int rows, columns;
        const char *cells;
    } GLASSES[] = {
        {"8x1", 1, 8, "00-07"},         {"8x2", 2, 8, "00-07,40-47"},
        {"16x1", 1, 16, "00-07,40-47"}, {"16x1-linear", 1, 16, "00-0F"},
        {"16x2", 2, 16, "00-0F,40-4F"}, {"16x4", 4, 16, "00-0F,40-4F,10-1F,50-5F"},
        {"20x2", 2, 20, "00-13,40-53"}, {"20x4", 4, 20, "00-13,40-53,14-27,54-67"},
        {"24x2", 2, 24, "00-17,40-57"}, {"40x2", 2, 40, "00-27,40-67"},
        {"40x4", 2, 40, "00-27,40-67"},
    };
    char text[128] = "";
    for (size_t i = 0; i < LCDV_COUNT(GLASSES); i++) {
        if (strcasecmp(size, GLASSES[i].size) == 0) {
            module->glass.rows = GLASSES[i].rows;
            module->glass.stacked = strcmp(GLASSES[i].size, "40x4") == 0;
            module->glass.columns = GLASSES[i].columns;
            module->glass.row_gap_um =
                module->glass.row_gap_um ? module->glass.row_gap_um : module->glass.column_gap_um;
            LCDV_SET(text, "%s", GLASSES[i].cells);
            return read_cells(&module->glass, text, error);
        }
        LCDV_ADD(text, "%s%s", i ? ", " : "", GLASSES[i].size);
    }
    return lcdv_fail(error, "there is no glass '%.80s'; the sizes are %s", size, text);
}

void lcdv_module_power_on(const lcdv_module *module, lcdv_chip *chip) {
    lcdv_chip_power_on(chip);
    chip->two_lines = module->reset_lines == 2;
}

const char *lcdv_module_symbol(const lcdv_module *module, lcdv_rule rule) {
    return rule < LCDV_AC_RULES ? module->symbols[rule] : LCDV_RULE_INFO[rule].symbol;
}
