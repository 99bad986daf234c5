#include "model/data/text.h"

#include <ctype.h>
#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

enum { HIGH_SURROGATE = 0xD800, LOW_SURROGATE = 0xDC00, SURROGATE_END = 0xE000, UNICODE_END = 0x110000 };

int32_t lcdv_utf8_next(const char **text) {
    static const int32_t LEAST[] = {0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)(*text)++;
    if (bytes[0] < 0x80)
        return bytes[0];
    if (bytes[0] < 0xC0 || bytes[0] >= 0xF8)
        return -1;
    int more = 1 + (bytes[0] >= 0xE0) + (bytes[0] >= 0xF0);
    int32_t code = bytes[0] & (0x3F >> more);
    for (int i = 1; i <= more; i++) {
        if ((bytes[i] & 0xC0) != 0x80)
            return -1;
        code = code << 6 | (bytes[i] & 0x3F);
    }
    if (code < LEAST[more] || code >= UNICODE_END || (code >= HIGH_SURROGATE && code < SURROGATE_END))
        return -1;
    *text += more;
    return code;
}

size_t lcdv_utf8_put(uint32_t code_point, char *out) {
    static const uint8_t LEAD[] = {0x00, 0xC0, 0xE0, 0xF0};
    size_t more = (size_t)(code_point >= 0x80) + (code_point >= 0x800) + (code_point >= 0x10000);
    for (size_t i = more; i > 0; i--, code_point >>= 6)
        out[i] = (char)(0x80 | (code_point & 0x3F));
    out[0] = (char)(LEAD[more] | code_point);
    return more + 1;
}

char *lcdv_trim(char *text) {
    /* A byte-order mark can stand at the start of any line of files that were joined. */
    static const char *const BLANKS[] = {" ", "\t", "\r", "\n", "\f", "\v", "\x1A", "\u00A0", "\uFEFF"};
    size_t length = strlen(text);
    for (size_t before = length + 1; length < before;) {
        before = length;
        for (size_t i = 0; i < LCDV_COUNT(BLANKS); i++) {
            size_t size = strlen(BLANKS[i]);
            if (length >= size && text[0] == BLANKS[i][0] && memcmp(text, BLANKS[i], size) == 0) {
                text += size;
                length -= size;
            }
            if (length >= size && memcmp(text + length - size, BLANKS[i], size) == 0)
                length -= size;
        }
    }
    text[length] = '\0';
    return text;
}

bool lcdv_parse_byte(const char *text, uint8_t *byte) {
    if (text[0] == '0' && tolower((unsigned char)text[1]) == 'x')
        text += 2;
    size_t digits = strspn(text, "0123456789abcdefABCDEF");
    if (digits < 1 || digits > 2 || text[digits])
        return false;
    *byte = (uint8_t)strtoul(text, NULL, 16);
    return true;
}

/* Takes over an open stream. */
static void lines_adopt(lcdv_lines *lines, const char *name, FILE *stream) {
    *lines = (lcdv_lines){.stream = stream, .name = name};
    lines->ahead_count = fread(lines->ahead, 1, sizeof lines->ahead, stream);
    if (lines->ahead_count < 2)
        return;
    const uint8_t *start = lines->ahead;
    if ((start[0] == 0xFF && start[1] == 0xFE) || (start[0] && !start[1]))
        lines->encoding = LCDV_UTF16_LE;
    else if ((start[0] == 0xFE && start[1] == 0xFF) || (!start[0] && start[1]))
        lines->encoding = LCDV_UTF16_BE;
}

static bool adopt_opened(lcdv_lines *lines, const char *name, FILE *stream, lcdv_error *error) {
    if (!stream)
        return lcdv_fail(error, "%s: %s", name, strerror(errno));
    lines_adopt(lines, name, stream);
    return true;
}

bool lcdv_lines_open(lcdv_lines *lines, const char *name, lcdv_error *error) {
    return adopt_opened(lines, name, fopen(name, "rb"), error);
}

bool lcdv_lines_open_memory(lcdv_lines *lines, const char *name, const char *text, size_t size,
                            lcdv_error *error) {
    return adopt_opened(lines, name, fmemopen((void *)text, size, "rb"), error);
}

void lcdv_lines_close(lcdv_lines *lines) {
    fclose(lines->stream);
}

static int next_byte(lcdv_lines *lines) {
    if (lines->ahead_used < lines->ahead_count)
        return lines->ahead[lines->ahead_used++];
    return getc_unlocked(lines->stream);
}

/* A byte of UTF-8, or a 16-bit unit of UTF-16. */
static int next_unit(lcdv_lines *lines) {
    int first = next_byte(lines);
    if (lines->encoding == LCDV_UTF8 || first == EOF)
        return first;
    int second = next_byte(lines);
    if (second == EOF)
        return LCDV_REPLACEMENT;
    return lines->encoding == LCDV_UTF16_LE ? second << 8 | first : first << 8 | second;
}

static uint32_t join_surrogates(lcdv_lines *lines, int unit) {
    if (unit < HIGH_SURROGATE || unit >= SURROGATE_END)
        return (uint32_t)unit;
    int low = unit < LOW_SURROGATE ? next_unit(lines) : 0;
    if (low < LOW_SURROGATE || low >= SURROGATE_END)
        return LCDV_REPLACEMENT;
    return (uint32_t)(0x10000 + ((unit - HIGH_SURROGATE) << 10) + (low - LOW_SURROGATE));
}

static char *refuse(lcdv_lines *lines, const char *cause, lcdv_error *error) {
    lines->failed = true;
    lcdv_error_set(error, "%s:%d: %s", lines->name, lines->number, cause);
    return NULL;
}

char *lcdv_lines_next(lcdv_lines *lines, lcdv_error *error) {
    int unit = next_unit(lines);
    if (lines->after_cr && unit == '\n')
        unit = next_unit(lines);
    if (unit == EOF && !ferror(lines->stream))
        return NULL;
    lines->number += lines->number < INT_MAX;
    size_t length = 0;
    for (; unit != EOF && unit != '\n' && unit != '\r'; unit = next_unit(lines)) {
        if (unit == 0)
            return refuse(lines, "this is not a text file: it holds a zero byte", error);
        if (length >= LCDV_LINE_MAX)
            return refuse(lines, "the line is longer than 4096 bytes", error);
        if (lines->encoding == LCDV_UTF8)
            lines->text[length++] = (char)unit;
        else
            length += lcdv_utf8_put(join_surrogates(lines, unit), lines->text + length);
    }
    if (unit == EOF && ferror(lines->stream))
        return refuse(lines, strerror(errno), error);
    lines->after_cr = unit == '\r';
    lines->text[length] = '\0';
    return lcdv_trim(lines->text);
}
