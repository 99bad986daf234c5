#include "tb/sim/host/steps.h"

#include "tb/sim/run_length.h"
#include "tb/support/random.h"

#include <inttypes.h>
#include <string.h>

enum { ANY_VALUE = -1, RESET_CLOCKS = 16, SETTLING_CLOCKS = 8 };

/* After the last step, for a byte that is sent twice; and for the pins to cross any board. */
#define TAIL_PS  (10 * LCDV_MS)
#define BOARD_PS (4 * LCDV_US)

static void fetch(lcdv_steps *s) {
    s->sent = 0;
    s->until_ps = LCDV_NEVER;
    s->is_met = false;
    s->waiting_since_ps = s->now_ps;
    s->failed = !lcdv_vector_next(&s->vector, &s->step, &s->error);
    s->played->line = s->step.line;
}

bool lcdv_steps_open(lcdv_steps *s, const lcdv_module *module, lcdv_error *error) {
    const lcdv_host *host = s->host;
    s->config = lcdv_host_config(host);
    s->handshake = (lcdv_handshake){.port = &host->port, .holds = host->options.holds};
    s->played->trials = host->trials;
    lcdv_trials_start(&s->played->trials);
    lcdv_handshake_restart(&s->handshake);
    lcdv_bus_check_init(&s->check, &host->core, s->run);
    s->vector = (lcdv_vector){0};
    if (!host->script.file.path)
        return true;
    if (!lcdv_vector_open(&s->vector, host->script.file, module, host->trials.count ? NULL : &s->config,
                          error))
        return false;
    fetch(s);
    return true;
}

/* If the time has not come, the steps are due then. */
static bool has_reached(lcdv_steps *s, int64_t time_ps) {
    if (s->now_ps < time_ps)
        s->due_ps = lcdv_min(s->due_ps, time_ps);
    return s->now_ps >= time_ps;
}

static bool lasts(lcdv_steps *s, int64_t length_ps) {
    if (s->until_ps == LCDV_NEVER)
        s->until_ps = s->now_ps + length_ps;
    return has_reached(s, s->until_ps);
}

static bool port_is_open(const lcdv_steps *s) {
    return lcdv_handshake_may_offer(&s->handshake) &&
           (!lcdv_port_has(&s->host->port, LCDV_PORT_INIT_DONE) || s->handshake.values[LCDV_PORT_INIT_DONE]);
}

/* All that was asked for is done. Before the first request, the design is left to itself. */
static bool is_idle(const lcdv_steps *s) {
    if (!s->has_begun)
        return s->handshake.phase == LCDV_FREE;
    return lcdv_handshake_may_offer(&s->handshake) && lcdv_bus_check_is_drained(&s->check) &&
           (s->handshake.values[LCDV_PORT_READY] || !s->host->core.ready_idles_high);
}

static bool has_started_up(const lcdv_steps *s) {
    return s->check.start_up_writes >= s->host->core.unasked_writes;
}

static bool bus_has_rested(lcdv_steps *s, int64_t rest_ps) {
    return lcdv_bus_check_is_drained(&s->check) && has_reached(s, s->check.scoreboard.progress_ps + rest_ps);
}

static bool may_request(lcdv_steps *s) {
    const lcdv_scoreboard *scoreboard = &s->check.scoreboard;
    if (!port_is_open(s) || s->check.awaits_response || (s->gap_from_idle && !is_idle(s)) ||
        scoreboard->expected_count - scoreboard->matched == LCDV_SCOREBOARD_DEPTH ||
        (s->rest_ps && !bus_has_rested(s, s->rest_ps)))
        return false;
    if (s->gap_clocks)
        s->not_before_ps = lcdv_max(s->not_before_ps, s->now_ps + s->gap_clocks * s->period_ps);
    s->gap_clocks = s->gap_from_idle = false;
    return has_reached(s, s->not_before_ps);
}

static int64_t execution_ps(const lcdv_steps *s, lcdv_access access) {
    return lcdv_at_fosc(lcdv_execution_ps(&s->host->slowest, access), s->fosc_hz) + BOARD_PS;
}

