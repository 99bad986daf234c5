#include "tb/trace/csv.h"

#include "tb/support/memory.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum { REMEMBERED_BYTES = 256 };

typedef struct rows {
    lcdv_csv *csv;
    lcdv_sampler *sampler;
    const lcdv_watch *watches[LCDV_MOST_COLUMNS]; /* by signal */
    size_t signals_needed;
    int64_t count, sample;
    lcdv_wide first;                    /* the time of the first row, as it is written */
    bool true_periods;                  /* sigrok's times have shown that they do not add up a cut period */
    char last_values[REMEMBERED_BYTES]; /* most rows of most files repeat the one before */
    size_t last_length;
} rows;

static bool take_stamp(rows *r, lcdv_stamp stamp, int64_t *time_ps, lcdv_error *error) {
    lcdv_trace *trace = r->csv->trace;
    if (!r->count && (stamp.is_date || (stamp.ps < 0 && stamp.ps >= -LCDV_TIME_MAX))) {
        r->first = stamp.ps;
        trace->origin_ps = stamp.is_date ? 0 : (int64_t)stamp.ps;
        if (!stamp.is_date)
            lcdv_note(trace->notes, "Times count from the first row, which the file has at %s.",
                      lcdv_time(trace->origin_ps).text);
    }
    lcdv_wide since = stamp.ps - r->first;
    if (since > LCDV_TIME_MAX || (since < 0 && !r->count))
        return lcdv_time_overflows(error);
    if (since < trace->end_ps)
        return lcdv_fail(error, "time goes back: the rows must be in order of time");
    lcdv_grid *grid = &r->sampler->grid;
    grid->rounding_ps = r->count ? lcdv_min(grid->rounding_ps, stamp.rounding_ps) : stamp.rounding_ps;
    *time_ps = (int64_t)since;
    return true;
}

/* sigrok counts in the largest unit that a period fills. Version 0.5 adds up the period cut to that unit, so
 * that 24 MHz steps as 41 ns; later ones give each sample's true time. Either way the rate is the clock. */
static int64_t sigrok_sample(rows *r, int64_t units) {
    int64_t rate_hz = r->csv->trace->sample_hz, units_a_second = 1;
    while (units_a_second < rate_hz)
        units_a_second *= 1000;
    int64_t step = units_a_second / rate_hz;
    r->true_periods |= units % step != 0;
    return r->true_periods ? lcdv_scale_up(units, rate_hz, units_a_second) : units / step;
}

static bool take_count(rows *r, lcdv_stamp stamp, lcdv_error *error) {
    if (!r->count)
        r->first = stamp.ps;
    if (stamp.ps - r->first > LCDV_TIME_MAX)
        return lcdv_time_overflows(error);
    int64_t sample = stamp.ps < r->first ? -1 : (int64_t)(stamp.ps - r->first);
    if (r->csv->clock == LCDV_SIGROK_TIMES && sample >= 0)
        sample = sigrok_sample(r, sample);
    if (sample < r->sample)
        return lcdv_fail(error, "time goes back: the rows must be in order of time");
    r->sample = sample;
    return true;
}

static bool take_time(rows *r, const char *cell, lcdv_error *error) {
    lcdv_trace *trace = r->csv->trace;
    lcdv_stamp stamp;
    if (!lcdv_stamp_parse(cell, r->csv->unit_power, &stamp))
        return lcdv_fail(error, "'%s' is not a time", lcdv_excerpt_of(cell, strlen(cell)).text);
    return r->csv->clock == LCDV_TIMES ? take_stamp(r, stamp, &trace->end_ps, error)
                                       : take_count(r, stamp, error);
}

static bool split_values(const rows *r, char *rest, const char **cells, lcdv_error *error) {
    for (size_t signal = 0; signal < r->signals_needed; signal++) {
        if (!rest)
            return lcdv_fail(error, "the row has too few cells: none for %.80s",
                             r->csv->trace->signals[signal].name);
        const char *cell = lcdv_csv_cell(&rest, r->csv->separator);
        if (r->watches[signal])
            cells[r->watches[signal] - r->sampler->watches] = cell;
    }
    return true;
}

