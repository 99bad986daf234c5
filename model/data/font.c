#include "model/data/font.h"

#include "model/data/builtin.h"

#include <stdlib.h>
#include <string.h>

#define FOLDER "model/fonts/"

enum { CIRCLED_ZERO = 0x24EA, CIRCLED_ONE = 0x2460 };

/* "41 U+0041 U+0410" */
static bool read_code(lcdv_font *font, char *line, lcdv_error *error) {
    char *rest = NULL;
    uint8_t code = 0;
    if (!lcdv_parse_byte(strtok_r(line, " \t", &rest), &code))
        return lcdv_fail(error, "expected a code in hex");
    size_t count = 0;
    for (char *word; (word = strtok_r(NULL, " \t", &rest));) {
        if (strncmp(word, "U+", 2) != 0 || count == LCDV_FONT_READINGS)
            return lcdv_fail(error, "expected up to %d characters as U+XXXX", LCDV_FONT_READINGS);
        font->readings[code][count++] = (uint32_t)strtoul(word + 2, NULL, 16);
    }
    return true;
}

bool lcdv_font_load(lcdv_font *font, const char *name, lcdv_error *error) {
    const lcdv_builtin *file = lcdv_builtin_find(FOLDER, name);
    if (!file) {
        char names[256] = "";
        lcdv_builtin_list(FOLDER, names, sizeof names);
        return lcdv_fail(error, "there is no font '%s'; the fonts are %s", name, names);
    }
    lcdv_lines lines;
    if (!lcdv_builtin_open(file, &lines, error))
        return false;
    *font = (lcdv_font){0};
    bool good = true;
    for (char *line; good && (line = lcdv_lines_next(&lines, error));)
        if (*line && *line != ';')
            good = read_code(font, line, error) || lcdv_fail_at(error, lines.name, lines.number);
    lcdv_lines_close(&lines);
    return good && !lines.failed;
}

int lcdv_font_code(const lcdv_font *font, uint32_t code_point) {
    for (size_t reading = 0; reading < LCDV_FONT_READINGS; reading++)
        for (int code = 0; code < LCDV_CODES; code++)
            if (font->readings[code][reading] == code_point)
                return code;
    return -1;
}

uint32_t lcdv_font_character(const lcdv_font *font, uint8_t code) {
    if (code < LCDV_CUSTOM_CODES)
        return code % 8 ? CIRCLED_ONE + code % 8U - 1 : CIRCLED_ZERO;
    return font->readings[code][0] ? font->readings[code][0] : LCDV_REPLACEMENT;
}

static bool encode_one(const lcdv_font *font, const char **text, uint8_t *code, lcdv_error *error) {
    const char *start = *text;
    if (start[0] == '\\' && (start[1] == 'x' || start[1] == 'X')) {
        char digits[3];
        LCDV_SET(digits, "%.2s", start + 2);
        if (strlen(digits) != 2 || !lcdv_parse_byte(digits, code))
            return lcdv_fail(error, "\\x needs two hex digits");
        *text += 4;
        return true;
    }
    if (start[0] == '\\') {
        if (start[1] != '\\' && start[1] != '"')
            return lcdv_fail(error, "unknown escape; the escapes are \\xNN, \\\" and \\\\");
        start = ++*text;
    }
    int32_t character = lcdv_utf8_next(text);
    if (character < 0)
        return lcdv_fail(error, "the text is not UTF-8: save it as UTF-8");
    int found = lcdv_font_code(font, (uint32_t)character);
    if (found < 0)
        return lcdv_fail(error, "the font has no '%.*s' (U+%04X); \\xNN gives a raw code",
                         (int)(*text - start), start, (unsigned)character);
    *code = (uint8_t)found;
    return true;
}

bool lcdv_font_encode(const lcdv_font *font, const char *text, uint8_t *codes, size_t room, size_t *count,
                      lcdv_error *error) {
    for (*count = 0; *text; ++*count) {
        if (*count == room)
            return lcdv_fail(error, "the text is longer than %zu characters", room);
        if (!encode_one(font, &text, &codes[*count], error))
            return false;
    }
    return true;
}
