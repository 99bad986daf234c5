/* The random cases: a fixed matrix of clocks and oscillators, and builds that are drawn from the seed. */
#include "tb/regress/plan_parts.h"
#include "tb/support/memory.h"
#include "tb/support/random.h"

#include <inttypes.h>

enum { SEEDS = 1000000000, SYSTEMC_SHORTER = 6, SYSTEMC_PLACE = 3 };
enum { CORNER_STEPS = 60, CORNER_MOST_HZ = 100000000, DRAWN_MODULE_STEPS = 200 };

/* Whether a module accepts a board's levels and its edges of E, were they measured over the whole swing. */
static bool accepts(const lcdv_module *module, const lcdv_board *board) {
    const lcdv_wire *e = &board->wires[__builtin_ctz(LCDV_E)];
    return board->high_mv >= lcdv_max(module->vih_mv, module->sure_vih_mv) &&
           board->high_mv <= module->supply_mv + LCDV_OVERVOLTAGE_MV && board->low_mv <= module->vil_mv &&
           lcdv_swing_ps(e, true) <= module->limit_ps[LCDV_E_RISE] &&
           lcdv_swing_ps(e, false) <= module->limit_ps[LCDV_E_FALL];
}

static bool add_generated(lcdv_plan *plan, const lcdv_config *config, const lcdv_stimulus *stimulus,
                          const char *first_steps, lcdv_error *error) {
    lcdv_words title = lcdv_phrase("seed%" PRIu64, stimulus->seed);
    lcdv_case *each = lcdv_plan_add_case(plan, LCDV_RANDOM, title.text, stimulus->module, config);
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
    if (!lcdv_plan_open_file(plan, lcdv_phrase("%s.vec", each->name).text, &output, error))
        return false;
    LCDV_SET(each->vector, "%s", output.path);
    fputs(first_steps, output.stream);
    lcdv_generate(output.stream, stimulus);
    return lcdv_output_commit(&output, error);
}

bool lcdv_plan_add_random(lcdv_plan *plan, const lcdv_config *config, const lcdv_stimulus *stimulus,
                          lcdv_error *error) {
    return add_generated(plan, config, stimulus, "", error);
}

bool lcdv_plan_add_corner(lcdv_plan *plan, const lcdv_corner *corner, lcdv_config config,
                          const lcdv_stimulus *stimulus, lcdv_error *error) {
    lcdv_corner_master(corner, stimulus->module, &config);
    *config.board = '\0'; /* the drawn allowance for skew may be too small for any */
    if (!add_generated(plan, &config, stimulus, lcdv_corner_steps(config.pace), error))
        return false;
    plan->cases[plan->count - 1].sets_margins = false;
    return true;
}

/* SystemC is slower to build and to run, so it gets each bus, pace, board and kind of vector but once, and
 * the faster clock on one module. */
static bool on_both_engines(unsigned place, unsigned shape, unsigned clock, unsigned turn) {
    static const unsigned SHARE[][3] = {
        {0, LCDV_SLOWEST_CLOCK, 1}, {1, LCDV_AWKWARD_CLOCK, 0}, {3, LCDV_SLOWEST_CLOCK, 2}};
    if (clock == LCDV_AWKWARD_CLOCK && place != SYSTEMC_PLACE)
        return false;
    for (size_t i = 0; i < LCDV_COUNT(SHARE); i++)
        if (SHARE[i][0] == shape && SHARE[i][1] == clock && SHARE[i][2] == turn)
            return true;
    return false;
}

/* A start-up alone takes a million clocks at 50 MHz and eight at 400, so the modules share those out. */
static bool is_dealt(unsigned place, unsigned shape, unsigned clock, unsigned fosc) {
    if (clock == LCDV_FASTEST_CLOCK && shape != (place + 2) % LCDV_SHAPES)
        return false;
    return clock <= LCDV_AWKWARD_CLOCK || fosc == (place + shape) % LCDV_COUNT(LCDV_OSCILLATORS_HZ);
}