/* What follows a request depends on that request and the seed alone, so that a shorter vector keeps it. An
 * instruction has the next request straight after it. */
static bool offer(lcdv_steps *s, lcdv_expected expected, lcdv_port_request request) {
    lcdv_access access = expected.access;
    if (!may_request(s))
        return false;
    uint64_t state =
        (uint64_t)s->host->options.seed << 10 ^ (unsigned)(access.read << 9 | access.rs << 8 | access.byte);
    request.variant = (unsigned)lcdv_random(&state);
    s->gap_clocks = access.rs && lcdv_one_in(&state, 4) ? 1 + lcdv_random_below(&state, 4) : 0;
    s->gap_from_idle = s->gap_clocks && lcdv_one_in(&state, 4);
    s->rest_ps = s->host->options.port.host_waits ? execution_ps(s, access) : 0;
    access.unknown = access.read ? LCDV_DB : 0;
    s->request = lcdv_access_name(access);
    s->request_line = s->step.line;
    s->waiting_since_ps = s->now_ps;
    lcdv_bus_check_request(&s->check, expected);
    lcdv_handshake_offer(&s->handshake, &request);
    return true;
}

/* A core that sends every byte as two nibbles gets 33, 33 and 32 for the lone ones. */
static void plan_start_up(lcdv_steps *s) {
    const lcdv_core *core = &s->host->core;
    s->start_up_count = core->host_sets_up ? lcdv_start_up(core->needs.four_bit, s->start_up) : 0;
    s->start_up_sent = 0;
    while (!core->host_wakes && s->start_up_sent < s->start_up_count &&
           s->start_up[s->start_up_sent].one_strobe)
        s->start_up_sent++;
    if (core->host_wakes && core->needs.four_bit && !core->sends_lone_nibbles) {
        s->start_up_sent = 1;
        s->start_up[1].access.byte = s->start_up[2].access.byte = 0x33;
        s->start_up[3].access.byte = 0x32;
    }
}

static bool play_start_up(lcdv_steps *s) {
    while (s->start_up_sent < s->start_up_count) {
        lcdv_expected write = s->start_up[s->start_up_sent];
        lcdv_port_request request = lcdv_host_request(s->host, write.access);
        bool wakes = write.one_strobe;
        request.one_nibble = write.one_strobe &= s->host->core.sends_lone_nibbles;
        if (!offer(s, write, request))
            return false;
        s->request_line = 0;
        s->start_up_sent++;
        if (wakes)
            s->rest_ps = lcdv_max(LCDV_WAKE_UP_LONG_PS + BOARD_PS, execution_ps(s, write.access));
    }
    return true;
}

/* On a 40x4 each controller has a monitor, and judges its own rows. */
static void expect_on(const lcdv_steps *s, lcdv_monitor *monitor) {
    const lcdv_step *step = &s->step;
    lcdv_checker *checker = lcdv_monitor_checker(monitor);
    const lcdv_result *result = &checker->recorder.result;
    checker->recorder.now_ps = s->now_ps;
    if (step->kind != LCDV_STEP_EXPECT) {
        lcdv_criteria_expect(&monitor->request.criteria, checker);
        monitor->request.criteria.expect_count = 0;
    } else if (!result->conditions.enable ||
               result->conditions.enable == (step->row - 1) / result->module.glass.rows + 1) {
        lcdv_checker_expect_cells(checker, step->row, step->bytes, step->count,
                                  lcdv_phrase("line %d", step->line).text);
    }
}

static void expect_rows(const lcdv_steps *s) {
    for (size_t i = 0; i < s->monitor_count; i++) {
        int64_t unused_ps;
        (void)lcdv_monitor_answer(s->monitors[i], s->now_ps, false, &unused_ps); /* brings it up to date */
        for (lcdv_monitor *each = s->monitors[i]; each; each = each->second)
            expect_on(s, each);
    }
}

