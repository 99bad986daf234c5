#include "model/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

/* A cut through a UTF-8 sequence would make the text invalid in JSON and XML. */
static void drop_last_character(char *text) {
    size_t length = strlen(text);
    while (length > 0 && ((unsigned char)text[length - 1] & 0xC0) == 0x80)
        length--;
    if (length > 0 && (unsigned char)text[length - 1] >= 0xC0)
        length--;
    text[length] = '\0';
}

static LCDV_PRINTF(3, 0) void print(char *buffer, size_t size, const char *format, va_list arguments) {
    if (vsnprintf(buffer, size, format, arguments) >= (int)size)
        drop_last_character(buffer);
}

void lcdv_error_set(lcdv_error *error, const char *format, ...) {
    lcdv_error fresh;
    va_list arguments;
    va_start(arguments, format);
    print(fresh.text, sizeof fresh.text, format, arguments);
    va_end(arguments);
    *error = fresh;
}

void lcdv_append(char *buffer, size_t size, const char *format, ...) {
    size_t used = strlen(buffer);
    va_list arguments;
    va_start(arguments, format);
    print(buffer + used, size - used, format, arguments);
    va_end(arguments);
}
