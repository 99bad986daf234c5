/* lcdv run */
#include "tb/cli/commands.h"
#include "tb/cli/judging.h"
#include "tb/lockstep/jobs.h"
#include "tb/regress/shrink.h"
#include "tb/support/escape.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>

typedef struct arguments {
    lcdv_config config;
    const char *rtl, *shrink;
} arguments;

#define SETTER(function, key)                                                                                \
    static bool function(void *context, const char *value, lcdv_error *error) {                              \
        return lcdv_config_set(&((arguments *)context)->config, key, value, error);                          \
    }
SETTER(set_bus, "bus")
SETTER(set_pace, "pace")
SETTER(set_clock, "clock")
SETTER(set_phase, "phase")
SETTER(set_master_for, "master-for")
SETTER(set_board, "board")
SETTER(set_engine, "engine")

static bool set_parameter(void *context, const char *value, lcdv_error *error) {
    return lcdv_parameters_assign(&((arguments *)context)->config.parameters, value, error);
}

static const lcdv_option OPTIONS[] = {
    {"bus", "4|8", "the bus width (default: 8)", set_bus, 0},
    {"pace", "busy|delay", "poll BF, or wait fixed times with R/W tied low (default: busy)", set_pace, 0},
    {"clock", "50MHz", "the master's clock, from 1 to 400 MHz", set_clock, 0},
    {"master-for", "NAME|FILE", "build the master for another module than the one on the bus", set_master_for,
     0},
    {"G", "NAME=VALUE", "set one of the master's timing parameters; repeatable", set_parameter, 0},
    {"board", "NAME|FILE", "the wires between them: ideal (default), typical, ribbon or a file", set_board,
     0},
    {"engine", "verilator|systemc", "the simulator (default: verilator)", set_engine, 0},
    {"phase", "TIME", "bring the module's oscillator forward by this much", set_phase, 0},
    {"rtl", "FOLDER", "take the two cores from here, not from rtl/", NULL, offsetof(arguments, rtl)},
    {"shrink", "FILE.vec", "if the run fails, save a few lines that fail in the same way", NULL,
     offsetof(arguments, shrink)},
    {0},
};

typedef struct session {
    arguments given;
    lcdv_judging judging;
    lcdv_vector_file vector;
    lcdv_words copy_path;
    lcdv_job jobs[LCDV_MOST_MODULES];
    lcdv_job_result results[LCDV_MOST_MODULES];
    lcdv_run runs[LCDV_MOST_MODULES];
} session;

/* A vector is read once for each module, so one that comes down a pipe is copied to a file with no name. */
static bool locate_vector(session *s, const char *name, lcdv_error *error) {
    struct stat status;
    bool is_input = strcmp(name, "-") == 0;
    s->vector = (lcdv_vector_file){name, name};
    if (!is_input && (stat(name, &status) != 0 || !S_ISFIFO(status.st_mode)))
        return true;
    FILE *from = is_input ? stdin : fopen(name, "rb");
    FILE *copy = from ? tmpfile() : NULL;
    if (!copy)
        return lcdv_fail(error, "%s: %s", name, strerror(errno));
    char block[8192];
    for (size_t got; (got = fread(block, 1, sizeof block, from)) > 0 && fwrite(block, 1, got, copy) == got;)
        continue;
    s->copy_path = lcdv_phrase("/proc/self/fd/%d", fileno(copy));
    s->vector.path = s->copy_path.text;
    return (!ferror(from) && fflush(copy) == 0 && !ferror(copy)) ||
           lcdv_fail(error, "%s: %s", name, strerror(errno));
}

/* Options come first, then the vector's `with` line, then the defaults. */
static bool choose_config(session *s, lcdv_error *error) {
    lcdv_config *config = &s->given.config;
    lcdv_selection *selection = &s->judging.selection;
    lcdv_vector_header header;
    if (!lcdv_vector_scan(s->vector, NULL, NULL, &header, error))
        return false;
    config->fosc_hz = s->judging.conditions.fosc_hz;
    LCDV_SET(config->rtl, "%s", s->given.rtl ? s->given.rtl : "");
    lcdv_config_fill(config, &header.config);
    lcdv_config_fill(config, &LCDV_DEFAULT_CONFIG);
    return selection->count || lcdv_selection_add_list(selection, header.modules, error) ||
           lcdv_fail(error, "%s:%d: with: %s", s->vector.name, header.with_line, error->text);
}