/* One cell of the matrix, at each oscillator. `turn` deals out the typical board and the wild vectors. */
static bool add_cell(lcdv_plan *plan, const lcdv_module *module, unsigned shape, unsigned clock,
                     lcdv_error *error) {
    unsigned place = lcdv_module_place(module);
    for (unsigned fosc = 0; fosc < LCDV_COUNT(LCDV_OSCILLATORS_HZ); fosc++) {
        unsigned turn = (shape + clock + fosc) % LCDV_COUNT(LCDV_OSCILLATORS_HZ);
        if (!is_dealt(place, shape, clock, fosc))
            continue;
        bool both = on_both_engines(place, shape, clock, turn);
        lcdv_config config = lcdv_shape(shape);
        config.clock_hz = LCDV_CLOCKS[clock].hz;
        config.fosc_hz = LCDV_OSCILLATORS_HZ[fosc];
        LCDV_SET(config.board, "%s", turn == 0 ? "typical" : "");
        uint64_t seed =
            lcdv_mix_in(plan->seed, lcdv_phrase("%s %u %u %u", module->name, shape, clock, fosc).text);
        lcdv_stimulus stimulus = {seed % SEEDS, LCDV_CLOCKS[clock].ops / (both ? SYSTEMC_SHORTER : 1), module,
                                  turn == 1, NULL};
        if (!lcdv_plan_add_random(plan, &config, &stimulus, error))
            return false;
        plan->cases[plan->count - 1].both_engines = both;
    }
    return true;
}

/* A module's turn is its place, so that the five together make every parameter decide: polling, with fixed
 * delays, and once more with every time at its top. */
static bool add_corners(lcdv_plan *plan, const lcdv_module *module, lcdv_error *error) {
    enum { POLLING, WAITING, AT_TOP, BUILDS };
    uint64_t random = lcdv_mix_in(plan->seed, module->name);
    unsigned turn = lcdv_module_place(module) + (unsigned)(plan->seed % LCDV_CORNER_TURNS);
    for (unsigned build = 0; build < BUILDS; build++) {
        unsigned waits = build == AT_TOP ? turn % 2 : build == WAITING;
        lcdv_config config = lcdv_shape(2 * waits + (turn / 2 + build) % 2);
        config.fosc_hz = LCDV_OSCILLATORS_HZ[lcdv_random_below(&random, LCDV_COUNT(LCDV_OSCILLATORS_HZ))];
        lcdv_corner corner = {lcdv_random(&random), turn, build == AT_TOP, CORNER_MOST_HZ};
        lcdv_stimulus stimulus = {.seed = corner.seed % SEEDS, .ops = CORNER_STEPS, .module = module};
        if (!lcdv_plan_add_corner(plan, &corner, config, &stimulus, error))
            return false;
    }
    return true;
}

static bool add_drawn_module(lcdv_plan *plan, const lcdv_module *module, lcdv_error *error) {
    lcdv_module *drawn = &plan->drawn[module - plan->modules];
    lcdv_stimulus stimulus = {
        .seed = lcdv_mix_in(~plan->seed, module->name) % SEEDS, .ops = DRAWN_MODULE_STEPS, .module = drawn};
    lcdv_config config = lcdv_shape(stimulus.seed % 2);
    lcdv_output output;
    config.clock_hz = LCDV_CLOCKS[LCDV_SLOWEST_CLOCK].hz;
    config.fosc_hz = LCDV_FOSC_HZ;
    if (!lcdv_plan_open_file(plan, lcdv_phrase("seed%" PRIu64 ".ini", stimulus.seed).text, &output, error))
        return false;
    lcdv_corner_module(output.stream, stimulus.seed, module);
    if (!lcdv_output_commit(&output, error) || !lcdv_module_find(drawn, output.path, error) ||
        !add_generated(plan, &config, &stimulus, lcdv_corner_steps(LCDV_PACE_DELAY), error))
        return false;
    lcdv_case *each = &plan->cases[plan->count - 1];
    each->module = module;
    each->drawn = drawn;
    each->sets_margins = false;
    return true;
}

bool lcdv_plan_add_matrix(lcdv_plan *plan, lcdv_error *error) {
    plan->drawn = lcdv_allocate(plan->module_count, sizeof *plan->drawn);
    for (size_t i = 0; i < plan->module_count; i++)
        if (!add_drawn_module(plan, &plan->modules[i], error) || !add_corners(plan, &plan->modules[i], error))
            return false;
    for (unsigned clock = 0; clock < LCDV_COUNT(LCDV_CLOCKS); clock++)
        for (unsigned shape = 0; shape < LCDV_SHAPES; shape++)
            for (size_t i = 0; i < plan->module_count; i++)
                if (!add_cell(plan, &plan->modules[i], shape, clock, error))
                    return false;
    return true;
}
