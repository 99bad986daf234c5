#include "tb/regress/must_fail.h"

#include "model/checker/pacing.h"

#include <inttypes.h>

#define WRITE "RS=1 RW=0 DB=41"
#define POLL  "RS=0 RW=1 DB=Z"

enum { MOST_STEPS = 6 };

typedef struct pins_step {
    const char *pins;
    int64_t time_ps;
} pins_step;

/* Each limit is missed by 1 ps, and all the others are kept with room to spare. */
static bool add_pins(lcdv_must_fail *files, lcdv_rule rule, const lcdv_module *module) {
    const int64_t *limit_ps = module->limit_ps;
    int64_t ample = LCDV_US, idle = 2 * lcdv_at_fosc(module->data_ps, LCDV_FOSC_SLOW_HZ);
    for (lcdv_rule other = 0; other < LCDV_AC_RULES; other++)
        ample += limit_ps[other];
    int64_t too_short = rule < LCDV_AC_RULES ? limit_ps[rule] - 1 : 0;
    int64_t high = lcdv_max(limit_ps[LCDV_E_HIGH], limit_ps[LCDV_READ_DELAY]);
    int64_t low = too_short - high >= limit_ps[LCDV_E_LOW] ? too_short - high : 0;
    const pins_step steps[LCDV_RULES][MOST_STEPS] = {
        [LCDV_E_CYCLE] = {{POLL, ample}, {"E=1", high}, {"E=0", low}, {"E=1", ample}, {"E=0", ample}},
        [LCDV_E_HIGH] = {{WRITE, ample}, {"E=1", too_short}, {"E=0", ample + idle}},
        [LCDV_E_LOW] = {{POLL, ample}, {"E=1", ample}, {"E=0", too_short}, {"E=1", ample}, {"E=0", ample}},
        [LCDV_ADDR_SETUP] = {{"RS=0 RW=0 DB=41", ample},
                             {"RS=1", too_short},
                             {"E=1", ample},
                             {"E=0", ample + idle}},
        [LCDV_ADDR_HOLD] = {{WRITE, ample}, {"E=1", ample}, {"E=0", too_short}, {"RS=0", ample + idle}},
        [LCDV_DATA_SETUP] = {{"RS=1 RW=0 DB=00", ample},
                             {"E=1", ample},
                             {"DB=41", too_short},
                             {"E=0", ample + idle}},
        [LCDV_DATA_HOLD] = {{WRITE, ample}, {"E=1", ample}, {"E=0", too_short}, {"DB=42", ample + idle}},
        [LCDV_CONTENTION] = {{"RS=0 RW=1 DB=00", ample}, {"E=1", ample}, {"E=0", ample}},
        [LCDV_UNKNOWN_LEVEL] = {{"RS=X RW=0 DB=41", ample}, {"E=1", ample}, {"E=0", ample + idle}},
        [LCDV_NIBBLE_ORDER] = {{"RS=0 RW=0 DB=40", ample},
                               {"E=1", ample},
                               {"E=0", ample},
                               {"RS=1 DB=10", ample},
                               {"E=1", ample},
                               {"E=0", ample + idle}},
    };
    bool possible = steps[rule][0].pins;
    for (const pins_step *step = steps[rule]; step < steps[rule] + MOST_STEPS && step->pins; step++) {
        possible &= step->time_ps > 0;
        LCDV_ADD(files->vector, "pins %s for %s\n", step->pins, lcdv_exact(step->time_ps, LCDV_TIME).text);
    }
    return possible;
}

/* A board's edge is given from 10% to 90% of its swing, and is judged from VIL to VIH. */
static bool write_board(lcdv_must_fail *files, lcdv_rule rule, const lcdv_module *module) {
    int64_t high_mv = rule == LCDV_INPUT_LEVEL ? module->vih_mv - 1 : module->supply_mv;
    LCDV_SET(files->board, "[board]\nvoltage = %s\n", lcdv_exact(high_mv, LCDV_VOLTAGE).text);
    if (rule == LCDV_INPUT_LEVEL)
        return true;
    int64_t edge_ps =
        lcdv_scale_up(module->limit_ps[rule] + LCDV_NS, 8 * high_mv, 10 * (module->vih_mv - module->vil_mv));
    LCDV_ADD(files->board, "[e]\n%s = %s\n", rule == LCDV_E_RISE ? "rise" : "fall",
             lcdv_exact(edge_ps, LCDV_TIME).text);
    return edge_ps <= LCDV_US;
}

bool lcdv_must_fail_write(lcdv_must_fail *files, lcdv_rule rule, const lcdv_module *module,
                          const char *board_name) {
    bool on_board = rule == LCDV_E_RISE || rule == LCDV_E_FALL || rule == LCDV_INPUT_LEVEL;
    *files = (lcdv_must_fail){"with clock=1MHz", ""};
    if (on_board)
        LCDV_ADD(files->vector, " T_SKEW_NS=2000 board=%s", board_name);
    else if (rule == LCDV_POWER_ON)
        LCDV_ADD(files->vector, " T_POWER_ON_NS=%" PRId64, module->power_on_ps / LCDV_NS * 99 / 100);
    else if (rule == LCDV_WAKE_UP) /* a polling master has no other use for T_CLEAR_NS */
        LCDV_ADD(files->vector, " T_WAKE_LONG_NS=4000000 T_CLEAR_NS=0");
    else if (rule == LCDV_NIBBLE_ORDER)
        LCDV_ADD(files->vector, " bus=4");
    LCDV_ADD(files->vector, "\ntrips %s\n", LCDV_RULE_INFO[rule].name);
    if (!on_board && rule != LCDV_POWER_ON && rule != LCDV_WAKE_UP)
        return add_pins(files, rule, module);
    LCDV_ADD(files->vector, "data 41\n");
    return on_board ? write_board(files, rule, module)
                    : rule == LCDV_WAKE_UP || module->power_on_ps >= LCDV_MS;
}
