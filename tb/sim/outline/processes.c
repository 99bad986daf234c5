/* What a clocked process says of its clock and its reset. */
#include "tb/sim/outline/reader.h"
#include "tb/support/memory.h"

void lcdv_mark_clock(lcdv_reader *reader, lcdv_span clock) {
    reader->clock = lcdv_evaluate(reader, clock).bits[0];
    reader->all->outline->bits[reader->clock].is_clock = reader->clock;
}

void lcdv_mark_reset(lcdv_reader *reader, lcdv_span condition, bool level, bool is_asynchronous,
                     int registers) {
    lcdv_outline *outline = reader->all->outline;
    lcdv_value value = lcdv_evaluate(reader, condition);
    if (value.width != 1 || !value.bits[0])
        return;
    outline->resets = lcdv_grow(outline->resets, outline->reset_count, sizeof *outline->resets);
    outline->resets[outline->reset_count++] = (lcdv_reset_use){
        value.bits[0], reader->scope, reader->clock, level, is_asynchronous, registers ? registers : 1};
}

static bool gives_constants(lcdv_effects effects) {
    return !effects.branches && effects.constants > 2 * effects.others;
}

bool lcdv_mark_if_reset(lcdv_reader *reader, lcdv_span condition, lcdv_effects then, lcdv_effects otherwise,
                        bool is_asynchronous) {
    bool level = gives_constants(then);
    lcdv_effects running = level ? otherwise : then;
    if (level == gives_constants(otherwise) || !(running.branches || running.others))
        return false;
    lcdv_mark_reset(reader, condition, level, is_asynchronous, level ? then.constants : otherwise.constants);
    return true;
}

void lcdv_add_effects(lcdv_effects *sum, lcdv_effects more) {
    sum->constants += more.constants;
    sum->others += more.others;
    sum->branches |= more.branches;
    sum->is_clocked |= more.is_clocked;
}
