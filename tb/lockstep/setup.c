#include "tb/lockstep/setup.h"

#include "tb/support/escape.h"

#include <inttypes.h>
#include <string.h>
#include <strings.h>

const lcdv_setup LCDV_DEFAULT_SETUP = {.bus_bits = 8,
                                       .pace = LCDV_PACE_BUSY,
                                       .engine = LCDV_ENGINE_VERILATOR,
                                       .clock_hz = 50000000,
                                       .fosc_hz = LCDV_FOSC_HZ};

static const char *const BUSES[] = {"", "4", "8"};
static const char *const PACES[] = {"", "busy", "delay"};
static const char *const ENGINES[] = {"", "verilator", "systemc"};

/* 1 or 2; or 0, with an error. */
static unsigned choose(const char *const names[3], const char *value, lcdv_error *error) {
    for (unsigned i = 1; i < 3; i++)
        if (strcasecmp(value, names[i]) == 0)
            return i;
    lcdv_error_set(error, "'%.80s' is not %s or %s", value, names[1], names[2]);
    return 0;
}

static bool set_text(char *text, const char *value, lcdv_error *error) {
    if (!*value || strlen(value) >= LCDV_SETUP_TEXT)
        return lcdv_fail(error, "needs a name of 1 to %d bytes", LCDV_SETUP_TEXT - 1);
    snprintf(text, LCDV_SETUP_TEXT, "%s", value);
    return true;
}

bool lcdv_setup_set(lcdv_setup *setup, const char *key, const char *value, lcdv_error *error) {
    if (strcasecmp(key, "bus") == 0)
        return (setup->bus_bits = 4 * choose(BUSES, value, error)) != 0;
    if (strcasecmp(key, "pace") == 0)
        return (setup->pace = choose(PACES, value, error)) != 0;
    if (strcasecmp(key, "engine") == 0)
        return (setup->engine = choose(ENGINES, value, error)) != 0;
    if (strcasecmp(key, "clock") == 0)
        return lcdv_parse(value, LCDV_FREQUENCY, 1000000, 400000000, &setup->clock_hz, error);
    if (strcasecmp(key, "fosc") == 0)
        return lcdv_parse(value, LCDV_FREQUENCY, LCDV_FOSC_LEAST_HZ, LCDV_FOSC_MOST_HZ, &setup->fosc_hz,
                          error);
    if (strcasecmp(key, "phase") == 0)
        return lcdv_parse(value, LCDV_TIME, 0, LCDV_MS, &setup->phase_ps, error);
    if (strcasecmp(key, "master-for") == 0)
        return set_text(setup->master_for, value, error);
    if (strcasecmp(key, "board") == 0)
        return set_text(setup->board, value, error);
    char assignment[256];
    LCDV_SET(assignment, "%s=%s", key, value);
    return lcdv_parameters_assign(&setup->parameters, assignment, error);
}

#define FILL(field)      (setup->field = setup->field ? setup->field : other->field)
#define FILL_TEXT(field) LCDV_ADD(setup->field, "%s", *setup->field ? "" : other->field)

void lcdv_setup_fill(lcdv_setup *setup, const lcdv_setup *other) {
    FILL(bus_bits), FILL(pace), FILL(engine), FILL(clock_hz), FILL(fosc_hz), FILL(phase_ps);
    FILL_TEXT(master_for), FILL_TEXT(board), FILL_TEXT(rtl);
    for (size_t i = 0; i < other->parameters.count; i++) {
        const char *name = other->parameters.items[i].name;
        lcdv_parameters_set(&setup->parameters, name,
                            lcdv_parameters_get(&setup->parameters, name, other->parameters.items[i].value));
    }
}

void lcdv_setup_describe(const lcdv_setup *setup, char *text, size_t size) {
    *text = '\0';
    lcdv_append(text, size, "%d-bit bus, %s, %s clock, %s oscillator", (int)setup->bus_bits,
                setup->pace == LCDV_PACE_BUSY ? "busy polling" : "fixed delays",
                lcdv_exact(setup->clock_hz, LCDV_FREQUENCY).text,
                lcdv_exact(setup->fosc_hz, LCDV_FREQUENCY).text);
    if (*setup->master_for)
        lcdv_append(text, size, ", master for %s", setup->master_for);
    if (*setup->board)
        lcdv_append(text, size, ", board %s", setup->board);
    for (size_t i = 0; i < setup->parameters.count; i++)
        lcdv_append(text, size, ", %s=%" PRId64, setup->parameters.items[i].name,
                    setup->parameters.items[i].value);
    if (setup->engine == LCDV_ENGINE_SYSTEMC)
        lcdv_append(text, size, ", SystemC");
}

static lcdv_words one_word(int64_t value, lcdv_unit unit) {
    lcdv_words words = lcdv_exact(value, unit);
    char *space = strchr(words.text, ' ');
    if (space)
        memmove(space, space + 1, strlen(space));
    return words;
}

static void spell(const char *key, const char *value, bool as_option, char *text, size_t size) {
    if (!*value)
        return;
    lcdv_append(text, size, as_option ? " --%s" : strpbrk(value, " #") ? " %s=\"%s\"" : " %s=%s", key, value);
    if (as_option)
        lcdv_append_word(text, size, value);
}

void lcdv_setup_spell(const lcdv_setup *setup, bool as_options, char *text, size_t size) {
    spell("bus", BUSES[setup->bus_bits / 4], as_options, text, size);
    spell("pace", PACES[setup->pace], as_options, text, size);
    spell("clock", one_word(setup->clock_hz, LCDV_FREQUENCY).text, as_options, text, size);
    spell("fosc", one_word(setup->fosc_hz, LCDV_FREQUENCY).text, as_options, text, size);
    if (setup->phase_ps)
        spell("phase", one_word(setup->phase_ps, LCDV_TIME).text, as_options, text, size);
    spell("master-for", setup->master_for, as_options, text, size);
    spell("board", setup->board, as_options, text, size);
    if (setup->engine == LCDV_ENGINE_SYSTEMC)
        spell("engine", ENGINES[setup->engine], as_options, text, size);
    if (as_options)
        spell("rtl", setup->rtl, true, text, size);
    for (size_t i = 0; i < setup->parameters.count; i++)
        lcdv_append(text, size, " %s%s=%" PRId64, as_options ? "-G " : "", setup->parameters.items[i].name,
                    setup->parameters.items[i].value);
}
