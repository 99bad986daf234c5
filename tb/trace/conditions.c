#include "tb/trace/conditions.h"

#include "model/checker/cause.h"

/* The chip is in its own reset this long, so a dump that begins within that has missed nothing. */
#define OWN_RESET_PS (10 * LCDV_MS)

static void find_rate(const lcdv_trace_facts *facts, lcdv_conditions *conditions) {
    const lcdv_trace *trace = facts->trace;
    conditions->sample_hz = trace->sample_hz;
    if (!trace->captured || trace->sample_hz)
        return;
    conditions->sample_hz = lcdv_grid_rate_hz(&facts->sampler->grid);
    lcdv_note(
        trace->notes,
        "The capture states no sample rate. Its times fit %s; if it was faster, say so with --sample-rate.",
        lcdv_brief(conditions->sample_hz, LCDV_FREQUENCY).text);
}

static bool find_power_on(const lcdv_trace_facts *facts, lcdv_conditions *conditions, lcdv_error *error) {
    const lcdv_check_options *options = facts->options;
    if (options->power_on == LCDV_POWER_ON_USUAL) {
        conditions->power_on_ps -= facts->trace->captured ? 0 : facts->trace->origin_ps;
        return true;
    }
    conditions->power_on_unknown = options->power_on == LCDV_POWER_ON_UNKNOWN;
    conditions->power_on_ps =
        conditions->power_on_unknown ? 0 : options->power_on_ps - facts->trace->origin_ps;
    return conditions->power_on_ps <= LCDV_TIME_MAX || lcdv_time_overflows(error);
}

static void note_start(const lcdv_trace_facts *facts, const lcdv_trace_start *beginning) {
    lcdv_notes *notes = facts->trace->notes;
    const char *it = facts->enable == 1 ? "E1" : facts->enable == 2 ? "E2" : "It";
    if (!beginning->found)
        lcdv_note(notes,
                  "%s begins in mid-stream, and its bus width or nibble phase cannot be told, so only the AC "
                  "limits are judged. Capture more, or say which with --start 8, 4 or 4-low.",
                  it);
    else if (beginning->skipped)
        lcdv_note(
            notes,
            "%s is judged from its start-up, after %s: the %zu strobe%s before that cannot be read as bytes.",
            it, lcdv_time(beginning->from_ps).text, beginning->skipped, beginning->skipped == 1 ? "" : "s");
    else if (beginning->start > LCDV_FROM_START_UP)
        lcdv_note(notes,
                  "%s begins in mid-stream, %s. Cells never seen written are unknown; until set, the chip is "
                  "taken to have two lines, to increment and to be unshifted.",
                  it,
                  beginning->start == LCDV_MID_STREAM_8   ? "with the chip in its 8-bit mode"
                  : beginning->start == LCDV_MID_STREAM_4 ? "on a 4-bit bus, at an upper nibble"
                                                          : "on a 4-bit bus, at a lower nibble");
}

bool lcdv_begins_at_power_on(const lcdv_trace_facts *facts, const lcdv_conditions *conditions,
                             int64_t first_ps) {
    return !facts->options->start_given && !conditions->power_on_unknown &&
           first_ps - conditions->power_on_ps <= OWN_RESET_PS;
}

static lcdv_trace_start find_start(const lcdv_trace_facts *facts, const lcdv_conditions *conditions) {
    if (facts->options->start_given)
        return (lcdv_trace_start){.found = true, .start = facts->options->start};
    if (lcdv_begins_at_power_on(facts, conditions, facts->detector->first_ps))
        return (lcdv_trace_start){.found = true, .start = LCDV_FROM_POWER_ON};
    return lcdv_bus_detect(facts->detector, conditions->sample_hz ? LCDV_S / conditions->sample_hz : 0);
}

static void note_reads(const lcdv_trace_facts *facts) {
    const lcdv_detector *detector = facts->detector;
    size_t reads = 0, answered = 0;
    for (const lcdv_seen_strobe *one = detector->strobes; one < detector->strobes + detector->count; one++) {
        bool is_read = one->level & ~one->without_level & LCDV_RW;
        reads += is_read;
        answered += is_read && !(one->without_level & LCDV_DB_HIGH);
    }
    if (reads && !facts->bus->sees_reply)
        lcdv_note(facts->trace->notes,
                  "The master reads, but what it received is not among the pins, so no poll "
                  "ends a wait. --pin db_in=SIGNAL names it.");
    else if (reads && !answered && !facts->bus->has_input)
        lcdv_note(facts->trace->notes,
                  "DB is X or Z in every read: nothing answers, or both ends drive it. 'lcdv "
                  "sim' and the lcdv Verilog module answer reads.");
}

