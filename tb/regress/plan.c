#include "tb/regress/plan_parts.h"

#include "tb/support/files.h"
#include "tb/support/memory.h"
#include "tb/support/random.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#define MHZ INT64_C(1000000)

const lcdv_clock_choice LCDV_CLOCKS[] = {{1 * MHZ, 1200}, {27 * MHZ, 200}, {50 * MHZ, 120}, {400 * MHZ, 30}};
const int64_t LCDV_OSCILLATORS_HZ[] = {LCDV_FOSC_SLOW_HZ, LCDV_FOSC_HZ, LCDV_FOSC_FAST_HZ};

lcdv_config lcdv_shape(unsigned shape) {
    return (lcdv_config){.bus_bits = shape & 1 ? 4 : 8, .pace = shape & 2 ? LCDV_PACE_DELAY : LCDV_PACE_BUSY};
}

uint64_t lcdv_mix_in(uint64_t state, const char *text) {
    for (; *text; text++) {
        state ^= (uint8_t)*text;
        state = lcdv_random(&state);
    }
    return state;
}

lcdv_case *lcdv_plan_add_case(lcdv_plan *plan, lcdv_case_kind kind, const char *title,
                              const lcdv_module *module, const lcdv_config *config) {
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

unsigned lcdv_module_place(const lcdv_module *module) {
    lcdv_module builtin;
    lcdv_error error;
    unsigned place = 0;
    while (place < lcdv_module_count(false) && lcdv_module_builtin(&builtin, place, &error) &&
           strcmp(builtin.name, module->name) != 0)
        place++;
    return place;
}

bool lcdv_plan_open_file(const lcdv_plan *plan, const char *name, lcdv_output *output, lcdv_error *error) {
    lcdv_path folder = lcdv_path_of("%s/vectors", plan->folder);
    return lcdv_make_folder(folder.text, error) &&
           lcdv_output_open(output, lcdv_path_of("%s/%s", folder.text, name).text, error);
}

bool lcdv_plan_make(lcdv_plan *plan, lcdv_error *error) {
    return lcdv_plan_add_directed(plan, error) && lcdv_plan_add_matrix(plan, error);
}

void lcdv_plan_free(lcdv_plan *plan) {
    free(plan->cases);
    free(plan->drawn);
    plan->cases = NULL;
    plan->drawn = NULL;
    plan->count = 0;
}

lcdv_job lcdv_case_job(const lcdv_case *each) {
    return (lcdv_job){.module = each->drawn ? each->drawn : each->module,
                      .config = each->config,
                      .vector = {each->vector, each->vector}};
}
