#include "tb/support/verilog_literal.h"

#include <ctype.h>
#include <string.h>

typedef struct number {
    unsigned base;
    bool negative;
    const char *digits;
} number;

size_t lcdv_identifier_length(const char *text) {
    size_t length = 0;
    while (isalpha((unsigned char)text[length]) || text[length] == '_' ||
           (length && (isdigit((unsigned char)text[length]) || text[length] == '$')))
        length++;
    return length;
}

static unsigned digit_value(char digit) {
    if (!isxdigit((unsigned char)digit))
        return 16;
    return (unsigned)(isdigit((unsigned char)digit) ? digit - '0' : tolower(digit) - 'a' + 10);
}

static unsigned base_of(char letter) {
    letter = (char)tolower((unsigned char)letter);
    return letter == 'h' || letter == 'x' ? 16
           : letter == 'd'                ? 10
           : letter == 'o'                ? 8
           : letter == 'b'                ? 2
                                          : 0;
}

static bool read_number(const char *text, number *read) {
    *read = (number){10, *text == '-', text + (*text == '-')};
    const char *mark = read->digits + strspn(read->digits, "0123456789");
    if (*mark == '\'' || (mark == read->digits + 1 && *read->digits == '0' && base_of(*mark))) {
        mark += *mark == '\'' ? 1 + (tolower((unsigned char)mark[1]) == 's') : 0;
        read->base = base_of(*mark);
        read->digits = mark + (*mark != '\0');
    }
    for (const char *at = read->digits; *at; at++)
        if (digit_value(*at) >= read->base && (*at != '_' || at == read->digits))
            return false;
    return *read->digits;
}

/* 50e6, 2.5 */
static bool is_real(const char *text) {
    static const char DIGITS[] = "0123456789_";
    text += *text == '-';
    if (!isdigit((unsigned char)*text))
        return false;
    text += strspn(text, DIGITS);
    if (*text == '.' && isdigit((unsigned char)text[1]))
        text += 1 + strspn(text + 1, DIGITS);
    if (*text == 'e' || *text == 'E') {
        text += 1 + (text[1] == '-' || text[1] == '+');
        if (!isdigit((unsigned char)*text))
            return false;
        text += strspn(text, DIGITS);
    }
    return !*text;
}

/* The characters of a string, less the quotes round it. */
static const char *unquoted(const char *text, size_t *length) {
    *length = strlen(text);
    bool quoted = *length >= 2 && *text == '"' && text[*length - 1] == '"';
    *length -= quoted ? 2 : 0;
    return text + quoted;
}

/* A number with no size has 32 bits, and a longer one would be cut in silence. */
static void write_number(const char *text, const number *read, char *literal, size_t size) {
    uint64_t value = 0;
    for (const char *at = read->digits; *at && value <= UINT32_MAX; at++)
        value = *at == '_' ? value : value * read->base + digit_value(*at);
    const char *letter = read->base == 16 ? "h" : read->base == 10 ? "d" : read->base == 8 ? "o" : "b";
    if (strchr(text, '\'') || (read->base == 10 && value <= INT32_MAX))
        lcdv_append(literal, size, "%s", text);
    else
        lcdv_append(literal, size, "%s%d'%s%s", read->negative ? "-" : "", value > UINT32_MAX ? 64 : 32,
                    letter, read->digits);
}

bool lcdv_parameter_literal(const char *text, char *literal, size_t size, lcdv_error *error) {
    number read;
    size_t length = 0;
    const char *characters = unquoted(text, &length);
    *literal = '\0';
    if (!*text || strlen(text) + 8 > size)
        return lcdv_fail(error, "the value is %s", *text ? "too long" : "missing");
    if (read_number(text, &read)) {
        write_number(text, &read, literal, size);
    } else if (is_real(text)) {
        lcdv_append(literal, size, "%s", text);
    } else if (isdigit((unsigned char)*text) || *text == '\'') {
        return lcdv_fail(error, "'%.200s' is not a number; if it is a string, write '\"%.200s\"'", text,
                         text);
    } else {
        for (size_t i = 0; i < length; i++)
            if (iscntrl((unsigned char)characters[i]) || characters[i] == '"' || characters[i] == '\\')
                return lcdv_fail(error, "a string cannot hold a quote, a backslash or a control character");
        lcdv_append(literal, size, "\"%.*s\"", (int)length, characters);
    }
    return true;
}

/* bits = bits * factor + addend. Returns false if that does not fit. */
static bool multiply_add(uint8_t *bits, size_t width, unsigned factor, unsigned addend) {
    for (size_t i = 0; i < width; i++) {
        addend += bits[i] * factor;
        bits[i] = addend & 1;
        addend >>= 1;
    }
    return !addend;
}

static bool number_bits(const number *read, uint8_t *bits, size_t width) {
    for (const char *at = read->digits; *at; at++)
        if (*at != '_' && !multiply_add(bits, width, read->base, digit_value(*at)))
            return false;
    for (size_t i = 0; read->negative && i < width; i++)
        bits[i] ^= 1;
    multiply_add(bits, width, 1, read->negative);
    return true;
}

bool lcdv_value_bits(const char *text, uint8_t *bits, size_t width, lcdv_error *error) {
    number read;
    size_t length = 0;
    const char *characters = unquoted(text, &length);
    memset(bits, strcmp(text, "'1") == 0, width);
    if (strcmp(text, "'0") == 0 || strcmp(text, "'1") == 0)
        return true;
    if (read_number(text, &read))
        return number_bits(&read, bits, width) ||
               lcdv_fail(error, "that does not fit %zu bit%s", width, width == 1 ? "" : "s");
    if (!*text || text[strspn(text, "0123456789")] == '\'')
        return lcdv_fail(error, "that is not a number; a string like it needs double quotes");
    if (length > width / 8)
        return lcdv_fail(error, "that is not a number, and as a string it needs %zu bits, not %zu",
                         8 * length, width);
    for (size_t i = 0; i < width / 8; i++) {
        uint8_t character = i < length ? (uint8_t)characters[i] : ' ';
        for (size_t bit = 0; bit < 8; bit++)
            bits[8 * (width / 8 - 1 - i) + bit] = character >> bit & 1;
    }
    return true;
}

bool lcdv_value_number(const char *text, uint64_t *value, lcdv_error *error) {
    number read;
    uint8_t bits[64] = {0};
    if (!read_number(text, &read) || read.negative || !number_bits(&read, bits, sizeof bits))
        return lcdv_fail(error, "'%.80s' is not a number such as 72 or 0x48, of up to 64 bits", text);
    *value = 0;
    for (size_t i = 0; i < sizeof bits; i++)
        *value |= (uint64_t)bits[i] << i;
    return true;
}
