#include "tb/lockstep/controller_compare.h"

#include "model/checker/pacing.h"
#include "model/chip/glass.h"
#include "tb/lockstep/cover.h"
#include "tb/support/random.h"

enum { VIEW_LATENCY = 2, VIEW_ROWS = 16, SWEEP_ROWS = LCDV_MAX_DOT_ROWS + 1, DOT_MASK = 0x1F };

static void become_busy(lcdv_compare *compare, int64_t time_ps, int64_t nominal_ps) {
    compare->busy = true;
    compare->steady_ticks = 0;
    compare->latest_ps = time_ps + lcdv_at_fosc(nominal_ps, compare->fosc_hz);
    compare->earliest_ps = compare->latest_ps - lcdv_scale_up(2, LCDV_S, compare->fosc_hz);
}

void lcdv_compare_init(lcdv_compare *compare, const lcdv_module *module, int64_t fosc_hz, lcdv_run *run) {
    *compare = (lcdv_compare){
        .module = module, .fosc_hz = fosc_hz, .run = run, .port_registers = UINT32_MAX, .sweep = -1};
    lcdv_module_power_on(module, &compare->chip);
    become_busy(compare, 0, module->reset_ps);
}

static void differ(lcdv_compare *compare, int64_t time_ps, const char *field, unsigned model, unsigned rtl) {
    lcdv_differ(&compare->run->difference, time_ps, field, lcdv_phrase("model %02X", model).text,
                lcdv_phrase("RTL %02X", rtl).text);
}

/* A macro, so that a field's name is put together only when it differs. */
#define COMPARE(field, model, rtl)                                                                           \
    ((unsigned)(model) == (unsigned)(rtl)                                                                    \
         ? (void)0                                                                                           \
         : differ(compare, time_ps, field, (unsigned)(model), (unsigned)(rtl)))

static void compare_registers(lcdv_compare *compare, int64_t time_ps, const lcdv_controller_out *out) {
    const lcdv_chip *chip = &compare->chip;
    COMPARE("AC", chip->ac, out->ac);
    COMPARE("CGRAM selected", chip->in_cgram, out->cgram_selected);
    COMPARE("I/D", chip->increment, out->increment);
    COMPARE("SH", chip->shift_on_write, out->shift_on_write);
    COMPARE("D", chip->display_on, out->display_on);
    COMPARE("C", chip->cursor_on, out->cursor_on);
    COMPARE("B", chip->blink_on, out->blink_on);
    COMPARE("N", chip->two_lines, out->two_lines);
    COMPARE("F", chip->tall_font, out->tall_font);
    COMPARE("display shift", chip->shift, out->shift);
}

static void compare_state(lcdv_compare *compare, int64_t time_ps, const lcdv_controller_out *out) {
    const lcdv_chip *chip = &compare->chip;
    compare_registers(compare, time_ps, out);
    for (unsigned i = 0; out->ddram && i < LCDV_DDRAM_SIZE; i++) {
        unsigned skipped = chip->two_lines && i >= LCDV_LINE_SIZE ? LCDV_SECOND_LINE - LCDV_LINE_SIZE : 0;
        COMPARE(lcdv_phrase("DDRAM[%02X]", i + skipped).text, chip->ddram[i], out->ddram[i]);
    }
    for (unsigned i = 0; out->cgram && i < LCDV_CGRAM_SIZE; i++)
        COMPARE(lcdv_phrase("CGRAM[%02X]", i).text, chip->cgram[i], out->cgram[i] & chip->cgram_known[i]);
    compare->run->compared.states++;
}

static void compare_busy(lcdv_compare *compare, int64_t time_ps, const lcdv_controller_out *out) {
    if (!compare->busy) {
        COMPARE("BF", 0, out->busy);
    } else if (time_ps > compare->latest_ps || (!out->busy && time_ps < compare->earliest_ps)) {
        char window[192];
        LCDV_SET(window, "model lets it fall from %s to %s", lcdv_exact(compare->earliest_ps, LCDV_TIME).text,
                 lcdv_exact(compare->latest_ps, LCDV_TIME).text);
        lcdv_differ(&compare->run->difference, time_ps, "BF window", window,
                    time_ps > compare->latest_ps ? "RTL kept it longer" : "RTL dropped it sooner");
    } else if (!out->busy) {
        compare->busy = false;
        compare->run->compared.busy_windows++;
        compare_state(compare, time_ps, out);
    }
}

