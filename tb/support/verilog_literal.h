/* The values that users give on the command line, made safe to write into Verilog. */
#ifndef LCDV_SUPPORT_VERILOG_LITERAL_H
#define LCDV_SUPPORT_VERILOG_LITERAL_H

#include "model/error.h"

#include <stdint.h>

/* The length of the plain Verilog identifier that starts `text`; 0 if there is none. */
size_t lcdv_identifier_length(const char *text);

/* A number stays one, and anything else becomes a string. */
bool lcdv_parameter_literal(const char *text, char *literal, size_t size, lcdv_error *error);

/* Reads 42, -1, 0x2A, 0b101010, 8'h2A or '1; anything else, or anything in double quotes, is a string, which
 * starts at the left and is filled up with spaces. Sets `width` values of 0 or 1, the lowest bit first. */
bool lcdv_value_bits(const char *text, uint8_t *bits, size_t width, lcdv_error *error);

/* Reads one of those numbers, of up to 64 bits and with no sign. */
bool lcdv_value_number(const char *text, uint64_t *value, lcdv_error *error);

#endif
