#include "tb/trace/timeline.h"

#include <inttypes.h>

enum { PER_PS = LCDV_FS_PER_PS };

lcdv_timeline lcdv_timeline_begin(lcdv_trace *trace, const lcdv_declarations *declared,
                                  lcdv_sampler *sampler) {
    int64_t last_tick = lcdv_scale_down(LCDV_TIME_MAX, PER_PS, declared->tick_fs);
    sampler->grid.rounding_ps = declared->tick_fs / PER_PS;
    if (declared->starts_low && !trace->captured) {
        sampler->now.unknown = 0;
        sampler->begun = true;
    }
    return (lcdv_timeline){.trace = trace,
                           .declared = declared,
                           .sampler = sampler,
                           .last_tick =
                               declared->tick_fs <= PER_PS / 10 ? UINT64_MAX - 1 : (uint64_t)last_tick};
}

int64_t lcdv_timeline_now_ps(const lcdv_timeline *line) {
    int64_t tick_fs = line->declared->tick_fs;
    if (tick_fs % PER_PS == 0)
        return (int64_t)line->tick * (tick_fs / PER_PS);
    return (int64_t)(line->tick / PER_PS) * tick_fs + (int64_t)(line->tick % PER_PS) * tick_fs / PER_PS;
}

bool lcdv_timeline_set(lcdv_timeline *line, const lcdv_watch *watch, const char *digits, size_t count,
                       lcdv_error *error) {
    if (line->dump_off || line->stopped)
        return true;
    if (!lcdv_sampler_move(line->sampler, lcdv_timeline_now_ps(line), error))
        return false;
    return lcdv_sampler_set(line->sampler, watch, digits, count) ||
           lcdv_fail(error, "'%s' is not a value that %.200s can have", lcdv_excerpt_of(digits, count).text,
                     line->trace->signals[watch->signal].name);
}

/* The pins may have done anything while the dump was off. If they come back as they were, take it as a wait.
 */
static void resume(lcdv_timeline *line) {
    lcdv_sampler *sampler = line->sampler;
    lcdv_words when = lcdv_time(lcdv_timeline_now_ps(line));
    line->resuming = false;
    if (!sampler->has_told || sampler->grid.count <= 1 ||
        lcdv_levels_equal(&sampler->now, &line->before_gap)) {
        lcdv_note(line->trace->notes,
                  "The dump was off for a while ($dumpoff): the bus is taken to have been idle.");
        return;
    }
    lcdv_note(line->trace->notes,
              "The pins changed while the dump was off, before %s: it is judged only that far.", when.text);
    sampler->now = line->before_gap;
    line->stopped = true;
}

bool lcdv_timeline_move(lcdv_timeline *line, uint64_t tick, lcdv_error *error) {
    if (tick > line->last_tick)
        return lcdv_time_overflows(error);
    if (tick < line->tick)
        return lcdv_fail(error, "time goes back, from #%" PRIu64 " to #%" PRIu64, line->tick, tick);
    if (line->resuming && tick > line->tick)
        resume(line);
    line->tick = line->stopped ? line->tick : tick;
    return line->sampler->begun || lcdv_sampler_move(line->sampler, lcdv_timeline_now_ps(line), error);
}

void lcdv_timeline_switch(lcdv_timeline *line, bool dump_on) {
    if (dump_on)
        line->resuming |= line->dump_off;
    else
        line->before_gap = line->sampler->now;
    line->dump_off = !dump_on;
}

void lcdv_timeline_end(lcdv_timeline *line) {
    if (line->resuming)
        resume(line);
    if (line->dump_off)
        lcdv_note(line->trace->notes, "The dump was switched off ($dumpoff): it is judged only that far.");
    line->trace->end_ps = lcdv_timeline_now_ps(line);
}
