#include "model/chip/glyphs.h"

#include "model/data/builtin.h"

#include <string.h>

#define FOLDER "model/fonts/glyphs/"

/* The last row of a tall cell is the cursor's. */
enum { BLOCK_CODES = 16, BLOCK_ROWS = LCDV_MAX_DOT_ROWS - 1 };

/* Glyphs that stand side by side in the file. */
typedef struct block {
    uint8_t codes[BLOCK_CODES];
    size_t count, rows;
} block;

static bool is_one_character(const char *word) {
    lcdv_utf8_next(&word);
    return !*word;
}

/* "41 A   42 B" */
static bool read_codes(lcdv_glyphs *glyphs, block *open, char *line, lcdv_error *error) {
    *open = (block){0};
    for (char *rest = NULL, *word; (word = strtok_r(line, " \t", &rest)); line = NULL) {
        if (open->count && is_one_character(word))
            continue;
        if (open->count == BLOCK_CODES || !lcdv_parse_byte(word, &open->codes[open->count]))
            return lcdv_fail(error, "expected up to %d codes in hex", BLOCK_CODES);
        glyphs->codes[open->codes[open->count++]] = (lcdv_glyph){.drawn = true};
    }
    return true;
}

/* ".###.  ####." */
static bool read_dots(lcdv_glyphs *glyphs, block *open, char *line, lcdv_error *error) {
    if (open->rows == BLOCK_ROWS)
        return lcdv_fail(error, "a glyph has at most %d rows", BLOCK_ROWS);
    size_t count = 0;
    for (char *rest = NULL, *word; (word = strtok_r(line, " \t", &rest)); line = NULL, count++) {
        if (strlen(word) != LCDV_DOT_COLUMNS || strspn(word, ".#") != LCDV_DOT_COLUMNS)
            return lcdv_fail(error, "'%.20s' is not %d dots, each '.' or '#'", word, LCDV_DOT_COLUMNS);
        unsigned dots = 0;
        for (; *word; word++)
            dots = dots << 1 | (*word == '#');
        if (count < open->count)
            glyphs->codes[open->codes[count]].rows[open->rows] = (uint8_t)dots;
    }
    open->rows++;
    return count == open->count || lcdv_fail(error, "%zu glyphs stand under %zu codes", count, open->count);
}

bool lcdv_glyphs_read(lcdv_glyphs *glyphs, lcdv_lines *lines, lcdv_error *error) {
    block open = {0};
    bool good = true;
    for (char *line; good && (line = lcdv_lines_next(lines, error));)
        if (*line && *line != ';')
            good = (strchr(".#", *line) ? read_dots : read_codes)(glyphs, &open, line, error) ||
                   lcdv_fail_at(error, lines->name, lines->number);
    lcdv_lines_close(lines);
    return good && !lines->failed;
}

static bool add_builtin(lcdv_glyphs *glyphs, const char *name, lcdv_error *error) {
    const lcdv_builtin *file = lcdv_builtin_find(FOLDER, name);
    lcdv_lines lines;
    return !file || (lcdv_builtin_open(file, &lines, error) && lcdv_glyphs_read(glyphs, &lines, error));
}

bool lcdv_glyphs_load(lcdv_glyphs *glyphs, const char *font_name, lcdv_error *error) {
    *glyphs = (lcdv_glyphs){0};
    return add_builtin(glyphs, "common", error) && add_builtin(glyphs, font_name, error);
}
