/* The header is whatever line stands last before the first row of values; comments and titles come before it.
 */
#include "tb/trace/csv.h"

#include "model/data/text.h"
#include "tb/support/list.h"
#include "tb/support/memory.h"

#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { MOST_HEADER_LINES = 1000, LEAST_COLUMNS = 3 };

typedef struct preamble {
    char *header;
    char *channels; /* from sigrok's "; Channels (6/8): RS, E" */
} preamble;

static void keep(char **place, const char *text) {
    free(*place);
    *place = lcdv_copy(text);
}

/* A row's commas are decimal ones if it has tabs or semicolons too. */
static char separator_of(const char *line) {
    size_t length = strlen(line);
    while (length && line[length - 1] == '\t')
        length--;
    const char *tab = memchr(line, '\t', length);
    if (strchr(line, ';'))
        return ';';
    if (tab && tab > line && tab[-1] != ',' && tab[1] != ',')
        return '\t';
    return strchr(line, ',') || !strchr(line, '|') ? ',' : '|';
}

static lcdv_list split(const char *line, char separator) {
    lcdv_list cells = {0};
    char *copy = lcdv_copy(line);
    for (char *rest = copy; rest && cells.count <= LCDV_MOST_COLUMNS;)
        lcdv_list_add(&cells, "%s", lcdv_csv_cell(&rest, separator));
    free(copy);
    return cells;
}

static bool is_row_of_values(const char *line) {
    lcdv_list cells = split(line, separator_of(line));
    lcdv_stamp stamp;
    size_t levels = 0;
    for (size_t i = 1; i < cells.count; i++)
        levels += lcdv_csv_is_single(cells.items[i]) && strchr("01xXzZ", *cells.items[i]);
    /* Channels may be named 0 and 1, but not many of them. */
    bool is_row = levels > LEAST_COLUMNS ||
                  (levels >= LEAST_COLUMNS - 1 && lcdv_stamp_parse(cells.items[0], 0, &stamp));
    lcdv_list_free(&cells);
    return is_row;
}

/* A spreadsheet pads a comment with empty cells, and may quote it. */
static char *comment_value(char *line) {
    char *value = strchr(line, ':') + 1;
    for (char *quote = value; (quote = strchr(quote, '"'));)
        *quote = ' ';
    for (size_t length = strlen(value); length && strchr(",;\t ", value[length - 1]);)
        value[--length] = '\0';
    return lcdv_trim(value);
}

static bool take_comment(lcdv_csv *csv, preamble *found, lcdv_error *error) {
    char *text = csv->line + strspn(csv->line, ";# \t\"");
    if (!strchr(text, ':'))
        return true;
    if (strncasecmp(text, "Channels (", 10) == 0)
        keep(&found->channels, comment_value(text));
    else if (strncasecmp(text, "samplerate", 10) == 0 || strncasecmp(text, "sample rate", 11) == 0)
        return lcdv_trace_state_rate(csv->trace, comment_value(text), error);
    return true;
}

static bool is_decoded_export(const char *line) {
    return strcasestr(line, "Packet ID") || strcasestr(line, "Analyzer Name") ||
           strcasestr(line, "start_time");
}

static bool read_preamble(lcdv_csv *csv, preamble *found, lcdv_error *error) {
    while (csv->line_number < MOST_HEADER_LINES) {
        if (!lcdv_csv_next_line(csv, error))
            return false;
        if (!csv->line)
            break;
        if (lcdv_csv_is_no_row(csv->line)) {
            if (!take_comment(csv, found, error))
                return false;
        } else if (is_decoded_export(csv->line)) {
            return lcdv_fail(error,
                             "this is a protocol analyzer's export, which holds decoded values and no trace: "
                             "export the raw digital channels instead");
        } else if (is_row_of_values(csv->line)) {
            return true;
        } else {
            keep(&found->header, csv->line);
        }
    }
    csv->line_number = 0;
    return lcdv_fail(
        error, "this is not a trace: it is no VCD, FST or sigrok .sr file, nor a CSV with rows of 0 and 1");
}

static bool starts_with(const char *text, const char *start) {
    return strncasecmp(text, start, strlen(start)) == 0;
}

