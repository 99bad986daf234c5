/* The first strobes are held back until they have shown how the trace is to be judged. After that each event
 * goes straight to the checkers, and is kept only if a wave or a list of transfers is wanted. */
#include "tb/trace/check.h"

#include "tb/report/wave.h"
#include "tb/support/memory.h"
#include "tb/trace/conditions.h"
#include "tb/trace/spool.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef struct reading {
    const lcdv_check *check;
    lcdv_trace trace;
    lcdv_sampler sampler;
    lcdv_trace_bus bus;
    lcdv_detector detector;
    lcdv_spool spool;
    lcdv_event last;
    bool disputed; /* the pins are not certain after all */

    bool settled; /* and so these are set: */
    lcdv_conditions conditions;
    lcdv_trace_start beginning;
    lcdv_checker *checkers;
    size_t count;
} reading;

static void feed(void *context, const lcdv_event *event) {
    reading *h = context;
    if (event->time_ps < h->beginning.from_ps)
        return;
    for (size_t i = 0; i < h->count; i++)
        lcdv_checker_feed(&h->checkers[i], event->time_ps, &event->pins);
}

static bool settle(reading *h, lcdv_error *error) {
    const lcdv_check *check = h->check;
    lcdv_trace_facts facts = {&check->options, &h->trace, &h->bus, &h->detector, &h->sampler.grid};
    h->conditions = check->conditions;
    if (!lcdv_conditions_find(&facts, &h->conditions, &h->beginning, error))
        return false;
    h->settled = true;
    for (h->count = 0; h->count < check->count; h->count++)
        lcdv_checker_init(&h->checkers[h->count], &check->modules[h->count], &h->conditions, NULL);
    return lcdv_spool_play(&h->spool, feed, h, error);
}

static bool take_levels(void *context, int64_t time_ps, const lcdv_levels *levels, lcdv_error *error) {
    reading *h = context;
    h->disputed = !lcdv_bus_undisputed(&h->bus, levels);
    if (h->disputed)
        return lcdv_fail(error, "%s", h->bus.pinout.doubt.text);
    lcdv_event event = {time_ps, lcdv_bus_pins(&h->bus, levels)};
    if (h->detector.begun && lcdv_pins_equal(&event.pins, &h->last.pins))
        return true;
    h->last = event;
    if ((!h->settled || h->check->wave || h->check->transfers) && !lcdv_spool_add(&h->spool, &event, error))
        return false;
    if (h->settled) {
        feed(h, &event);
        return true;
    }
    lcdv_detector_add(&h->detector, &event);
    return !lcdv_detector_full(&h->detector) || settle(h, error);
}

static bool check_traffic(const reading *h, const lcdv_report *report, lcdv_error *error) {
    const lcdv_result *result = &h->checkers->recorder.result;
    if (result->writes)
        return true;
    if (result->strobes)
        lcdv_error_set(error, "no LCD traffic: E strobes %" PRIu64 " time%s, but no whole byte is written",
                       result->strobes, result->strobes == 1 ? "" : "s");
    else
        lcdv_error_set(error, "no LCD traffic: E never strobes in its %s", lcdv_time(h->trace.end_ps).text);
    LCDV_ADD(error->text, ".\nThe pins taken were");
    for (size_t i = 0; i < report->pin_count; i++)
        LCDV_ADD(error->text, " %s=%s", report->pins[i].role, report->pins[i].signal);
    LCDV_ADD(error->text, "; --pin names others.");
    for (size_t i = 0; i < report->notes.count; i++)
        LCDV_ADD(error->text, "\n%s", report->notes.text[i]);
    return false;
}

static void conclude(const reading *h, lcdv_checker *checker, lcdv_run *run) {
    if (!h->beginning.found)
        lcdv_withdraw_decoded(&checker->recorder);
    if (h->check->at_end)
        h->check->at_end(h->check->context, checker);
    *run = (lcdv_run){.result = *lcdv_checker_finish(checker, h->trace.end_ps)};
    LCDV_SET(run->description, "%s, %s", h->trace.format->name, lcdv_time(run->result.end_ps).text);
    if (h->conditions.sample_hz)
        LCDV_ADD(run->description, " sampled at %s",
                 lcdv_brief(h->conditions.sample_hz, LCDV_FREQUENCY).text);
}