/* A core that says when it is ready gets its first request at once, in the middle of its start-up. */
static bool begin_requests(lcdv_steps *s) {
    const lcdv_host *host = s->host;
    lcdv_protocol protocol = host->port.protocol;
    bool is_blind = protocol == LCDV_STROBE_DONE || host->options.port.host_waits || host->core.host_sets_up;
    if ((is_blind || host->expects_a_greeting) && host->core.unasked_writes &&
        !(has_started_up(s) && bus_has_rested(s, LCDV_QUIET_PS)))
        return false;
    if (host->expects_a_greeting)
        expect_rows(s);
    s->not_before_ps = s->now_ps + SETTLING_CLOCKS * s->period_ps;
    if (is_blind)
        s->not_before_ps =
            lcdv_max(s->not_before_ps, lcdv_max(LCDV_POWER_ON_WAIT_PS, host->slowest.power_on_ps));
    plan_start_up(s);
    return s->has_begun = true;
}

static bool play_requests(lcdv_steps *s) {
    const lcdv_step *step = &s->step;
    const lcdv_core_needs *needs = &s->host->core.needs;
    bool is_write = step->kind == LCDV_STEP_WRITE;
    if (!(s->has_begun || begin_requests(s)) || !play_start_up(s))
        return false;
    if (step->read && !(step->rs ? needs->data_reads : needs->status_reads)) {
        s->played->skipped_reads++;
        return true;
    }
    for (; s->sent < step->count || (!s->sent && (step->read || is_write)); s->sent++) {
        lcdv_access access = lcdv_host_access(s->host, step, s->sent);
        lcdv_port_request request = lcdv_host_request(s->host, access);
        request.value = is_write ? step->value : request.value;
        if (!offer(s, (lcdv_expected){access, false}, request))
            return false;
        s->wanted = step->read && step->count ? step->bytes[s->sent] : ANY_VALUE;
    }
    return true;
}

static bool play_write(lcdv_steps *s) {
    const lcdv_step *step = &s->step;
    if (!is_idle(s) || !has_reached(s, SETTLING_CLOCKS * s->period_ps))
        return false;
    s->check.is_free = true;
    s->request = lcdv_phrase("the write of 0x%" PRIX64 " to 0x%" PRIX64, step->value, step->address);
    s->request_line = step->line;
    lcdv_handshake_offer(
        &s->handshake,
        &(lcdv_port_request){.value = step->value, .address = step->address, .other_address = step->address});
    return true;
}

/* An input that is set twice keeps each value for a clock. */
static bool play_set(lcdv_steps *s) {
    uint8_t bits[LCDV_MOST_BENCH_BITS];
    const lcdv_field *field = lcdv_script_value(&s->host->script, &s->step, bits);
    if (!is_idle(s))
        return false;
    for (size_t i = 0; i < s->set_count; i++)
        if (s->set_now[i] == field)
            return has_reached(s, s->now_ps + 1);
    for (uint32_t bit = 0; field && bit < field->width; bit++)
        lcdv_bit_set(s->port->inputs, field->offset + bit, bits[bit]);
    s->set_now[s->set_count++] = field;
    s->check.is_free = true;
    return true;
}

static bool play_reset(lcdv_steps *s) {
    bool is_timed = s->step.time_ps != LCDV_NEVER;
    if (!s->resets &&
        !(is_timed ? s->handshake.phase != LCDV_OFFERING && has_reached(s, s->event_ps + s->step.time_ps)
                   : is_idle(s)))
        return false;
    s->resets = !lasts(s, RESET_CLOCKS * s->period_ps);
    s->has_begun = s->gap_from_idle = false;
    s->rest_ps = s->gap_clocks = 0;
    s->event_ps = s->now_ps;
    lcdv_handshake_restart(&s->handshake);
    lcdv_bus_check_restart(&s->check, s->now_ps);
    return !s->resets;
}

static bool play_wait(lcdv_steps *s, int64_t length_ps) {
    if ((s->until_ps == LCDV_NEVER && !is_idle(s)) || !lasts(s, length_ps))
        return false;
    s->event_ps = s->now_ps;
    return true;
}