static bool check_files(session *s, lcdv_error *error) {
    lcdv_config *config = &s->given.config;
    const lcdv_selection *selection = &s->judging.selection;
    char *inputs[] = {(char *)s->vector.name, config->board, config->master_for};
    lcdv_board board;
    lcdv_vector_header header = {0};
    int64_t rows = 0;
    s->judging.other_output = s->given.shrink;
    if (!lcdv_judging_prepare(&s->judging, inputs, LCDV_COUNT(inputs), error) ||
        !lcdv_board_find(&board, config->board, error))
        return false;
    for (size_t i = 0; i < selection->count; i++) {
        rows = lcdv_max(rows, selection->modules[i].glass.rows);
        if (!lcdv_vector_scan(s->vector, &selection->modules[i], config, &header, error))
            return false;
    }
    return header.last_row <= rows || lcdv_fail(error, "%s:%d: expect: there is no row %d on this glass",
                                                s->vector.name, header.last_row_line, (int)header.last_row);
}

static bool simulate(session *s, size_t first, size_t count, lcdv_error *error) {
    lcdv_jobs_run(s->jobs + first, count, s->results + first);
    for (size_t i = first; i < first + count; i++) {
        lcdv_run *run = &s->runs[i];
        if (!s->results[i].ran)
            return lcdv_fail(error, "%s", s->results[i].error.text);
        *run = s->results[i].run;
        if (s->judging.glass)
            LCDV_ADD(run->repeat, " --glass %s", s->judging.glass);
    }
    return true;
}

static bool shrink(session *s, size_t focus, lcdv_report *report, lcdv_error *error) {
    const lcdv_run *run = &s->runs[focus];
    lcdv_rule_set rules = lcdv_result_rules(&run->result, LCDV_FAIL);
    size_t steps = 0;
    if (!s->given.shrink || lcdv_run_verdict(run) != LCDV_FAIL)
        return true;
    if (!lcdv_shrink(&s->jobs[focus], run, rules ? rules : lcdv_result_rules(&run->result, LCDV_WARN),
                     s->given.shrink, &steps, error))
        return false;
    lcdv_note(&report->notes, "%s fails in the same way with %zu step%s.", s->given.shrink, steps,
              steps == 1 ? "" : "s");
    return true;
}

static bool run_all(session *s, lcdv_report *report, lcdv_error *error) {
    const lcdv_judging *judging = &s->judging;
    size_t count = judging->selection.count;
    for (size_t i = 0; i < count; i++)
        s->jobs[i] = (lcdv_job){.module = &judging->selection.modules[i],
                                .config = s->given.config,
                                .vector = s->vector,
                                .waived = judging->conditions.waived,
                                .strict = judging->conditions.strict,
                                .at_end = lcdv_judging_expect,
                                .context = judging};
    *report = (lcdv_report){.command = "run", .source = s->vector.name, .runs = s->runs, .count = count};
    if (!lcdv_prebuild(s->jobs, count, NULL, error) || (count > 1 && !simulate(s, 0, count, error)))
        return false;
    /* A wave and a list of transfers are of one module, and which one is known only now. */
    size_t focus = count > 1 ? lcdv_report_focus(report) : 0;
    s->jobs[focus].wave = judging->wave;
    s->jobs[focus].transfers = judging->transfers ? lcdv_judging_terminal(judging) : NULL;
    if (judging->transfers)
        fprintf(s->jobs[focus].transfers, "Transfers on %s:\n", s->jobs[focus].module->name);
    bool again = count == 1 || judging->wave || judging->transfers;
    return (!again || simulate(s, focus, 1, error)) && shrink(s, focus, report, error);
}

static int run(const lcdv_command *command, int argc, char **argv) {
    static session s;
    static lcdv_report report;
    lcdv_error error;
    const lcdv_option_group groups[] = {{LCDV_MODULE_OPTIONS, &s.judging.selection},
                                        {OPTIONS, &s.given},
                                        {LCDV_JUDGING_OPTIONS, &s.judging},
                                        {0}};
    int first = lcdv_options_parse(command, groups, argc, argv, &error);
    if (first >= 0 && first != argc - 1)
        return lcdv_refuse_usage(command);
    if (first < 0 || !locate_vector(&s, argv[first], &error) || !choose_config(&s, &error) ||
        !check_files(&s, &error) || !run_all(&s, &report, &error))
        return lcdv_refuse(&error);
    return lcdv_judging_report(&s.judging, &report);
}

const lcdv_command LCDV_COMMAND_RUN = {
    "run", "FILE.vec|- [OPTION]...",
    "Play a vector through the RTL master and controller, in lockstep with the model.", run};