/* "Time [s]", "Time(ms)", "time_us". */
static bool take_time_unit(lcdv_csv *csv, const char *name, lcdv_error *error) {
    static const struct {
        const char *name;
        int power;
    } UNITS[] = {{"", 12},       {"s", 12},      {"sec", 12},  {"seconds", 12}, {"ms", 9}, {"us", 6},
                 {"\u00B5s", 6}, {"\u03BCs", 6}, {"\xB5s", 6}, {"ns", 3},       {"ps", 0}};
    const char *unit = name + strlen(starts_with(name, "timestamp") ? "timestamp" : "time");
    unit += strspn(unit, " [(_/");
    size_t length = strcspn(unit, " ])");
    for (size_t i = 0; i < LCDV_COUNT(UNITS); i++)
        if (strlen(UNITS[i].name) == length && starts_with(unit, UNITS[i].name)) {
            csv->unit_power = UNITS[i].power;
            return true;
        }
    return lcdv_fail(error, "the column '%s' has no unit that we know: name it Time [s], [ms], [us] or [ns]",
                     lcdv_excerpt_of(name, strlen(name)).text);
}

static bool choose_clock(lcdv_csv *csv, const char *first, size_t channels, lcdv_error *error) {
    bool sigrok_unit = strcasestr(first, "seconds") && !starts_with(first, "time");
    if (sigrok_unit || (channels && csv->columns > channels && (!*first || strcasecmp(first, "time") == 0)))
        csv->clock = LCDV_SIGROK_TIMES;
    else if (starts_with(first, "time"))
        csv->clock = LCDV_TIMES;
    else if (starts_with(first, "sample"))
        csv->clock = LCDV_SAMPLE_NUMBERS;
    if (csv->clock == LCDV_TIMES)
        return take_time_unit(csv, first, error);
    return csv->trace->sample_hz ||
           lcdv_fail(
               error,
               "it has neither a column of times nor a sample rate: give one, as in --sample-rate 24MHz");
}

/* A column with no name of its own is called by its number, from 0, as a probe would be. */
static bool add_signals(lcdv_csv *csv, const lcdv_list *names, const lcdv_list *channels, lcdv_error *error) {
    size_t first = csv->clock != LCDV_ROW_A_SAMPLE;
    for (size_t column = first; column < csv->columns; column++) {
        lcdv_words numbered = lcdv_phrase("column%zu", column - first);
        const char *name = column < names->count ? names->items[column] : "";
        if (column - first < channels->count && (!*name || strcasecmp(name, "logic") == 0))
            name = channels->items[column - first];
        if (starts_with(name, "time[") || starts_with(name, "time ["))
            return lcdv_fail(error,
                             "each channel has its own column of times: export one row for all channels");
        if (!lcdv_trace_add_signal(csv->trace, *name && strcasecmp(name, "logic") != 0 ? name : numbered.text,
                                   1, error))
            return false;
    }
    return true;
}

/* No analyser puts its times after the first column, but a spreadsheet's user may. */
static size_t find_time_column(const char *header, char separator) {
    lcdv_list names = split(header, separator);
    size_t column = 0;
    while (column < names.count && fnmatch("@(time?(stamp)?([ [(_/]*)|*seconds|sample?(s|[ _]*))",
                                           names.items[column], FNM_EXTMATCH | FNM_CASEFOLD) != 0)
        column++;
    column = column < names.count ? column : 0;
    lcdv_list_free(&names);
    return column;
}

static bool take_columns(lcdv_csv *csv, const preamble *found, lcdv_error *error) {
    csv->separator = separator_of(csv->line);
    csv->time_column = found->header ? find_time_column(found->header, csv->separator) : 0;
    if (csv->time_column)
        lcdv_csv_bring_forward(found->header, csv->separator, csv->time_column);
    lcdv_list values = split(csv->line, csv->separator);
    lcdv_list names = split(found->header ? found->header : "", csv->separator);
    lcdv_list channels =
        found->channels ? split(found->channels, (char)(strchr(found->channels, ',') ? ',' : csv->separator))
                        : (lcdv_list){0};
    if (names.count < LEAST_COLUMNS) /* a title */
        lcdv_list_free(&names);
    csv->columns = names.count ? names.count : values.count;
    while (csv->columns > 1 && !*(names.count ? names : values).items[csv->columns - 1])
        csv->columns--;
    bool taken = (csv->columns <= LCDV_MOST_COLUMNS ||
                  lcdv_fail(error, "there are more columns than the limit of %d", LCDV_MOST_COLUMNS)) &&
                 choose_clock(csv, names.count ? names.items[0] : "", channels.count, error) &&
                 add_signals(csv, &names, &channels, error);
    lcdv_list_free(&values);
    lcdv_list_free(&names);
    lcdv_list_free(&channels);
    return taken;
}

bool lcdv_csv_read_header(lcdv_csv *csv, lcdv_error *error) {
    preamble found = {0};
    bool read = read_preamble(csv, &found, error);
    csv->trace->line = read ? 0 : csv->line_number;
    read = read && take_columns(csv, &found, error);
    free(found.header);
    free(found.channels);
    return read;
}
