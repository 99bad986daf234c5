#include "tb/regress/plan.h"

#include "model/chip/glass.h"
#include "tb/support/cache.h"
#include "tb/support/files.h"
#include "tb/support/memory.h"
#include "tb/support/output.h"
#include "tb/support/random.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define MHZ INT64_C(1000000)

const lcdv_clock_choice LCDV_CLOCKS[] = {{1 * MHZ, 1200}, {27 * MHZ, 200}, {50 * MHZ, 120}, {400 * MHZ, 30}};
static const int64_t OSCILLATORS_HZ[] = {LCDV_FOSC_SLOW_HZ, LCDV_FOSC_HZ, LCDV_FOSC_FAST_HZ};

enum { SHAPES = 4, SLOWEST_CLOCK = 0, AWKWARD_CLOCK = 1, FASTEST_CLOCK = 3, SEEDS = 1000000000 };
enum { SYSTEMC_SHORTER = 6, SYSTEMC_PLACE = 3 };

/* The master's four shapes: 8 or 4 bits, polling or waiting. */
static lcdv_config shape_of(unsigned shape) {
    return (lcdv_config){.bus_bits = shape & 1 ? 4 : 8, .pace = shape & 2 ? LCDV_PACE_DELAY : LCDV_PACE_BUSY};
}

static uint64_t mix_in(uint64_t state, const char *text) {
    for (; *text; text++) {
        state ^= (uint8_t)*text;
        state = lcdv_random(&state);
    }
    return state;
}

static lcdv_case *add_case(lcdv_plan *plan, lcdv_case_kind kind, const char *title, const lcdv_module *module,
                           const lcdv_config *config) {
    plan->cases = lcdv_grow(plan->cases, plan->count, sizeof *plan->cases);
    lcdv_case *each = &plan->cases[plan->count++];
    *each = (lcdv_case){.kind = kind, .module = module, .config = *config};
    lcdv_config_fill(&each->config, &LCDV_DEFAULT_CONFIG);
    LCDV_SET(each->config.rtl, "%s", plan->rtl ? plan->rtl : "");
    config = &each->config;
    LCDV_SET(each->name, "%.80s-%.40s-%dbit-%s-%" PRId64 "MHz-%" PRId64 "kHz", title, module->name,
             (int)config->bus_bits, config->pace == LCDV_PACE_BUSY ? "busy" : "delay", config->clock_hz / MHZ,
             config->fosc_hz / 1000);
    for (char *letter = each->name; *letter; letter++)
        *letter = isalnum((uint8_t)*letter) ? *letter : '-';
    return each;
}

static bool names_module(const lcdv_vector_header *header, const lcdv_module *module) {
    size_t length = strlen(module->source);
    for (const char *name = header->modules; *name; name += strcspn(name, ","), name += *name == ',')
        if (strncasecmp(name, module->source, length) == 0 && (!name[length] || name[length] == ','))
            return true;
    return !*header->modules;
}

/* A vector runs in each shape that its header leaves open or, unless `varied`, in the first of them. */
static bool suits(const lcdv_vector_header *header, bool varied, unsigned shape) {
    lcdv_config offered = shape_of(shape);
    const lcdv_config *fixed = &header->config;
    int64_t bits = fixed->bus_bits ? fixed->bus_bits : varied ? offered.bus_bits : 8;
    lcdv_pace pace = fixed->pace                      ? fixed->pace
                     : varied && !header->needs_reads ? offered.pace
                                                      : LCDV_PACE_BUSY;
    return offered.bus_bits == bits && offered.pace == pace;
}

/* What a vector's header leaves open. Most take the slowest clock, whose start-up costs least. */
static lcdv_config setup_for(const lcdv_vector_header *header, bool varied, unsigned shape,
                             uint64_t *random) {
    lcdv_config config = header->config;
    lcdv_config rest = shape_of(shape);
    rest.clock_hz = LCDV_CLOCKS[varied && lcdv_one_in(random, 4) ? AWKWARD_CLOCK : SLOWEST_CLOCK].hz;
    if (varied)
        rest.fosc_hz = OSCILLATORS_HZ[lcdv_random_below(random, LCDV_COUNT(OSCILLATORS_HZ))];
    lcdv_config_fill(&config, &rest);
    config.engine = LCDV_ENGINE_VERILATOR;
    return config;
}

/* A module's place among the built-in ones, or else their number. */
static unsigned place_of(const lcdv_module *module) {
    lcdv_module builtin;
    lcdv_error error;
    unsigned place = 0;
    while (place < lcdv_module_count(false) && lcdv_module_builtin(&builtin, place, &error) &&
           strcmp(builtin.name, module->name) != 0)
        place++;
    return place;
}

static void take_title(char *title, size_t size, const char *path) {
    const char *file = strrchr(path, '/') + 1;
    snprintf(title, size, "%.*s", (int)(strrchr(file, '.') - file), file);
}

/* The rules that ask nothing on this module. */
static lcdv_rule_set unbreakable(const lcdv_module *module) {
    return (lcdv_glass_needs_two_lines(&module->glass) ? 0 : LCDV_RULE_BIT(LCDV_LINE_MODE)) |
           (module->limit_ps[LCDV_READ_HOLD] ? 0 : LCDV_RULE_BIT(LCDV_READ_HOLD));
}

