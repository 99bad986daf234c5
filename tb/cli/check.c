/* lcdv check */
#include "tb/trace/check.h"
#include "tb/cli/commands.h"
#include "tb/cli/judging.h"
#include "tb/trace/trace.h"

#include <strings.h>

static bool add_pin(void *context, const char *value, lcdv_error *error) {
    return lcdv_pin_options_add(&((lcdv_check *)context)->options.pins, value, error);
}

static bool set_power_on(void *context, const char *value, lcdv_error *error) {
    lcdv_check_options *options = &((lcdv_check *)context)->options;
    options->power_on = strcasecmp(value, "unknown") == 0 ? LCDV_POWER_ON_UNKNOWN : LCDV_POWER_ON_GIVEN;
    return options->power_on == LCDV_POWER_ON_UNKNOWN ||
           lcdv_parse(value, LCDV_TIME, -LCDV_TIME_MAX, LCDV_TIME_MAX, &options->power_on_ps, error);
}

static bool set_sample_rate(void *context, const char *value, lcdv_error *error) {
    return lcdv_parse(value, LCDV_FREQUENCY, 1, LCDV_MOST_SAMPLE_HZ,
                      &((lcdv_check *)context)->options.sample_hz, error);
}

static bool set_timescale(void *context, const char *value, lcdv_error *error) {
    return lcdv_parse(value, LCDV_TIME, 1, LCDV_S, &((lcdv_check *)context)->options.timescale_ps, error);
}

static bool set_clock(void *context, const char *value, lcdv_error *error) {
    return lcdv_parse(value, LCDV_FREQUENCY, 1, LCDV_MOST_SAMPLE_HZ,
                      &((lcdv_check *)context)->conditions.clock_hz, error);
}

static bool set_start(void *context, const char *value, lcdv_error *error) {
    static const char *const NAMES[] = {[LCDV_FROM_START_UP] = "start-up",
                                        [LCDV_MID_STREAM_8] = "8",
                                        [LCDV_MID_STREAM_4] = "4",
                                        [LCDV_MID_BYTE_4] = "4-low"};
    lcdv_check_options *options = &((lcdv_check *)context)->options;
    options->start_given = true;
    for (options->start = LCDV_FROM_START_UP; options->start < LCDV_COUNT(NAMES); options->start++)
        if (strcasecmp(value, NAMES[options->start]) == 0)
            return true;
    return lcdv_fail(error, "'%.80s' is not start-up, 8, 4 or 4-low", value);
}

static const lcdv_option OPTIONS[] = {
    {"pin", "ROLE=SIGNAL", "name e, rs, rw (or rw=0), db, db0 to db7, db_in, oe or oe_n; repeatable", add_pin,
     0},
    {"power-on", "TIME|unknown", "when the supply came (default: 0 in a simulation, else unknown)",
     set_power_on, 0},
    {"sample-rate", "24MHz", "judge it as a capture at this rate", set_sample_rate, 0},
    {"start", "start-up|8|4|4-low", "how a capture begins, where that cannot be told", set_start, 0},
    {"timescale", "1ns", "one step of a VCD whose own timescale is wrong", set_timescale, 0},
    {"clock", "50MHz", "the master's clock, so that cures count clocks", set_clock, 0},
    {0},
};

static int run(const lcdv_command *command, int argc, char **argv) {
    static lcdv_judging judging;
    static lcdv_run runs[LCDV_MOST_MODULES];
    static lcdv_report report = {.command = "check", .runs = runs};
    lcdv_check check = {
        .modules = judging.selection.modules, .at_end = lcdv_judging_expect, .context = &judging};
    lcdv_error error;
    const lcdv_option_group groups[] = {
        {OPTIONS, &check}, {LCDV_MODULE_OPTIONS, &judging.selection}, {LCDV_JUDGING_OPTIONS, &judging}, {0}};
    int first = lcdv_options_parse(command, groups, argc, argv, &error);
    if (first >= 0 && first != argc - 1)
        return lcdv_refuse_usage(command);
    if (first < 0 || !lcdv_judging_prepare(&judging, argv + first, 1, &error))
        return lcdv_refuse(&error);
    judging.conditions.clock_hz = check.conditions.clock_hz;
    check.conditions = judging.conditions;
    check.path = argv[first];
    check.count = judging.selection.count;
    check.wave = judging.wave;
    check.transfers = judging.transfers ? lcdv_judging_terminal(&judging) : NULL;
    return lcdv_check_run(&check, &report, &error) ? lcdv_judging_report(&judging, &report)
                                                   : lcdv_refuse(&error);
}

const lcdv_command LCDV_COMMAND_CHECK = {"check", "TRACE|- [OPTION]...",
                                         "Judge a VCD, FST, sigrok .sr or CSV trace on each module.", run};
