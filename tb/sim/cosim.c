#include "tb/sim/cosim.h"

#include "model/checker/device.h"
#include "tb/report/wave.h"
#include "tb/sim/activity.h"
#include "tb/support/memory.h"

#include <stdlib.h>

/* A testbench's clock is timed over a few periods, after a first that may be short. */
enum { FIRST_TIMED_RISE = 2, LAST_TIMED_RISE = 10, MOST_SETTLING_ROUNDS = 8 };

typedef struct cosim {
    const lcdv_simulation *simulation;
    lcdv_sim_port *port;
    lcdv_device *devices; /* the first answers */
    lcdv_outcome *outcomes;
    lcdv_observer wave;
    lcdv_activity_log log;
    int64_t power_on_ps; /* in the design's time; all other times count from there */
    uint32_t fed;        /* the pins as the devices last had them */
    bool reading;
    int64_t read_rise_ps, read_fall_ps;
    int clock_rises;
    int64_t timed_rise_ps, own_clock_hz;
} cosim;

static int64_t now_ps(const cosim *b) {
    return b->port->now_ps - b->power_on_ps;
}

static void on_pins(void *context, int64_t time_ps, const lcdv_pins *pins) {
    const lcdv_observer *wave = &((cosim *)context)->wave;
    wave->on_pins(wave->context, time_ps, pins);
}

static void on_finding(void *context, lcdv_rule rule, const lcdv_finding *finding) {
    const lcdv_observer *wave = &((cosim *)context)->wave;
    wave->on_finding(wave->context, rule, finding);
}

static void on_transfer(void *context, const lcdv_transfer *transfer, const lcdv_chip *after) {
    cosim *b = context;
    lcdv_activity_add(&b->log, transfer);
    if (b->simulation->transfers)
        lcdv_write_transfer(b->simulation->transfers, transfer);
    if (b->wave.on_transfer)
        b->wave.on_transfer(b->wave.context, transfer, after);
}

static void time_own_clock(cosim *b) {
    if (!(b->port->pins & ~b->fed & b->port->watched & LCDV_OWN_CLOCK_BIT))
        return;
    if (++b->clock_rises == FIRST_TIMED_RISE)
        b->timed_rise_ps = now_ps(b);
    if (b->clock_rises == LAST_TIMED_RISE) {
        int64_t span_ps = lcdv_max(now_ps(b) - b->timed_rise_ps, 1);
        b->own_clock_hz = ((LAST_TIMED_RISE - FIRST_TIMED_RISE) * LCDV_S + span_ps / 2) / span_ps;
        b->port->watched &= ~(uint32_t)LCDV_OWN_CLOCK_BIT;
    }
}

static void feed(cosim *b) {
    const lcdv_simulation *simulation = b->simulation;
    uint16_t floating = b->port->pins >> LCDV_FLOATING_SHIFT & LCDV_ALL_WIRES;
    lcdv_pins pins = {.level = b->port->pins & LCDV_ALL_WIRES & ~floating, .floating = floating};
    bool reading = (pins.level & LCDV_E) && (lcdv_pins_pulled_up(&pins) & LCDV_RW);
    if (reading != b->reading)
        *(reading ? &b->read_rise_ps : &b->read_fall_ps) = now_ps(b);
    b->reading = reading;
    time_own_clock(b);
    b->fed = b->port->pins;
    for (size_t i = 0; i < simulation->count; i++) {
        if (i > 0 && reading && simulation->design->receives && b->outcomes[i].stayed)
            b->outcomes[i].stayed = lcdv_same_timing(simulation->modules[0], simulation->modules[i]);
        if (b->outcomes[i].stayed)
            lcdv_device_drive(&b->devices[i], now_ps(b), &pins);
    }
}

static lcdv_window window_of(const cosim *b) {
    const int64_t *limit_ps = b->simulation->modules[0]->limit_ps;
    return b->simulation->window ? *b->simulation->window
                                 : (lcdv_window){limit_ps[LCDV_READ_DELAY], limit_ps[LCDV_READ_HOLD]};
}

/* Both ends of the window count as inside it. Outside, the design reads the opposite of the last answer. */
static uint8_t answer(const cosim *b, int64_t *next_ps) {
    const lcdv_device *device = b->devices;
    lcdv_window window = window_of(b);
    int64_t from_ps = b->read_rise_ps + window.from_ps;
    int64_t gone_ps = b->reading ? LCDV_NEVER : b->read_fall_ps + window.hold_ps + 1;
    bool came = b->reading || from_ps <= b->read_fall_ps;
    bool valid = came && now_ps(b) >= from_ps && now_ps(b) < gone_ps;
    *next_ps = valid ? gone_ps : b->reading ? from_ps : LCDV_NEVER;
    if (b->reading)
        *next_ps = lcdv_min(*next_ps, lcdv_device_next(device)); /* BF may fall */
    return (uint8_t)((valid ? device->pad.value : ~device->pad.value) | ~device->pad.wires);
}