static bool play_expect(lcdv_steps *s) {
    const int *first_lines = s->host->script.first_lines;
    bool may_start_it = first_lines[LCDV_STEP_SET] || first_lines[LCDV_STEP_WRITE];
    if (s->host->trials.count)
        return true;
    if (!is_idle(s) || !(has_started_up(s) || may_start_it) || !bus_has_rested(s, BOARD_PS))
        return false;
    expect_rows(s);
    return true;
}

static bool play_end(lcdv_steps *s) {
    if (!play_wait(s, s->host->makes_requests ? TAIL_PS : s->period_ps))
        return false;
    if (s->host->makes_requests)
        lcdv_bus_check_finish(&s->check, s->now_ps);
    s->played->finished = true;
    s->played->finished_ps = s->now_ps;
    return false;
}

static bool play_trials(lcdv_steps *s) {
    if (s->has_begun || s->handshake.phase == LCDV_FREE) {
        s->has_begun = true;
        s->due_ps = lcdv_trials_advance(&s->played->trials, &s->handshake, s->now_ps, port_is_open(s));
        s->played->finished = s->due_ps == LCDV_NEVER;
    }
    return false;
}

/* Returns whether the step is over. */
static bool play_step(lcdv_steps *s) {
    bool is_request = lcdv_host_is_request(s->host, &s->step);
    if (s->host->trials.count && (is_request || s->step.kind == LCDV_STEP_END))
        return play_trials(s);
    if (s->step.kind != LCDV_STEP_END)
        s->played->sets_length = s->host->makes_requests || s->step.kind == LCDV_STEP_EXPECT;
    if (is_request)
        return play_requests(s);
    switch (s->step.kind) {
    case LCDV_STEP_WRITE: return play_write(s);
    case LCDV_STEP_SET: return play_set(s);
    case LCDV_STEP_UNTIL:
        return s->is_met || (s->waiting_since_ps == s->now_ps && has_reached(s, s->now_ps + 1));
    case LCDV_STEP_RESET: return play_reset(s);
    case LCDV_STEP_WAIT: return play_wait(s, s->step.time_ps);
    case LCDV_STEP_EXPECT: return play_expect(s);
    default: return play_end(s);
    }
}

static lcdv_words request_place(const lcdv_steps *s) {
    return s->request_line ? lcdv_phrase("%s %d", s->host->is_generated ? "step" : "line", s->request_line)
                           : lcdv_phrase("the bench's start-up");
}

static void differ(lcdv_steps *s, const char *field, const char *observed) {
    char expected[sizeof s->run->difference.expected];
    LCDV_SET(expected, "asked for %s (%s)", s->request.text, request_place(s).text);
    lcdv_differ(&s->run->difference, s->now_ps, field, *s->request.text ? expected : "nothing was asked yet",
                observed);
}

static void report_not_ready(lcdv_steps *s, lcdv_words waited) {
    const lcdv_handshake *handshake = &s->handshake;
    bool is_shut = lcdv_handshake_may_offer(handshake) && !port_is_open(s);
    lcdv_port_role awaited = is_shut ? LCDV_PORT_INIT_DONE : lcdv_handshake_awaited(handshake);
    char text[sizeof s->run->difference.observed];
    if (*s->request.text && handshake->phase != LCDV_OFFERING)
        LCDV_SET(text, "and the core took it and never became ready again");
    else if (*s->taken.text)
        LCDV_SET(text, "and the core never became ready after %s", s->taken.text);
    else
        LCDV_SET(text, "and the core never became ready");
    LCDV_ADD(text, ": the bench waited %s for %s", waited.text,
             has_started_up(s) ? s->host->port.fields[awaited].name : "its start-up");
    if (!*s->request.text && lcdv_host_is_request(s->host, &s->step)) {
        s->request = lcdv_access_name(s->start_up_count ? s->start_up->access
                                                        : lcdv_host_access(s->host, &s->step, 0));
        s->request_line = s->start_up_count ? 0 : s->step.line;
    }
    differ(s, "hang", text);
}

