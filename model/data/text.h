/* Text as people save it, turned into clean UTF-8 lines. */
#ifndef LCDV_DATA_TEXT_H
#define LCDV_DATA_TEXT_H

#include "model/error.h"

#include <stdint.h>
#include <stdio.h>

enum { LCDV_LINE_MAX = 4096, LCDV_REPLACEMENT = 0xFFFD };

/* Reads one character and advances *text past it. A byte that is not UTF-8 gives -1. */
int32_t lcdv_utf8_next(const char **text);

/* Writes one character, with no terminator, and returns its length: 1 to 4. */
size_t lcdv_utf8_put(uint32_t code_point, char *out);

typedef enum lcdv_encoding { LCDV_UTF8, LCDV_UTF16_LE, LCDV_UTF16_BE } lcdv_encoding;

/* From the first two bytes of a text: a byte-order mark, or an ASCII character beside a zero. */
lcdv_encoding lcdv_encoding_of(const uint8_t start[2]);

/* Turns UTF-16 into UTF-8, a byte at a time. Starts all zero, but for the encoding. */
typedef struct lcdv_decoder {
    lcdv_encoding encoding;
    uint8_t held[4]; /* the bytes of the character so far */
    size_t count;
} lcdv_decoder;

/* Takes a byte, or EOF. Writes the character that this completes, if any, and returns its length: 0 to 4. */
size_t lcdv_decode(lcdv_decoder *decoder, int byte, char *out);

/* Cuts white space, no-break spaces included, from both ends, in place. */
char *lcdv_trim(char *text);

/* Reads a byte in hex, with or without "0x". */
bool lcdv_parse_byte(const char *text, uint8_t *byte);

/* A reader of lines in UTF-8 or UTF-16, with or without a byte-order mark, ended by LF, CRLF or CR. */
typedef struct lcdv_lines {
    FILE *stream;
    const char *name; /* for messages */
    int number;       /* of the line in `text`, from 1 */
    bool failed;
    char text[LCDV_LINE_MAX + 8];

    lcdv_decoder decoder;
    uint8_t ahead[2];
    size_t ahead_count, ahead_used;
    bool after_cr;
} lcdv_lines;

/* Both keep the pointer `name`. On success, lcdv_lines_close must follow. */
bool lcdv_lines_open(lcdv_lines *lines, const char *name, lcdv_error *error);
bool lcdv_lines_open_memory(lcdv_lines *lines, const char *name, const char *text, size_t size,
                            lcdv_error *error);

/* The next line, trimmed. NULL at the end, and on an error, which sets `failed`. */
char *lcdv_lines_next(lcdv_lines *lines, lcdv_error *error);

void lcdv_lines_close(lcdv_lines *lines);

#endif
