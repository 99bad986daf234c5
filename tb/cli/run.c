/* lcdv run */
#include "tb/cli/commands.h"
#include "tb/cli/judging.h"
#include "tb/lockstep/attempt.h"
#include "tb/regress/shrink.h"
#include "tb/support/escape.h"
#include "tb/support/output.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>

typedef struct settings {
    lcdv_setup setup;
    const char *rtl, *shrink;
} settings;

#define SETTER(function, key)                                                                                \
    static bool function(void *context, const char *value, lcdv_error *error) {                              \
        return lcdv_setup_set(&((settings *)context)->setup, key, value, error);                             \
    }
SETTER(set_bus, "bus")
SETTER(set_pace, "pace")
SETTER(set_clock, "clock")
SETTER(set_phase, "phase")
SETTER(set_master_for, "master-for")
SETTER(set_board, "board")
SETTER(set_engine, "engine")

static bool set_parameter(void *context, const char *value, lcdv_error *error) {
    return lcdv_parameters_assign(&((settings *)context)->setup.parameters, value, error);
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
    {"rtl", "FOLDER", "take the two cores from here, not from rtl/", NULL, offsetof(settings, rtl)},
    {"shrink", "FILE.vec", "if the run fails, save a few lines that fail alike", NULL,
     offsetof(settings, shrink)},
    {0},
};

typedef struct session {
    settings given;
    lcdv_judging judging;
    lcdv_vector_file vector;
    lcdv_words copy_path;
    lcdv_job jobs[LCDV_MOST_MODULES];
    lcdv_attempt attempts[LCDV_MOST_MODULES];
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
static bool choose_setup(session *s, lcdv_error *error) {
    lcdv_setup *setup = &s->given.setup;
    lcdv_selection *selection = &s->judging.selection;
    lcdv_vector_header header;
    if (!lcdv_vector_survey(s->vector, NULL, NULL, &header, error))
        return false;
    setup->fosc_hz = s->judging.conditions.fosc_hz;
    LCDV_SET(setup->rtl, "%s", s->given.rtl ? s->given.rtl : "");
    lcdv_setup_fill(setup, &header.setup);
    lcdv_setup_fill(setup, &LCDV_DEFAULT_SETUP);
    return selection->count || lcdv_selection_add_list(selection, header.modules, error) ||
           lcdv_fail(error, "%s:%d: with: %s", s->vector.name, header.with_line, error->text);
}

static bool check_files(session *s, lcdv_error *error) {
    lcdv_setup *setup = &s->given.setup;
    const lcdv_selection *selection = &s->judging.selection;
    char *inputs[] = {(char *)s->vector.name, setup->board, setup->master_for};
    lcdv_board board;
    lcdv_vector_header header = {0};
    int64_t rows = 0;
    s->judging.other_output = s->given.shrink;
    if (!lcdv_judging_prepare(&s->judging, inputs, LCDV_COUNT(inputs), error) ||
        !lcdv_board_find(&board, setup->board, error))
        return false;
    for (size_t i = 0; i < selection->count; i++) {
        rows = lcdv_max(rows, selection->modules[i].glass.rows);
        if (!lcdv_vector_survey(s->vector, &selection->modules[i], setup, &header, error))
            return false;
    }
    return header.last_row <= rows || lcdv_fail(error, "%s:%d: expect: there is no row %d on this glass",
                                                s->vector.name, header.last_row_line, (int)header.last_row);
}

static bool simulate(session *s, size_t first, size_t count, lcdv_error *error) {
    lcdv_attempt_all(s->jobs + first, count, s->attempts + first);
    for (size_t i = first; i < first + count; i++) {
        lcdv_run *run = &s->runs[i];
        if (!s->attempts[i].ran)
            return lcdv_fail(error, "%s", s->attempts[i].error.text);
        *run = s->attempts[i].run;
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
    lcdv_note(&report->notes, "%s fails alike with %zu step%s.", s->given.shrink, steps,
              steps == 1 ? "" : "s");
    return true;
}

static bool run_all(session *s, lcdv_report *report, lcdv_error *error) {
    const lcdv_judging *judging = &s->judging;
    size_t count = judging->selection.count;
    for (size_t i = 0; i < count; i++)
        s->jobs[i] = (lcdv_job){.module = &judging->selection.modules[i],
                                .setup = s->given.setup,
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
    if (first < 0 || !locate_vector(&s, argv[first], &error) || !choose_setup(&s, &error) ||
        !check_files(&s, &error) || !run_all(&s, &report, &error))
        return lcdv_refuse(&error);
    return lcdv_judging_report(&s.judging, &report);
}

const lcdv_command LCDV_COMMAND_RUN = {
    "run", "FILE.vec|- [OPTION]...",
    "Play a vector through the RTL master and controller, in lockstep with the model.", run};
