/* lcdv sim */
#include "tb/sim/sim.h"
#include "tb/cli/commands.h"
#include "tb/cli/judging.h"
#include "tb/sim/analysis.h"

#include <string.h>

#define DEFAULT_CLOCK_HZ INT64_C(50000000)
#define DEFAULT_FOR_PS   (200 * LCDV_MS)
#define LONGEST_PS       (3600 * LCDV_S)

_Static_assert((int)LCDV_MOST_SIMULATED >= (int)LCDV_MOST_MODULES, "a simulation can hold every module");

typedef struct session {
    lcdv_build_options build;
    lcdv_simulation plan;
    lcdv_judging judging;
    lcdv_built built;
    lcdv_run runs[LCDV_MOST_MODULES];
} session;

#define SOURCE_SETTER(function, letter)                                                                      \
    static bool function(void *context, const char *value, lcdv_error *error) {                              \
        return lcdv_sources_add_option(&((session *)context)->build.sources, letter, value, error);          \
    }
SOURCE_SETTER(add_parameter, 'G')
SOURCE_SETTER(add_define, 'D')
SOURCE_SETTER(add_include_folder, 'I')
SOURCE_SETTER(add_library_folder, 'y')
SOURCE_SETTER(add_library, 'v')
SOURCE_SETTER(add_list, 'f')
SOURCE_SETTER(add_relative_list, 'F')

static bool set_top(void *context, const char *value, lcdv_error *error) {
    LCDV_SET(((session *)context)->build.sources.top, "%s", value);
    return *value || lcdv_fail(error, "the name is missing");
}

static bool set_clock(void *context, const char *value, lcdv_error *error) {
    return lcdv_parse(value, LCDV_FREQUENCY, 1, LCDV_FASTEST_CLOCK_HZ,
                      &((session *)context)->plan.conditions.clock_hz, error);
}

static bool set_for(void *context, const char *value, lcdv_error *error) {
    return lcdv_parse(value, LCDV_TIME, 1, LONGEST_PS, &((session *)context)->plan.for_ps, error);
}

static bool set_reset_for(void *context, const char *value, lcdv_error *error) {
    return lcdv_parse(value, LCDV_TIME, 1, LONGEST_PS, &((session *)context)->plan.reset_ps, error);
}

static bool add_pin(void *context, const char *value, lcdv_error *error) {
    return lcdv_pin_options_add(&((session *)context)->build.pins, value, error);
}

static bool add_tie(void *context, const char *value, lcdv_error *error) {
    (void)error;
    lcdv_list_add(&((session *)context)->build.ties, "%s", value);
    return true;
}

static bool set_delays(void *context, const char *value, lcdv_error *error) {
    bool keep = strcmp(value, "keep") == 0;
    ((session *)context)->build.delays = keep ? LCDV_DELAYS_KEEP : LCDV_DELAYS_IGNORE;
    return keep || strcmp(value, "ignore") == 0 || lcdv_fail(error, "'%.80s' is not keep or ignore", value);
}

static bool set_initial(void *context, const char *value, lcdv_error *error) {
    static const char *const NAMES[] = {
        [LCDV_START_ZEROS] = "zeros", [LCDV_START_ONES] = "ones", [LCDV_START_RANDOM] = "random"};
    for (lcdv_initial initial = 0; initial < LCDV_COUNT(NAMES); initial++) {
        if (strcmp(value, NAMES[initial]) == 0) {
            ((session *)context)->plan.initial = initial;
            return true;
        }
    }
    return lcdv_fail(error, "'%.80s' is not zeros, ones or random", value);
}

