/* An LCD module: its datasheet's figures, read from an INI file. Plain data, safe to copy. */
#ifndef LCDV_DATA_MODULE_H
#define LCDV_DATA_MODULE_H

#include "model/chip/chip.h"
#include "model/data/font.h"
#include "model/data/ini_file.h"
#include "model/rules.h"

enum { LCDV_MAX_CELLS = 80, LCDV_MAX_ROWS = 4 };

/* Execution times are stated at the nominal oscillator; real ones run between the other two. */
enum { LCDV_FOSC_SLOW_HZ = 190000, LCDV_FOSC_HZ = 270000, LCDV_FOSC_FAST_HZ = 350000 };

/* The oscillator frequencies that a run may ask for. */
enum { LCDV_FOSC_LEAST_HZ = 50000, LCDV_FOSC_MOST_HZ = 1000000 };

typedef struct lcdv_glass {
    int64_t columns, rows;
    uint8_t cells[LCDV_MAX_CELLS]; /* the DDRAM address of each cell when unshifted, in reading order */
    bool stacked;                  /* a 40x4: a second controller drives as many rows again, below these */
    int64_t dot_width_um, dot_height_um, dot_gap_um, column_gap_um, row_gap_um;
    uint32_t background_rgb, ink_rgb;
} lcdv_glass;

/* So many millivolts, or a share of the supply. The other is 0. */
typedef struct lcdv_level {
    int64_t mv, per_mille;
} lcdv_level;

typedef struct lcdv_stated_levels {
    int64_t least_mv, most_mv; /* of the supply */
    lcdv_level vih, sure_vih, vil;
} lcdv_stated_levels;

typedef struct lcdv_module {
    char name[LCDV_INI_TEXT], part[LCDV_INI_TEXT], font_name[LCDV_INI_TEXT];
    char source[1024]; /* what finds it again: its name, or the path of its file */
    lcdv_glass glass;
    int64_t supply_mv, vih_mv, vil_mv;
    int64_t sure_vih_mv; /* where VIH is not known: the most that it may be; else 0 */
    lcdv_stated_levels stated;
    int64_t limit_ps[LCDV_AC_RULES];            /* by rule; e-low is 0 where the sheet has none */
    char symbols[LCDV_AC_RULES][LCDV_INI_TEXT]; /* by rule */
    int64_t read_high_ps;                       /* e-high in a read, where that is longer; else 0 */
    int64_t power_on_ps;
    int64_t reset_ps, clear_ps, command_ps, data_ps; /* how long BF is 1, at LCDV_FOSC_HZ */
    struct {
        int reset, clear, command, data;
    } file_lines;        /* on which those stand */
    int64_t reset_lines; /* of the display, 1 or 2, as the chip's own reset sets N */
    lcdv_font font;
} lcdv_module;

/* Reads a module file from `lines`, and closes them. */
bool lcdv_module_read(lcdv_module *module, lcdv_lines *lines, lcdv_error *error);

/* Finds a built-in module by name or part number, in any letter case, or else reads the file of that name. A
 * part number may be that of another variant. */
bool lcdv_module_find(lcdv_module *module, const char *name, lcdv_error *error);

/* The built-in modules by index. The first lcdv_module_count(false) are what `all` means. */
size_t lcdv_module_count(bool with_others);
bool lcdv_module_builtin(lcdv_module *module, size_t index, lcdv_error *error);

/* "2.2 V" or "0.7 Vdd". */
bool lcdv_level_parse(const char *text, lcdv_level *level, lcdv_error *error);

/* Sets the supply and the levels that follow it. Fails outside the module's range. */
bool lcdv_module_set_supply(lcdv_module *module, int64_t supply_mv, lcdv_error *error);

/* The same; but a built-in chip with a table of its own for that supply becomes that one. */
bool lcdv_module_find_supply(lcdv_module *module, int64_t supply_mv, lcdv_error *error);

/* The state that this module's own reset leaves. */
void lcdv_module_power_on(const lcdv_module *module, lcdv_chip *chip);

/* Replaces the cells by those of a usual glass, such as "20x4". */
bool lcdv_module_set_glass(lcdv_module *module, const char *size, lcdv_error *error);

/* The datasheet's symbol for a rule, or "". */
const char *lcdv_module_symbol(const lcdv_module *module, lcdv_rule rule);

#endif