static void report_hang(lcdv_steps *s, int64_t since_ps) {
    lcdv_difference *difference = &s->run->difference;
    lcdv_words waited = lcdv_time(s->now_ps - since_ps);
    if (s->step.kind == LCDV_STEP_UNTIL && s->handshake.phase == LCDV_FREE) {
        char text[sizeof difference->expected];
        LCDV_SET(text, "line %d waits for %s=%s", s->step.line, s->step.signal, s->step.text);
        lcdv_differ(difference, since_ps, "until", text,
                    lcdv_phrase("and that did not come in %s", waited.text).text);
    } else if (lcdv_handshake_may_offer(&s->handshake) && lcdv_scoreboard_next(&s->check.scoreboard)) {
        lcdv_differ(difference, since_ps, "lost request", lcdv_scoreboard_asked(&s->check.scoreboard).text,
                    lcdv_phrase("which was taken, and not sent in %s", waited.text).text);
    } else {
        report_not_ready(s, waited);
        difference->time_ps = since_ps;
    }
}

void lcdv_steps_advance(lcdv_steps *s, int64_t time_ps) {
    s->now_ps = time_ps;
    s->due_ps = LCDV_NEVER;
    s->set_count = 0;
    if (s->played->finished)
        return;
    while (!s->failed && play_step(s))
        fetch(s);
    if (s->due_ps != LCDV_NEVER && s->step.kind != LCDV_STEP_UNTIL)
        s->waiting_since_ps = s->due_ps;
    int64_t since_ps = lcdv_max(s->waiting_since_ps, s->check.scoreboard.progress_ps);
    bool is_until = s->step.kind == LCDV_STEP_UNTIL;
    if (!s->played->finished &&
        has_reached(s, since_ps + (is_until || !s->host->core.patience_ps ? LCDV_RUN_LIMIT_PS
                                                                          : s->host->core.patience_ps)))
        report_hang(s, since_ps);
}

static void take_response(lcdv_steps *s) {
    uint8_t byte = s->handshake.answer;
    lcdv_bus_check_response(&s->check, byte);
    for (size_t i = 0; i < s->monitor_count && s->wanted != ANY_VALUE; i++) {
        lcdv_recorder *recorder = &lcdv_monitor_checker(s->monitors[i])->recorder;
        recorder->now_ps = lcdv_max(recorder->now_ps, s->now_ps);
        lcdv_recorder_require(recorder, LCDV_READ_VALUE, byte == s->wanted, LCDV_ON_NONE,
                              "%s:%d expects %02X, and the read gave %02X", s->vector.lines.name,
                              s->request_line, (unsigned)s->wanted, byte);
    }
}

static bool output_is_met(const lcdv_steps *s) {
    uint8_t bits[LCDV_MOST_BENCH_BITS];
    const lcdv_field *field = lcdv_script_value(&s->host->script, &s->step, bits);
    for (uint32_t bit = 0; field && bit < field->width; bit++)
        if (lcdv_bit_at(s->port->unknown_outputs, field->offset + bit) ||
            lcdv_bit_at(s->port->outputs, field->offset + bit) != bits[bit])
            return false;
    return true;
}

void lcdv_steps_clocked(lcdv_steps *s, int64_t time_ps) {
    lcdv_handshake *handshake = &s->handshake;
    s->now_ps = time_ps;
    s->is_met = s->step.kind == LCDV_STEP_UNTIL && handshake->phase == LCDV_FREE && !handshake->taken &&
                output_is_met(s);
    if (s->host->trials.count && s->has_begun)
        return;
    if (handshake->taken) {
        s->event_ps = s->waiting_since_ps = time_ps;
        s->played->taken++;
        s->taken = s->request;
    }
    if (handshake->answered)
        take_response(s);
    if (handshake->breach)
        differ(s, "protocol", handshake->breach);
    else if (handshake->refused)
        differ(s, "error response", "and the core answered with an error");
    handshake->taken = handshake->answered = false;
}
