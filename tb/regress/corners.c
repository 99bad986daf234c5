#include "tb/regress/corners.h"

#include "tb/lockstep/master_timing.h"
#include "tb/support/random.h"

#include <inttypes.h>
#include <string.h>

/* What can be seen of a master's timing on its pins: a strobe in clocks, and the waits in slots. */
typedef enum count {
    WRITE_HIGH,
    READ_HIGH,
    SETUP,
    SLOT,
    CLEAR,
    COMMAND,
    DATA,
    WAKE_LONG,
    WAKE_SHORT,
    POWER_ON,
    TIMEOUT,
    COUNTS
} count;

typedef struct counts {
    int64_t of[COUNTS];
} counts;

typedef struct drawing {
    uint64_t random;
    bool at_top;
    lcdv_parameters parameters;
} drawing;

static counts counts_with(const drawing *d, const char *name, int64_t value) {
    lcdv_parameters parameters = d->parameters;
    lcdv_master_timing t;
    lcdv_parameters_set(&parameters, name, value);
    lcdv_master_timing_init(&t, &parameters);
    counts all = {{t.write_high, t.read_high, t.setup, t.slot, t.clear, t.command, t.data, t.wake_long,
                   t.wake_short, t.power_on, t.timeout}};
    int64_t after_fall = t.slot - t.setup - t.write_high; /* a wait after a strobe begins as E falls */
    for (count wait = CLEAR; wait < COUNTS; wait++)
        all.of[wait] =
            lcdv_scale_up(lcdv_max(all.of[wait] - (wait < POWER_ON ? after_fall : 0), 1), 1, t.slot);
    return all;
}

static int64_t count_now(const drawing *d, count which) {
    return counts_with(d, "", 0).of[which];
}

/* The least value, from the present one on, that makes a count at least `wanted`; or INT32_MAX. */
static int64_t least_for(const drawing *d, const char *name, count which, int64_t wanted) {
    int64_t low = lcdv_master_parameter(&d->parameters, name), high = INT32_MAX;
    while (low < high) {
        int64_t middle = (low + high) / 2;
        if (counts_with(d, name, middle).of[which] >= wanted)
            high = middle;
        else
            low = middle + 1;
    }
    return low;
}

/* Raises a parameter as far as leaves the count as it is. One that this master ignores is made large. */
static void raise_to_top(drawing *d, const char *name, count which) {
    enum { LARGE_NS = 100000 };
    int64_t next = least_for(d, name, which, count_now(d, which) + 1);
    lcdv_parameters_set(&d->parameters, name, next == INT32_MAX ? LARGE_NS : next - 1);
}

/* A little more, or about the next power of two, where a counter needs another bit. */
static int64_t more_than(uint64_t *random, int64_t now) {
    int64_t power = 2;
    while (power - 1 <= now)
        power *= 2;
    return lcdv_one_in(random, 3) ? power - 1 + lcdv_random_below(random, 4)
                                  : now + 1 + lcdv_random_below(random, 4);
}

/* Makes a parameter the one that decides a count, which then exceeds `above`. */
static void decide_above(drawing *d, const char *name, count which, int64_t above) {
    int64_t least = least_for(d, name, which, more_than(&d->random, above));
    if (least != INT32_MAX)
        lcdv_parameters_set(&d->parameters, name, least);
    if (least == INT32_MAX || d->at_top)
        raise_to_top(d, name, which);
}

static void decide(drawing *d, const char *name, count which) {
    decide_above(d, name, which, count_now(d, which));
}

static void draw_strobe(drawing *d, unsigned turn) {
    static const char *const SETUPS[] = {"T_ADDR_SETUP_NS", "T_DATA_SETUP_NS"};
    static const char *const SLOTS[LCDV_CORNER_TURNS] = {"T_CYCLE_NS", "T_LOW_NS", "T_ADDR_HOLD_NS",
                                                         "T_DATA_HOLD_NS", "T_READ_HOLD_NS"};
    decide(d, "T_HIGH_NS", WRITE_HIGH);
    if (turn != 0)
        decide(d, "T_READ_DELAY_NS", READ_HIGH);
    decide(d, SETUPS[turn % LCDV_COUNT(SETUPS)], SETUP);
    decide(d, SLOTS[turn], SLOT);
    /* Those that do not decide come as near to it as they can. At the bottom they would hide a short count.
     */
    if (!d->at_top)
        return;
    raise_to_top(d, "T_READ_DELAY_NS", READ_HIGH);
    for (size_t i = 0; i < LCDV_COUNT(SETUPS); i++)
        raise_to_top(d, SETUPS[i], SETUP);
    for (size_t i = 0; i < LCDV_COUNT(SLOTS); i++)
        raise_to_top(d, SLOTS[i], SLOT);
}