/* Times with no unit are taken as seconds only if the next smaller unit would leave most pulses of E shorter
 * than any master makes them. */
static bool times_must_be_seconds(const lcdv_detector *detector) {
    size_t long_pulses = 0;
    for (const lcdv_seen_strobe *one = detector->strobes; one < detector->strobes + detector->count; one++)
        long_pulses += one->fall_ps - one->rise_ps >= 10 * LCDV_US;
    return 2 * long_pulses <= detector->count;
}

bool lcdv_conditions_of_file(const lcdv_trace_facts *facts, lcdv_conditions *conditions, lcdv_error *error) {
    const lcdv_trace_bus *bus = facts->bus;
    if (bus->is_own_wave) {
        if (!lcdv_own_wave_conditions(&bus->own, conditions, error))
            return false;
        if (facts->trace->sample_hz)
            conditions->sample_hz = facts->trace->sample_hz;
    } else {
        if (facts->trace->unit_guessed && !times_must_be_seconds(facts->detector))
            return lcdv_trace_ask_unit(error);
        if (facts->trace->unit_guessed)
            lcdv_note(facts->trace->notes,
                      "Its times have no unit, and are read as seconds; --timescale gives another.");
        conditions->sees_drive = bus->has_enable;
        conditions->sees_reply = bus->sees_reply;
        conditions->power_on_unknown = facts->trace->captured;
        find_rate(facts, conditions);
    }
    return find_power_on(facts, conditions, error);
}

lcdv_trace_start lcdv_conditions_of_start(const lcdv_trace_facts *facts, lcdv_conditions *conditions) {
    lcdv_start *start = facts->enable == 2 ? &conditions->second_start : &conditions->start;
    if (facts->bus->is_own_wave) {
        *start = facts->options->start_given ? facts->options->start : *start;
        return (lcdv_trace_start){.found = true, .start = *start};
    }
    lcdv_trace_start beginning = find_start(facts, conditions);
    *start = beginning.start;
    conditions->power_on_unknown |= beginning.skipped > 0; /* the first access is among those */
    note_start(facts, &beginning);
    if (!facts->trace->captured && facts->detector->first_ps > conditions->power_on_ps)
        lcdv_note(facts->trace->notes, "The dump begins at %s: nothing before that is judged.",
                  lcdv_time(facts->detector->first_ps).text);
    if (!conditions->backpack)
        note_reads(facts);
    return beginning;
}

/* Had we taken it for a simulation, its first access would have come too soon, or with no start-up. */
static bool pass_rests_on_a_guess(const lcdv_trace_facts *facts, const lcdv_result *result) {
    return facts->trace->guessed && facts->options->power_on == LCDV_POWER_ON_USUAL &&
           facts->detector->count &&
           (facts->detector->strobes->rise_ps < result->module.power_on_ps ||
            result->conditions.start > LCDV_FROM_START_UP);
}

/* A dump that begins late has missed the first access, unless it holds the start-up. */
static void withdraw_power_on(const lcdv_trace_facts *facts, lcdv_result *result) {
    if (!facts->trace->captured && !facts->bus->is_own_wave &&
        result->conditions.start > LCDV_FROM_START_UP &&
        facts->detector->first_ps > result->conditions.power_on_ps &&
        !result->rules[LCDV_POWER_ON].violations)
        result->rules[LCDV_POWER_ON] = (lcdv_tally){0};
}

void lcdv_record_doubts(const lcdv_trace_facts *facts, const lcdv_trace_start *beginning,
                        lcdv_recorder *recorder) {
    if (!beginning->found)
        lcdv_cause_undecoded(recorder);
    if (beginning->skipped)
        lcdv_recorder_unsettled(
            recorder, LCDV_BUSY,
            "the strobes before the start-up are not judged; --start 8, 4 or 4-low reads them");
    withdraw_power_on(facts, &recorder->result);
    if (facts->trace->damaged)
        lcdv_recorder_unsettled_with(recorder, LCDV_SCREEN, LCDV_CURE_ONE_PIECE,
                                     "zero bytes stand among the file's text, so some of it may be lost");
    if (facts->sampler->glitched >> (facts->enable == 2 ? LCDV_TAP_E2 : LCDV_TAP_E) & 1)
        lcdv_recorder_unsettled(recorder, LCDV_E_HIGH,
                                "E changes twice at one time: a glitch, or times with too few digits");
    if (pass_rests_on_a_guess(facts, &recorder->result))
        lcdv_recorder_unsettled_with(
            recorder, LCDV_POWER_ON, LCDV_CURE_SAY_KIND,
            "if this is a simulation, its first access is too soon or is no start-up");
}