static const lcdv_option OPTIONS[] = {
    {"top", "NAME", "the top module (default: the one that no other uses)", set_top, 0},
    {"clock", "50MHz", "the frequency of its clock input", set_clock, 0},
    {"for", "200ms", "how long to run, from power-on", set_for, 0},
    {"pin", "ROLE=SIGNAL", "name e, rs, rw, db, db0 to db7, db_in, oe, oe_n, clk, rst or rst_n; repeatable",
     add_pin, 0},
    {"tie", "INPUT=VALUE", "hold an input at a number or a string; repeatable", add_tie, 0},
    {"G", "NAME=VALUE", "set a parameter of the top; repeatable", add_parameter, 0},
    {"D", "NAME[=VALUE]", "define a macro, as +define+ does; repeatable", add_define, 0},
    {"I", "FOLDER", "look for includes there, as +incdir+ does; repeatable", add_include_folder, 0},
    {"y", "FOLDER", "look for modules there; repeatable", add_library_folder, 0},
    {"v", "FILE", "look for modules in this file; repeatable", add_library, 0},
    {"f", "FILE", "read more files, and these options, from a list; repeatable", add_list, 0},
    {"F", "FILE", "as -f, for a list whose paths start at its own folder", add_relative_list, 0},
    {"reset-for", "TIME", "hold the reset this long after power-on (default: 16 clocks before it)",
     set_reset_for, 0},
    {"initial", "zeros|ones|random", "registers with no initial value (default: zeros)", set_initial, 0},
    {"delays", "keep|ignore", "simulate every # delay, or none (default: all but <= #1)", set_delays, 0},
    {0},
};

static bool check_outputs(session *s, const lcdv_elaboration *design, lcdv_error *error) {
    const lcdv_sources *sources = &s->build.sources;
    lcdv_list inputs = {0};
    lcdv_list_add_all(&inputs, &sources->files);
    lcdv_list_add_all(&inputs, &sources->lists);
    lcdv_list_add_all(&inputs, &design->files_read);
    bool good = lcdv_judging_prepare(&s->judging, inputs.items, inputs.count, error);
    lcdv_list_free(&inputs);
    return good;
}

static bool build(session *s, lcdv_report *report, lcdv_error *error) {
    lcdv_elaboration design;
    bool good = lcdv_elaborate(&design, &s->build.sources, error) && check_outputs(s, &design, error) &&
                lcdv_build(&s->built, &design, &s->build, report, error);
    lcdv_elaboration_free(&design);
    return good;
}

static void complete_plan(session *s, lcdv_report *report) {
    const lcdv_judging *judging = &s->judging;
    lcdv_simulation *plan = &s->plan;
    int64_t clock_hz = plan->conditions.clock_hz;
    if (!clock_hz && s->built.takes_clock) {
        clock_hz = DEFAULT_CLOCK_HZ;
        lcdv_note(&report->notes, "The clock was taken to be %s; --clock sets another.",
                  lcdv_exact(clock_hz, LCDV_FREQUENCY).text);
    }
    plan->design = &s->built;
    plan->conditions = judging->conditions;
    plan->conditions.clock_hz = clock_hz;
    for (plan->count = 0; plan->count < judging->selection.count; plan->count++)
        plan->modules[plan->count] = &judging->selection.modules[plan->count];
    plan->wave = judging->wave;
    plan->transfers = judging->transfers ? lcdv_judging_terminal(judging) : NULL;
    plan->at_end = lcdv_judging_expect;
    plan->context = judging;
}

static int run(const lcdv_command *command, int argc, char **argv) {
    static session s;
    static lcdv_report report = {.command = "sim", .source = s.built.top, .runs = s.runs};
    lcdv_error error;
    s.build.pins.with_clock = true;
    s.plan.for_ps = DEFAULT_FOR_PS;
    const lcdv_option_group groups[] = {
        {OPTIONS, &s}, {LCDV_MODULE_OPTIONS, &s.judging.selection}, {LCDV_JUDGING_OPTIONS, &s.judging}, {0}};
    int next = lcdv_options_parse(command, groups, argc, argv, &error);
    while (next >= 0 && next < argc)
        next = lcdv_sources_add_word(&s.build.sources, argv[next], &error) ? next + 1 : -1;
    if (next >= 0 && !s.build.sources.files.count)
        return lcdv_refuse_usage(command);
    if (next < 0 || !build(&s, &report, &error))
        return lcdv_refuse(&error);
    complete_plan(&s, &report);
    return lcdv_sim_run(&s.plan, &report, &error) ? lcdv_judging_report(&s.judging, &report)
                                                  : lcdv_refuse(&error);
}

const lcdv_command LCDV_COMMAND_SIM = {"sim", "FILE... [--top NAME] [OPTION]...",
                                       "Run your own Verilog master against each module, live.", run};