/* Returns whether anything was compared. */
static bool compare_data_read(lcdv_compare *compare, int64_t time_ps, const lcdv_controller_out *out) {
    if (compare->busy || (compare->chip.second_nibble && compare->refused))
        return false; /* a refused read gives nothing in particular */
    lcdv_access model = lcdv_chip_answer(&compare->chip, true, false);
    uint8_t known = lcdv_chip_wires(&compare->chip) & (uint8_t)~model.unknown;
    COMPARE("data read", model.byte & known, out->db & known);
    return known;
}

/* While BF is 1, AC may read as its old or its new value; but it is the same one throughout a strobe, and in
 * both nibbles of a byte. */
static bool compare_status_read(lcdv_compare *compare, int64_t time_ps, const lcdv_controller_out *out) {
    const lcdv_chip *chip = &compare->chip;
    uint8_t db = out->db & lcdv_chip_wires(chip);
    uint8_t as_new = lcdv_chip_answer(chip, false, compare->busy).byte;
    uint8_t moved = (uint8_t)((chip->ac ^ compare->old_ac) << (chip->second_nibble ? 4 : 0));
    uint8_t as_old = as_new ^ (moved & lcdv_chip_wires(chip));
    if (!chip->second_nibble) {
        compare->reads_as_old = (db == as_old || compare->keeps_old) && compare->busy;
        compare->keeps_old = compare->reads_as_old && as_old != as_new;
        compare->reads_as_new = db == as_new && !compare->keeps_old;
    }
    if (!compare->reads_as_old || (compare->reads_as_new && db != as_old))
        COMPARE("status read", as_new, db);
    else
        COMPARE("status read", as_old, db);
    return true;
}

static bool compare_read(lcdv_compare *compare, int64_t time_ps, const lcdv_controller_in *in,
                         const lcdv_controller_out *out) {
    return in->rs ? compare_data_read(compare, time_ps, out) : compare_status_read(compare, time_ps, out);
}

static uint32_t packed_registers(const lcdv_controller_out *out) {
    return (uint32_t)(out->ac << 16 | out->shift << 8 | out->cgram_selected << 7 | out->increment << 6 |
                      out->shift_on_write << 5 | out->display_on << 4 | out->cursor_on << 3 |
                      out->blink_on << 2 | out->two_lines << 1 | out->tall_font);
}

void lcdv_compare_observe(lcdv_compare *compare, int64_t time_ps, const lcdv_controller_in *in,
                          const lcdv_controller_out *out) {
    compare_busy(compare, time_ps, out);
    COMPARE("DL", compare->chip.bus8, out->bus8);
    COMPARE("DB enable", in->e && in->rw, out->db_oe);
    /* While BF is 1 the registers may move once: all together, to their new values. */
    uint32_t registers = packed_registers(out);
    if (!compare->busy || registers != compare->port_registers)
        compare_registers(compare, time_ps, out);
    compare->port_registers = registers;
    if (out->db_oe)
        compare_read(compare, time_ps, in, out);
}

void lcdv_compare_strobe(lcdv_compare *compare, int64_t time_ps, const lcdv_controller_in *in,
                         const lcdv_controller_out *out) {
    if (in->rw)
        compare->run->compared.reads += compare_read(compare, time_ps, in, out);
    compare->keeps_old = false;
    if (!compare->chip.second_nibble)
        compare->refused = compare->busy;
    if (!compare->chip.second_nibble && (in->rs || !in->rw)) {
        compare->reads_as_new = true;
        compare->reads_as_old = compare->busy;
    }
    lcdv_access access;
    if (!lcdv_chip_strobe(&compare->chip, (lcdv_access){in->rs, in->rw, in->db, 0}, &access))
        return;
    lcdv_cover_access(&compare->run->coverage, &compare->chip, access, compare->executed, compare->refused);
    if (!compare->refused && !lcdv_is_status_read(access)) {
        compare->executed = access;
        compare->old_ac = compare->chip.ac;
        lcdv_chip_execute(&compare->chip, access);
        become_busy(compare, time_ps, lcdv_execution_ps(compare->module, access));
    } else if (!compare->busy) {
        compare_state(compare, time_ps, out);
    }
}