static bool add_vector_on(lcdv_plan *plan, lcdv_case_kind kind, const char *path,
                          const lcdv_vector_header *header, const lcdv_module *module, lcdv_error *error) {
    char title[128];
    take_title(title, sizeof title, path);
    uint64_t random = mix_in(mix_in(0, title), module->name);
    bool varied = kind == LCDV_DIRECTED && !header->drives_pins;
    bool stock = !header->config.parameters.count && !*header->config.master_for;
    /* Every other module has its turn on SystemC, unless the vector is for one alone. */
    bool for_one = *header->modules && !strchr(header->modules, ',');
    bool has_turn = for_one || (mix_in(0, title) + place_of(module)) % 2;
    lcdv_rule_set trips = header->trips & ~unbreakable(module);
    if (kind == LCDV_MUST_FAIL && !trips)
        return true;
    for (unsigned shape = 0; shape < SHAPES; shape++) {
        if (!suits(header, varied, shape))
            continue;
        lcdv_vector_header checked;
        lcdv_config config = setup_for(header, varied, shape, &random);
        lcdv_case *each = add_case(plan, kind, title, module, &config);
        LCDV_SET(each->vector, "%s", path);
        each->must_trip = trips;
        each->sets_margins = varied && stock;
        each->both_engines =
            header->config.engine == LCDV_ENGINE_SYSTEMC ||
            (!varied && stock && has_turn && shape == 0 && config.clock_hz == LCDV_CLOCKS[SLOWEST_CLOCK].hz);
        if (!lcdv_vector_scan((lcdv_vector_file){path, path}, module, &each->config, &checked, error))
            return false;
    }
    return true;
}

static bool add_vector(lcdv_plan *plan, lcdv_case_kind kind, const char *path, lcdv_error *error) {
    lcdv_vector_header header;
    if (!lcdv_vector_scan((lcdv_vector_file){path, path}, NULL, NULL, &header, error))
        return false;
    if (kind == LCDV_MUST_FAIL && !header.trips)
        return lcdv_fail(error, "%s:1: a must-fail vector needs a 'trips' line", path);
    /* A misspelt name would leave the vector out in silence. */
    char names[LCDV_CONFIG_TEXT];
    char *rest = NULL;
    lcdv_module named;
    LCDV_SET(names, "%s", header.modules);
    for (char *name = strtok_r(names, ",", &rest); name; name = strtok_r(NULL, ",", &rest))
        if (!lcdv_module_find(&named, name, error))
            return lcdv_fail_at(error, path, header.with_line);
    for (size_t i = 0; i < plan->module_count; i++)
        if (names_module(&header, &plan->modules[i]) &&
            !add_vector_on(plan, kind, path, &header, &plan->modules[i], error))
            return false;
    return true;
}

/* Some rules concern only captures. One that must fail is named after its rule. */
static bool add_capture(lcdv_plan *plan, lcdv_case_kind kind, const char *path, lcdv_error *error) {
    char title[128];
    lcdv_rule rule = 0;
    lcdv_config config = shape_of(0);
    take_title(title, sizeof title, path);
    if (kind == LCDV_MUST_FAIL && !lcdv_rule_find(title, &rule, error))
        return lcdv_fail(error, "%s: %s", path, error->text);
    for (size_t i = 0; i < plan->module_count; i++) {
        lcdv_case *each = add_case(plan, kind, title, &plan->modules[i], &config);
        LCDV_SET(each->name, "%s-%s-capture", title, plan->modules[i].name);
        LCDV_SET(each->vector, "%s", path);
        each->must_trip = kind == LCDV_MUST_FAIL ? LCDV_RULE_BIT(rule) : 0;
        each->is_capture = true;
    }
    return true;
}

static bool add_folder(lcdv_plan *plan, lcdv_case_kind kind, const char *name, lcdv_error *error) {
    char folder[PATH_MAX];
    lcdv_list files = {0};
    if (!lcdv_data_folder(folder, error))
        return false;
    LCDV_ADD(folder, "/%s", name);
    bool good = lcdv_list_add_files(&files, lcdv_shorter_path(folder), "*.vec") ||
                lcdv_fail(error, "%s has no vectors", folder);
    for (size_t i = 0; good && i < files.count; i++)
        good = add_vector(plan, kind, files.items[i], error);
    size_t vectors = files.count;
    lcdv_list_add_files(&files, lcdv_shorter_path(folder), "*.csv");
    for (size_t i = vectors; good && i < files.count; i++)
        good = add_capture(plan, kind, files.items[i], error);
    lcdv_list_free(&files);
    return good;
}

/* Whether a module accepts a board's levels and its edges of E, were they measured over the whole swing. */
static bool accepts(const lcdv_module *module, const lcdv_board *board) {
    const lcdv_wire *e = &board->wires[__builtin_ctz(LCDV_E)];
    return board->high_mv >= lcdv_max(module->vih_mv, module->sure_vih_mv) &&
           board->high_mv <= module->supply_mv + LCDV_OVERVOLTAGE_MV && board->low_mv <= module->vil_mv &&
           lcdv_swing_ps(e, true) <= module->limit_ps[LCDV_E_RISE] &&
           lcdv_swing_ps(e, false) <= module->limit_ps[LCDV_E_FALL];
}