/* An analyser writes X on every channel where it has no sample, which says nothing of the bus. */
static bool take_values(rows *r, char *rest, lcdv_error *error) {
    lcdv_sampler *sampler = r->sampler;
    const char *cells[LCDV_COUNT(sampler->watches)] = {0};
    bool sampled = false;
    if (!split_values(r, rest, cells, error))
        return false;
    for (size_t i = 0; i < sampler->watch_count; i++)
        sampled |= cells[i] && *cells[i] != 'X' && *cells[i] != 'x';
    if (!sampled)
        return true;
    if (!lcdv_sampler_move(sampler, r->csv->trace->end_ps, error))
        return false;
    for (size_t i = 0; i < sampler->watch_count; i++)
        if (cells[i] &&
            (!lcdv_csv_is_single(cells[i]) || !lcdv_sampler_set(sampler, &sampler->watches[i], cells[i], 1)))
            return lcdv_fail(error, "%.80s is '%s', not 0 or 1",
                             r->csv->trace->signals[sampler->watches[i].signal].name,
                             lcdv_excerpt_of(cells[i], strlen(cells[i])).text);
    return true;
}

static bool repeats(rows *r, const char *values, size_t length) {
    if (length && length == r->last_length && memcmp(values, r->last_values, length) == 0)
        return true;
    r->last_length = length <= sizeof r->last_values ? length : 0;
    if (r->last_length)
        memcpy(r->last_values, values, length);
    return false;
}

static bool take_row(rows *r, lcdv_error *error) {
    lcdv_csv *csv = r->csv;
    lcdv_trace *trace = csv->trace;
    char *rest = csv->line;
    if (csv->time_column)
        lcdv_csv_bring_forward(rest, csv->separator, csv->time_column);
    if (csv->clock == LCDV_ROW_A_SAMPLE)
        r->sample = r->count;
    else if (!take_time(r, lcdv_csv_cell(&rest, csv->separator), error))
        return false;
    r->count++;
    if (repeats(r, rest, rest ? csv->line_length - (size_t)(rest - csv->line) : 0))
        return csv->clock != LCDV_TIMES || !r->sampler->begun ||
               lcdv_sampler_move(r->sampler, trace->end_ps, error);
    return (csv->clock == LCDV_TIMES || lcdv_trace_sample_time(trace, r->sample, &trace->end_ps, error)) &&
           take_values(r, rest, error);
}

static bool is_cut_short(const lcdv_csv *csv) {
    if (!csv->unended)
        return false;
    size_t separators = 0;
    bool has_last_cell = false;
    for (const char *at = csv->line; *at; at++) {
        separators += *at == csv->separator;
        has_last_cell = *at != csv->separator && (has_last_cell || (*at != ' ' && *at != '"'));
    }
    return separators + has_last_cell < csv->columns;
}

static bool read_rows(rows *r, lcdv_error *error) {
    lcdv_csv *csv = r->csv;
    lcdv_trace *trace = csv->trace;
    while (csv->line) {
        bool is_row = !lcdv_csv_is_no_row(csv->line);
        if (is_row && is_cut_short(csv))
            lcdv_note(trace->notes,
                      "The file was cut short in line %" PRIu64 ": it is judged as far as it goes.",
                      csv->line_number);
        else if (is_row && !take_row(r, error))
            return false;
        if (!lcdv_csv_next_line(csv, error))
            return false;
    }
    return csv->clock == LCDV_TIMES || lcdv_trace_sample_time(trace, r->sample, &trace->end_ps, error);
}

static bool open_csv(lcdv_trace *trace, lcdv_error *error) {
    lcdv_csv *csv = trace->reader = lcdv_allocate(1, sizeof *csv);
    csv->trace = trace;
    trace->captured = true;
    return lcdv_csv_read_header(csv, error);
}

static bool read_csv(lcdv_trace *trace, lcdv_sampler *sampler, lcdv_error *error) {
    rows r = {.csv = trace->reader, .sampler = sampler};
    for (const lcdv_watch *watch = sampler->watches; watch < sampler->watches + sampler->watch_count;
         watch++) {
        r.watches[watch->signal] = watch;
        r.signals_needed = watch->signal < r.signals_needed ? r.signals_needed : watch->signal + 1;
    }
    bool read = read_rows(&r, error);
    trace->line = read ? 0 : r.csv->line_number;
    return read;
}

static void close_csv(lcdv_trace *trace) {
    free(trace->reader);
}

const lcdv_format LCDV_FORMAT_CSV = {"CSV", open_csv, read_csv, close_csv};