static void compare_view(lcdv_compare *compare, int64_t time_ps, const lcdv_controller_out *out) {
    const lcdv_chip *chip = &compare->chip;
    uint8_t address = compare->view_addr;
    uint8_t row = compare->view_row;
    bool all_on = (compare->ticks - VIEW_LATENCY) / LCDV_BLINK_PERIODS % 2;
    lcdv_cell cell = lcdv_glass_cell(chip, address);
    bool on = cell.driven && row < lcdv_glass_dot_rows(chip);
    bool custom = cell.code < LCDV_CUSTOM_CODES;
    size_t place = on && custom ? lcdv_glass_cgram_place(chip, (uint8_t)cell.code, row) : 0;
#define VIEW(port) lcdv_phrase(port " of cell %02X, dot row %d", address, row).text
    COMPARE(VIEW("view_code_o"), cell.code, out->view_code);
    COMPARE(VIEW("view_on_o"), on, out->view_on);
    COMPARE(VIEW("view_custom_o"), custom, out->view_custom);
    if (!on || !custom || chip->cgram_known[place])
        COMPARE(VIEW("view_dots_o"), on && custom ? chip->cgram[place] & DOT_MASK : 0, out->view_dots);
    COMPARE(VIEW("view_mark_o"), lcdv_glass_marked(chip, cell, row, all_on), out->view_mark);
    lcdv_cover_view(&compare->run->coverage, chip, address, cell, on, out->view_mark);
    compare->run->compared.views++;
}

/* The cell that shows the cursor, if any does. */
static unsigned cursor_cell(const lcdv_chip *chip) {
    unsigned cursor = (unsigned)lcdv_ddram_cell(chip->ac, chip->two_lines);
    unsigned column = (cursor + LCDV_DDRAM_SIZE - chip->shift) % LCDV_LINE_SIZE;
    return chip->two_lines && cursor >= LCDV_LINE_SIZE ? LCDV_LINE_SIZE + column : column;
}

static void choose_view(lcdv_compare *compare, lcdv_controller_in *in) {
    unsigned cell = 0;
    if (compare->sweep >= 0) {
        cell = (unsigned)compare->sweep / SWEEP_ROWS % LCDV_DDRAM_SIZE;
        in->view_row = (uint8_t)(compare->sweep++ % SWEEP_ROWS);
    } else if ((compare->ticks + VIEW_LATENCY) % LCDV_BLINK_PERIODS <= 2 * VIEW_LATENCY) {
        cell = cursor_cell(&compare->chip); /* to see the very period in which the blink turns */
        in->view_row = 0;
    } else {
        /* One cell in eighty has the cursor; look there more often than that. */
        cell = lcdv_random_below(&compare->random, LCDV_DDRAM_SIZE);
        if (lcdv_one_in(&compare->random, 3))
            cell = cell / LCDV_LINE_SIZE * LCDV_LINE_SIZE + cursor_cell(&compare->chip) % LCDV_LINE_SIZE;
        in->view_row = (uint8_t)lcdv_random_below(&compare->random, VIEW_ROWS);
    }
    in->view_addr = (uint8_t)(cell / LCDV_LINE_SIZE * LCDV_SECOND_LINE + cell % LCDV_LINE_SIZE);
}

/* The view port gets a new question every period while the chip is idle, so its latency is checked too. */
void lcdv_compare_tick(lcdv_compare *compare, int64_t time_ps, lcdv_controller_in *in,
                       const lcdv_controller_out *out) {
    compare->ticks++;
    compare->steady_ticks += !compare->busy;
    lcdv_compare_observe(compare, time_ps, in, out);
    if (compare->busy)
        return;
    if (compare->steady_ticks >= VIEW_LATENCY)
        compare_view(compare, time_ps, out);
    compare->view_addr = in->view_addr;
    compare->view_row = in->view_row;
    choose_view(compare, in);
}

bool lcdv_compare_sweeping(lcdv_compare *compare) {
    if (compare->sweep < 0)
        compare->sweep = 0;
    return compare->sweep < LCDV_DDRAM_SIZE * SWEEP_ROWS + VIEW_LATENCY && !compare->run->difference.found;
}

lcdv_chip lcdv_compare_registers(const lcdv_controller_out *out) {
    return (lcdv_chip){
        .ac = out->ac,
        .shift = out->shift,
        .in_cgram = out->cgram_selected,
        .increment = out->increment,
        .shift_on_write = out->shift_on_write,
        .display_on = out->display_on,
        .cursor_on = out->cursor_on,
        .blink_on = out->blink_on,
        .bus8 = out->bus8,
        .two_lines = out->two_lines,
        .tall_font = out->tall_font,
        .ac_known = true,
        .function_known = true,
        .display_known = true,
    };
}