bool lcdv_plan_add_random(lcdv_plan *plan, const lcdv_config *config, const lcdv_stimulus *stimulus,
                          lcdv_error *error) {
    lcdv_words title = lcdv_phrase("seed%" PRIu64, stimulus->seed);
    lcdv_case *each = add_case(plan, LCDV_RANDOM, title.text, stimulus->module, config);
    lcdv_board board;
    if (!lcdv_board_find(&board, config->board, error))
        return false;
    if (!accepts(stimulus->module, &board))
        *each->config.board = '\0';
    uint64_t random = stimulus->seed;
    each->config.phase_ps =
        lcdv_random_below(&random, (uint32_t)(LCDV_S / LCDV_NS / config->fosc_hz)) * LCDV_NS;
    each->may_trip = stimulus->wild ? LCDV_WILD_WARNINGS : 0;
    each->sets_margins = true;
    lcdv_output output;
    LCDV_SET(each->vector, "%s/vectors", plan->folder);
    if (!lcdv_make_folder(each->vector, error))
        return false;
    LCDV_ADD(each->vector, "/%s.vec", each->name);
    if (!lcdv_output_open(&output, each->vector, error))
        return false;
    lcdv_generate(output.stream, stimulus);
    return lcdv_output_commit(&output, error);
}

/* SystemC is slower to build and to run, so it gets each bus, pace, board and kind of vector but once, and
 * the faster clock on one module. */
static bool on_both_engines(unsigned place, unsigned shape, unsigned clock, unsigned turn) {
    static const unsigned SHARE[][3] = {{0, SLOWEST_CLOCK, 1}, {1, AWKWARD_CLOCK, 0}, {3, SLOWEST_CLOCK, 2}};
    if (clock == AWKWARD_CLOCK && place != SYSTEMC_PLACE)
        return false;
    for (size_t i = 0; i < LCDV_COUNT(SHARE); i++)
        if (SHARE[i][0] == shape && SHARE[i][1] == clock && SHARE[i][2] == turn)
            return true;
    return false;
}

/* A start-up alone takes a million clocks at 50 MHz and eight at 400, so the modules share those out. */
static bool is_dealt(unsigned place, unsigned shape, unsigned clock, unsigned fosc) {
    if (clock == FASTEST_CLOCK && shape != (place + 2) % SHAPES)
        return false;
    return clock <= AWKWARD_CLOCK || fosc == (place + shape) % LCDV_COUNT(OSCILLATORS_HZ);
}

/* One cell of the matrix, at each oscillator. `turn` deals out the typical board and the wild vectors. */
static bool add_cell(lcdv_plan *plan, const lcdv_module *module, unsigned shape, unsigned clock,
                     lcdv_error *error) {
    unsigned place = place_of(module);
    for (unsigned fosc = 0; fosc < LCDV_COUNT(OSCILLATORS_HZ); fosc++) {
        unsigned turn = (shape + clock + fosc) % LCDV_COUNT(OSCILLATORS_HZ);
        if (!is_dealt(place, shape, clock, fosc))
            continue;
        bool both = on_both_engines(place, shape, clock, turn);
        lcdv_config config = shape_of(shape);
        config.clock_hz = LCDV_CLOCKS[clock].hz;
        config.fosc_hz = OSCILLATORS_HZ[fosc];
        LCDV_SET(config.board, "%s", turn == 0 ? "typical" : "");
        uint64_t seed = mix_in(plan->seed, lcdv_phrase("%s %u %u %u", module->name, shape, clock, fosc).text);
        lcdv_stimulus stimulus = {seed % SEEDS, LCDV_CLOCKS[clock].ops / (both ? SYSTEMC_SHORTER : 1), module,
                                  turn == 1};
        if (!lcdv_plan_add_random(plan, &config, &stimulus, error))
            return false;
        plan->cases[plan->count - 1].both_engines = both;
    }
    return true;
}

bool lcdv_plan_make(lcdv_plan *plan, lcdv_error *error) {
    if (!add_folder(plan, LCDV_DIRECTED, "vectors", error) ||
        !add_folder(plan, LCDV_MUST_FAIL, "vectors/must-fail", error))
        return false;
    for (unsigned clock = 0; clock < LCDV_COUNT(LCDV_CLOCKS); clock++)
        for (unsigned shape = 0; shape < SHAPES; shape++)
            for (size_t i = 0; i < plan->module_count; i++)
                if (!add_cell(plan, &plan->modules[i], shape, clock, error))
                    return false;
    return true;
}

void lcdv_plan_free(lcdv_plan *plan) {
    free(plan->cases);
    plan->cases = NULL;
    plan->count = 0;
}

lcdv_job lcdv_case_job(const lcdv_case *each) {
    return (lcdv_job){.module = each->module, .config = each->config, .vector = {each->vector, each->vector}};
}
