/* An LCD module: its datasheet's figures, read from an INI file. Plain data, safe to copy. */
#ifndef LCDV_DATA_MODULE_H
#define LCDV_DATA_MODULE_H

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
    int64_t dot_width_um, dot_height_um, dot_gap_um, column_gap_um, row_gap_um;
    uint32_t background_rgb, ink_rgb;
} lcdv_glass;

typedef struct lcdv_module {
    char name[LCDV_INI_TEXT], part[LCDV_INI_TEXT], font_name[LCDV_INI_TEXT];
    char source[1024]; /* what finds it again: its name, or the path of its file */
    lcdv_glass glass;
    int64_t supply_mv, vih_mv, vil_mv;
    int64_t limit_ps[LCDV_AC_RULES];            /* by rule; e-low is 0 where the sheet has none */
    char symbols[LCDV_AC_RULES][LCDV_INI_TEXT]; /* by rule */
    int64_t power_on_ps;
    int64_t reset_ps, clear_ps, command_ps, data_ps; /* how long BF is 1, at LCDV_FOSC_HZ */
    lcdv_font font;
} lcdv_module;

/* Reads a module file from `lines`, and closes them. */
bool lcdv_module_read(lcdv_module *module, lcdv_lines *lines, lcdv_error *error);

/* Finds a built-in module by name or part number, in any letter case, or else reads the file of that name. */
bool lcdv_module_find(lcdv_module *module, const char *name, lcdv_error *error);

/* The built-in modules by index. The first lcdv_module_count(false) are what `all` means. */
size_t lcdv_module_count(bool with_others);
bool lcdv_module_builtin(lcdv_module *module, size_t index, lcdv_error *error);

/* Replaces the cells by those of a usual glass, such as "20x4". */
bool lcdv_module_set_glass(lcdv_module *module, const char *size, lcdv_error *error);

/* The datasheet's symbol for a rule, or "". */
const char *lcdv_module_symbol(const lcdv_module *module, lcdv_rule rule);

#endif
