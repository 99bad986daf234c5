#include "tb/trace/csv.h"

#include "model/data/text.h"
#include "tb/support/memory.h"

#include <stdlib.h>
#include <string.h>

bool lcdv_csv_next_line(lcdv_csv *csv, lcdv_error *error) {
    lcdv_input *input = &csv->trace->input;
    csv->line_number++;
    for (;;) {
        char *start = input->data + csv->next, *limit = input->data + input->size, *end = start;
        for (*limit = '\n'; !*(end += strcspn(end, "\r\n"));) /* past any zero bytes */
            end++;
        if (end + 1 < limit || input->at_end) {
            csv->unended = end == limit;
            csv->line = start < limit ? start : NULL;
            csv->line_length = (size_t)(end - start);
            csv->next +=
                csv->line_length + !csv->unended + (end + 1 < limit && end[0] == '\r' && end[1] == '\n');
            *end = '\0';
            return true;
        }
        if (!lcdv_input_more(input, csv->next, error))
            return false;
        csv->next = 0;
    }
}

char *lcdv_csv_look_ahead(lcdv_csv *csv, lcdv_error *error) {
    enum { AHEAD = 4 * LCDV_INPUT_BLOCK };
    lcdv_input *input = &csv->trace->input;
    while (!input->at_end && input->size < AHEAD)
        if (!lcdv_input_more(input, 0, error))
            return NULL;
    size_t from = (size_t)(csv->line - input->data), to = input->size;
    while (to > csv->next && input->data[to - 1] != '\n' && input->data[to - 1] != '\r')
        to--;
    char *copy = memcpy(lcdv_allocate(to - from + 2, 1), csv->line, to - from);
    copy[csv->line_length] = '\n';
    return copy;
}

char *lcdv_csv_cell(char **rest, char separator) {
    char *cell = *rest, *at = cell;
    while (*at == ' ')
        at++;
    if (*at == '"') {
        char *to = cell;
        for (at++; *at && (*at != '"' || *++at == '"'); at++)
            *to++ = *at;
        *to = '\0';
    } else {
        cell = at;
    }
    while (*at && *at != separator)
        at++;
    *rest = *at ? at + 1 : NULL;
    *at = '\0';
    return cell[0] > ' ' && !cell[1] ? cell : lcdv_trim(cell);
}

static char *end_of_cell(char *at, char separator) {
    for (bool quoted = false; *at && (quoted || *at != separator); at++)
        quoted ^= *at == '"';
    return at;
}

static void reverse(char *from, char *to) {
    for (; to - from > 1; from++) {
        char first = *from;
        *from = *--to;
        *to = first;
    }
}

void lcdv_csv_bring_forward(char *line, char separator, size_t column) {
    char *before = end_of_cell(line, separator);
    while (--column && *before)
        before = end_of_cell(before + 1, separator);
    if (!*before)
        return;
    char *end = end_of_cell(before + 1, separator);
    reverse(line, before);
    reverse(before + 1, end);
    reverse(line, end);
}

/* A row that has lost its first cell must be refused, not skipped: "#N/A,0,1", "#DIV/0!,0,1" or ";0;1". */
static bool is_damaged_row(const char *line) {
    const char *after = line + 1 + strspn(line + 1, "ABCDEFGHIJKLMNOPQRSTUVWXYZ/0");
    if (*line == ';')
        return (line[1] == '0' || line[1] == '1') && line[2] == ';';
    return strncmp(line, "#N/A", 4) == 0 || (after > line + 1 && (*after == '!' || *after == '?'));
}

bool lcdv_csv_is_no_row(const char *line) {
    if (*line >= '0' && *line <= '9')
        return false;
    line += strspn(line, " \t\"");
    return *line == '#' || *line == ';' ? !is_damaged_row(line) : !line[strspn(line, " \t,\"")];
}