/* Brings the two sides to agree at this instant. Returns when the answer will next change by itself. */
static int64_t exchange(cosim *b) {
    lcdv_sim_port *port = b->port;
    int64_t next_ps = LCDV_NEVER;
    for (int round = 0; round < MOST_SETTLING_ROUNDS && port->ending != LCDV_BROKEN; round++) {
        if (port->pins != b->fed)
            feed(b);
        if (!b->simulation->design->receives)
            break;
        lcdv_device_advance(b->devices, now_ps(b));
        uint8_t free_wires = (uint8_t)(port->pins >> LCDV_FLOATING_SHIFT);
        uint8_t db = (uint8_t)((answer(b, &next_ps) & free_wires) | (port->pins & ~free_wires));
        if (db == port->db && free_wires == port->db_free)
            break;
        port->db = db;
        port->db_free = free_wires;
        b->simulation->design->dut->apply();
    }
    return next_ps;
}

static void set_reset(cosim *b, bool active) {
    b->port->reset = active != b->simulation->reset_flipped;
    b->simulation->design->dut->apply();
}

static void run_until(cosim *b, int64_t end_ps) {
    uint64_t most_writes = b->simulation->most_writes;
    for (;;) {
        int64_t next_ps = lcdv_min(exchange(b), end_ps);
        if (b->port->ending != LCDV_RUNNING || now_ps(b) >= end_ps ||
            (most_writes && b->log.writes >= most_writes))
            return;
        b->simulation->design->dut->run(next_ps + b->power_on_ps);
    }
}

/* The reset gets an edge, for a design whose clock it stops. By default it is over at power-on, so that its
 * length does not count as a wait of the design's; but a design's # delays count from time 0. */
static void play(cosim *b) {
    const lcdv_simulation *simulation = b->simulation;
    const lcdv_built *design = simulation->design;
    lcdv_sim_port *port = b->port;
    port->clock_hz = design->takes_clock ? simulation->conditions.clock_hz : 0;
    port->initial = simulation->initial;
    port->db = LCDV_DB;
    int64_t reset_ps = port->clock_hz ? lcdv_scale_down(LCDV_RESET_CLOCKS, LCDV_S, port->clock_hz) : LCDV_US;
    design->dut->open(port);
    set_reset(b, false);
    if (design->has_reset)
        set_reset(b, true);
    if (design->has_reset && !simulation->reset_ps && !design->has_delays) {
        design->dut->run(reset_ps);
        b->power_on_ps = port->now_ps;
        reset_ps = 0;
    }
    port->watched = design->shows_clock ? UINT32_MAX : LCDV_OWN_CLOCK_BIT - 1;
    feed(b);
    if (design->has_reset) {
        run_until(b, lcdv_min(simulation->reset_ps ? simulation->reset_ps : reset_ps, simulation->for_ps));
        if (port->ending == LCDV_RUNNING)
            set_reset(b, false);
    }
    run_until(b, simulation->for_ps);
}

static void collect(cosim *b, size_t index) {
    lcdv_device *device = &b->devices[index];
    lcdv_outcome *outcome = &b->outcomes[index];
    lcdv_device_advance(device, now_ps(b));
    lcdv_device_flush(device);
    if (b->simulation->at_end)
        b->simulation->at_end(b->simulation->context, &device->checker);
    outcome->run.result = *lcdv_checker_finish(&device->checker, now_ps(b));
    if (b->own_clock_hz)
        outcome->run.result.conditions.clock_hz = b->own_clock_hz;
    outcome->activity = lcdv_activity_finish(&b->log, b->simulation->for_ps);
    outcome->ending = b->port->ending;
    LCDV_SET(outcome->place, "%s", b->port->message);
}

bool lcdv_cosim_run(const lcdv_simulation *simulation, lcdv_sim_port *port, lcdv_outcome *outcomes,
                    lcdv_error *error) {
    lcdv_conditions conditions = simulation->conditions;
    conditions.sees_drive = simulation->design->sees_drive;
    conditions.sees_reply = conditions.own_module = true;
    lcdv_wave *wave =
        simulation->wave ? lcdv_wave_open(simulation->wave, simulation->modules[0], &conditions, false, error)
                         : NULL;
    if (simulation->wave && !wave)
        return false;
    cosim b = {.simulation = simulation, .port = port, .outcomes = outcomes, .read_fall_ps = -LCDV_TIME_MAX};
    b.devices = lcdv_allocate(simulation->count, sizeof *b.devices);
    b.wave = wave ? lcdv_wave_observer(wave) : (lcdv_observer){0};
    lcdv_observer observer = {&b, wave ? on_pins : NULL, on_transfer, wave ? on_finding : NULL};
    for (size_t i = 0; i < simulation->count; i++) {
        lcdv_device_init(&b.devices[i], simulation->modules[i], &conditions, i ? NULL : &observer);
        outcomes[i].stayed = true;
    }
    play(&b);
    for (size_t i = 0; i < simulation->count; i++)
        if (outcomes[i].stayed)
            collect(&b, i);
    free(b.devices);
    bool good =
        port->ending != LCDV_BROKEN || lcdv_fail(error, "%s cannot go on at %s: %s", simulation->design->top,
                                                 lcdv_time(now_ps(&b)).text, port->message);
    if (simulation->difference)
        outcomes[0].run.difference = *simulation->difference;
    if (wave && !good)
        lcdv_wave_discard(wave);
    return good && (!wave || lcdv_wave_commit(wave, &outcomes[0].run, error));
}