static void list_transfer(void *context, const lcdv_transfer *transfer, const lcdv_chip *after) {
    (void)after;
    lcdv_write_transfer(context, transfer);
}

static bool play_again(reading *h, const lcdv_module *module, const lcdv_observer *observer,
                       lcdv_error *error) {
    h->count = 1;
    lcdv_checker_init(h->checkers, module, &h->conditions, observer);
    return lcdv_spool_play(&h->spool, feed, h, error);
}

static bool list_transfers(reading *h, const lcdv_run *run, lcdv_error *error) {
    FILE *out = h->check->transfers;
    fprintf(out, "Transfers%s:\n", h->beginning.found ? "" : ", by a guess at where the bytes begin");
    return play_again(h, &run->result.module, &(lcdv_observer){.context = out, .on_transfer = list_transfer},
                      error);
}

static bool write_wave(reading *h, lcdv_run *run, lcdv_error *error) {
    lcdv_wave *wave = lcdv_wave_open(h->check->wave, &run->result.module, &h->conditions, false, error);
    if (!wave)
        return false;
    lcdv_observer observer = lcdv_wave_observer(wave);
    if (!play_again(h, &run->result.module, &observer, error)) {
        lcdv_wave_discard(wave);
        return false;
    }
    if (h->check->at_end)
        h->check->at_end(h->check->context, h->checkers);
    return lcdv_wave_commit(wave, run, error);
}

static bool read_trace(reading *h, int fd, lcdv_report *report, lcdv_error *error) {
    if (!lcdv_trace_open(&h->trace, fd, error) ||
        !lcdv_bus_connect(&h->bus, &h->trace, &h->check->options.pins, &h->sampler, error))
        return false;
    lcdv_pinout_report(&h->bus.pinout, h->trace.signals, report);
    h->detector.sampled = h->trace.captured;
    return lcdv_trace_read(&h->trace, &h->sampler, error) && (h->settled || settle(h, error)) &&
           check_traffic(h, report, error);
}

static const char *name_of(const lcdv_check *check) {
    return strcmp(check->path, "-") == 0 ? "standard input" : check->path;
}

static bool read_and_judge(reading *h, int fd, lcdv_report *report, lcdv_error *error) {
    const lcdv_check *check = h->check;
    if (!read_trace(h, fd, report, error))
        return h->trace.line && !h->disputed
                   ? lcdv_fail(error, "%s:%" PRIu64 ": %s", name_of(check), h->trace.line, error->text)
                   : lcdv_fail(error, "%s: %s", name_of(check), error->text);
    for (report->count = 0; report->count < check->count; report->count++)
        conclude(h, &h->checkers[report->count], &report->runs[report->count]);
    lcdv_run *focus = &report->runs[lcdv_report_focus(report)];
    return (!check->transfers || list_transfers(h, focus, error)) &&
           (!check->wave || write_wave(h, focus, error));
}

bool lcdv_check_run_open(const lcdv_check *check, int fd, lcdv_report *report, lcdv_error *error) {
    reading *h = lcdv_allocate(1, sizeof *h);
    h->check = check;
    h->checkers = lcdv_allocate(check->count, sizeof *h->checkers);
    h->trace = (lcdv_trace){.notes = &report->notes,
                            .sample_hz = check->options.sample_hz,
                            .timescale_ps = check->options.timescale_ps};
    h->sampler.tell = take_levels;
    h->sampler.context = h;
    report->source = name_of(check);
    bool good = read_and_judge(h, fd, report, error);
    lcdv_spool_close(&h->spool);
    lcdv_trace_close(&h->trace);
    free(h->checkers);
    free(h);
    return good;
}

bool lcdv_check_run(const lcdv_check *check, lcdv_report *report, lcdv_error *error) {
    int fd = strcmp(check->path, "-") == 0 ? dup(STDIN_FILENO) : open(check->path, O_RDONLY);
    if (fd < 0)
        return lcdv_fail(error, "%s: %s", name_of(check), strerror(errno));
    return lcdv_check_run_open(check, fd, report, error);
}