/* A wait of the start-up is the longer of its own time and an execution time. */
static void draw_waits(drawing *d, unsigned turn) {
    decide_above(d, "T_CLEAR_NS", CLEAR, count_now(d, turn % 2 ? WAKE_LONG : CLEAR));
    decide_above(d, "T_COMMAND_NS", COMMAND, count_now(d, turn / 2 % 2 ? WAKE_SHORT : COMMAND));
    decide(d, "T_DATA_NS", DATA);
    if (turn % 2 == 0)
        decide(d, "T_WAKE_LONG_NS", WAKE_LONG);
    if (turn / 2 % 2 == 0)
        decide(d, "T_WAKE_SHORT_NS", WAKE_SHORT);
    decide(d, "T_POWER_ON_NS", POWER_ON);
    decide(d, "T_TIMEOUT_NS", TIMEOUT);
}

/* Any clock, with each octave as likely as the next. At the top its period is a whole number of ns, so that a
 * time can be a whole number of clocks. */
static int64_t draw_clock(drawing *d, int64_t most_hz) {
    enum { LEAST_HZ = 1000000, NS_A_SECOND = 1000000000 };
    uint32_t octaves = (uint32_t)(64 - __builtin_clzll((uint64_t)(most_hz / LEAST_HZ)));
    int64_t from_hz = (int64_t)LEAST_HZ << lcdv_random_below(&d->random, octaves);
    int64_t hz = lcdv_min(from_hz + lcdv_random_below(&d->random, (uint32_t)from_hz), most_hz);
    int64_t period_ns = lcdv_scale_up(NS_A_SECOND, 1, hz);
    while (NS_A_SECOND % period_ns)
        period_ns++;
    return d->at_top ? NS_A_SECOND / period_ns : hz;
}

void lcdv_corner_master(const lcdv_corner *corner, const lcdv_module *module, lcdv_config *config) {
    enum { SKEWS_NS = 40, FOSC_SPREAD_HZ = 60000 };
    drawing d = {.random = corner->seed, .at_top = corner->at_top};
    config->clock_hz = draw_clock(&d, corner->most_hz);
    lcdv_parameters_for_master(&d.parameters, module);
    lcdv_parameters_set(&d.parameters, "T_SKEW_NS", lcdv_random_below(&d.random, SKEWS_NS));
    lcdv_parameters_set(&d.parameters, "FOSC_MIN_HZ",
                        LCDV_FOSC_SLOW_HZ - lcdv_random_below(&d.random, FOSC_SPREAD_HZ));
    lcdv_parameters_set(&d.parameters, "CLK_HZ", config->clock_hz);
    lcdv_parameters_set(&d.parameters, "BUSY_POLL", config->pace == LCDV_PACE_BUSY);
    draw_strobe(&d, corner->turn % LCDV_CORNER_TURNS);
    draw_waits(&d, corner->turn % LCDV_CORNER_TURNS);
    for (size_t i = 0; i < d.parameters.count; i++) {
        const char *name = d.parameters.items[i].name;
        if (strcmp(name, "CLK_HZ") != 0 && strcmp(name, "BUSY_POLL") != 0)
            lcdv_parameters_set(&config->parameters, name, d.parameters.items[i].value);
    }
}

/* The least or the greatest time of some whole number of the oscillator's periods. */
static void put_periods(FILE *out, uint64_t *random, const char *key, int64_t least, uint32_t spread) {
    int64_t periods =
        lcdv_one_in(random, 4) ? least : more_than(random, least + lcdv_random_below(random, spread));
    int64_t at_top = lcdv_one_in(random, 2);
    fprintf(out, "%s = %" PRId64 " ns\n", key,
            lcdv_scale_up(periods + at_top, LCDV_S / LCDV_NS, LCDV_FOSC_HZ) - at_top);
}

void lcdv_corner_module(FILE *out, uint64_t seed, const lcdv_module *like) {
    enum { LEAST_SHORT = 6, LEAST_LONG = 83 }; /* periods: the controller's limits in docs/rtl.md */
    fprintf(out,
            "[module]\nname = %.40s-drawn\nfont = japanese\n[glass]\ncolumns = 16\nrows = 2\n"
            "cells = 00-0F, 40-4F\n[levels]\nsupply = 5 V\nvih = 2.2 V\nvil = 0.6 V\n[timing]\n",
            like->name);
    for (lcdv_rule rule = 0; rule < LCDV_AC_RULES; rule++)
        if (like->limit_ps[rule] || rule != LCDV_E_LOW)
            fprintf(out, "%s = %s\n", LCDV_RULE_INFO[rule].name,
                    lcdv_exact(like->limit_ps[rule], LCDV_TIME).text);
    fputs("[execution]\npower-on = 15 ms\n", out);
    put_periods(out, &seed, "reset", LEAST_LONG, 1500);
    put_periods(out, &seed, "clear", LEAST_LONG, 800);
    put_periods(out, &seed, "command", LEAST_SHORT, 20);
    put_periods(out, &seed, "data", LEAST_SHORT, 20);
}

#define EACH_WAIT "data 41\ncmd 02\ncmd 80\nread\nstatus\ncmd 03\ncmd 01\n"

const char *lcdv_corner_steps(lcdv_pace pace) {
    return pace == LCDV_PACE_BUSY ? EACH_WAIT "wait 1us\nfault stuck-bf\ncmd 80\nwait 1us\nfault none\n"
                                  : EACH_WAIT;
}
