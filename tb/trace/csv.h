/* The parts of the reader of logic analysers' CSV. */
#ifndef LCDV_TRACE_CSV_H
#define LCDV_TRACE_CSV_H

#include "tb/support/list.h"
#include "tb/trace/stamp.h"
#include "tb/trace/trace.h"

enum { LCDV_MOST_COLUMNS = 4096 };

typedef struct lcdv_csv {
    lcdv_trace *trace;
    size_t next; /* in the input */
    uint64_t line_number;
    char *line; /* the current one; NULL at the end */
    size_t line_length;
    bool unended; /* it is the last, and has no line end */

    char separator;
    size_t columns, time_column;
    enum {
        LCDV_ROW_A_SAMPLE, /* there is no column for time */
        LCDV_SAMPLE_NUMBERS,
        LCDV_SIGROK_TIMES, /* which may add up a period that was cut to a whole unit */
        LCDV_TIMES,
    } clock;
    int unit_power; /* of ten picoseconds, of the times */
} lcdv_csv;

/* Moves to the next line, which may end in LF, CRLF or CR. */
bool lcdv_csv_next_line(lcdv_csv *csv, lcdv_error *error);

/* Cuts the next cell from *rest, in place, with no quotes or blanks around it. *rest is NULL after the last.
 */
char *lcdv_csv_cell(char **rest, char separator);

/* Moves the cell of that column to the front of the line, in place, if the line has it. */
void lcdv_csv_bring_forward(char *line, char separator, size_t column);

/* Whether a cell is one character. A spreadsheet may have made 1.0 or 1,00 of a 1. */
bool lcdv_csv_is_single(const char *cell);

/* Whether a line is a comment, or has only empty cells. */
bool lcdv_csv_is_no_row(const char *line);

/* Reads the comments and column names, and leaves the first row of values as the current line. */
bool lcdv_csv_read_header(lcdv_csv *csv, lcdv_error *error);

#endif
