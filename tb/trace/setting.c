#include "tb/trace/setting.h"

#include <string.h>

/* The chip is in its own reset this long, so a dump that begins within that has missed nothing. */
#define OWN_RESET_PS (10 * LCDV_MS)

static void find_rate(const lcdv_clues *clues, lcdv_conditions *conditions) {
    const lcdv_trace *trace = clues->trace;
    conditions->sample_hz = trace->sample_hz;
    if (!trace->captured || trace->sample_hz)
        return;
    conditions->sample_hz = lcdv_grid_rate_hz(clues->grid);
    lcdv_note(
        trace->notes,
        "The capture states no sample rate. Its times fit %s; if it was faster, say so with --sample-rate.",
        lcdv_brief(conditions->sample_hz, LCDV_FREQUENCY).text);
}

static bool find_power_on(const lcdv_clues *clues, lcdv_conditions *conditions, lcdv_error *error) {
    const lcdv_premises *premises = clues->premises;
    if (premises->power_on == LCDV_POWER_ON_USUAL)
        return true;
    conditions->power_on_unknown = premises->power_on == LCDV_POWER_ON_UNKNOWN;
    conditions->power_on_ps =
        conditions->power_on_unknown ? 0 : premises->power_on_ps - clues->trace->origin_ps;
    return conditions->power_on_ps <= LCDV_TIME_MAX || lcdv_time_overflows(error);
}

static void remark_on_opening(lcdv_notes *notes, const lcdv_opening *opening) {
    if (!opening->found)
        lcdv_note(notes,
                  "It begins in mid-stream, and its bus width or nibble phase cannot be told, so only the AC "
                  "limits are judged. Capture more, or say which with --start 8, 4 or 4-low.");
    else if (opening->skipped)
        lcdv_note(
            notes,
            "It is judged from its start-up, after %s: the %zu strobe%s before that cannot be read as bytes.",
            lcdv_time(opening->from_ps).text, opening->skipped, opening->skipped == 1 ? "" : "s");
    else if (opening->start > LCDV_FROM_START_UP)
        lcdv_note(notes,
                  "It begins in mid-stream, %s. Cells never seen written are unknown; until set, the chip is "
                  "taken to have two lines, to increment and to be unshifted.",
                  opening->start == LCDV_MID_STREAM_8   ? "with the chip in its 8-bit mode"
                  : opening->start == LCDV_MID_STREAM_4 ? "on a 4-bit bus, at an upper nibble"
                                                        : "on a 4-bit bus, at a lower nibble");
}

static lcdv_opening find_opening(const lcdv_clues *clues, const lcdv_conditions *conditions) {
    if (clues->premises->start_given)
        return (lcdv_opening){.found = true, .start = clues->premises->start};
    if (!conditions->power_on_unknown && clues->survey->first_ps - conditions->power_on_ps <= OWN_RESET_PS)
        return (lcdv_opening){.found = true, .start = LCDV_FROM_POWER_ON};
    return lcdv_survey_opening(clues->survey, conditions->sample_hz ? LCDV_S / conditions->sample_hz : 0);
}

static void remark_on_reads(const lcdv_clues *clues) {
    const lcdv_survey *survey = clues->survey;
    size_t reads = 0, answered = 0;
    for (const lcdv_sighting *one = survey->strobes; one < survey->strobes + survey->count; one++) {
        bool is_read = one->level & ~one->without_level & LCDV_RW;
        reads += is_read;
        answered += is_read && !(one->without_level & LCDV_DB_HIGH);
    }
    if (reads && !clues->bus->sees_reply)
        lcdv_note(clues->trace->notes,
                  "The master reads, but what it received is not among the pins, so no poll "
                  "ends a wait. --pin db_in=SIGNAL names it.");
    else if (reads && !answered && !clues->bus->has_input)
        lcdv_note(clues->trace->notes,
                  "DB is X or Z in every read: nothing answers, or both ends drive it. 'lcdv "
                  "sim' and the lcdv Verilog module answer reads.");
}

bool lcdv_setting_find(const lcdv_clues *clues, lcdv_conditions *conditions, lcdv_opening *opening,
                       lcdv_error *error) {
    const lcdv_bus *bus = clues->bus;
    if (bus->is_own_wave) {
        if (!lcdv_own_wave_conditions(&bus->own, conditions, error))
            return false;
        if (clues->trace->sample_hz)
            conditions->sample_hz = clues->trace->sample_hz;
        if (clues->premises->start_given)
            conditions->start = clues->premises->start;
        *opening = (lcdv_opening){.found = true, .start = conditions->start};
        return find_power_on(clues, conditions, error);
    }
    conditions->sees_drive = bus->has_enable;
    conditions->sees_reply = bus->sees_reply;
    conditions->power_on_unknown = clues->trace->captured;
    find_rate(clues, conditions);
    if (!find_power_on(clues, conditions, error))
        return false;
    *opening = find_opening(clues, conditions);
    conditions->start = opening->start;
    conditions->power_on_unknown |= opening->skipped > 0; /* the first access is among those */
    remark_on_opening(clues->trace->notes, opening);
    remark_on_reads(clues);
    return true;
}

void lcdv_setting_withdraw(lcdv_recorder *recorder) {
    lcdv_result *result = &recorder->result;
    for (lcdv_rule rule = 0; rule < LCDV_RULES; rule++) {
        if (rule >= LCDV_AC_RULES && rule != LCDV_POWER_ON && rule != LCDV_PARTIAL_PULSE &&
            rule != LCDV_CONTENTION)
            result->rules[rule] = (lcdv_tally){0};
        result->rules[rule].first.transfer = result->rules[rule].worst.transfer = (lcdv_transfer){0};
    }
    lcdv_chip_unknown(&result->chip);
    memset(result->recent, 0, sizeof result->recent);
    result->lowest_fosc_hz = 0;
    lcdv_recorder_unsettled(recorder, LCDV_BUSY,
                            "where the bytes begin cannot be told, so the waits are not judged");
}
