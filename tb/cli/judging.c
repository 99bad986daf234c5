#include "tb/cli/judging.h"

#include "tb/report/gtkw.h"
#include "tb/support/files.h"
#include "tb/support/output.h"

#include <string.h>
#include <strings.h>

static bool set_module(void *context, const char *value, lcdv_error *error) {
    return lcdv_selection_add(context, value, error);
}

const lcdv_option LCDV_MODULE_OPTIONS[] = {
    {"module", "NAME|FILE|all", "a module to judge on; repeatable (default: all)", set_module, 0},
    {0},
};

static bool set_fosc(void *context, const char *value, lcdv_error *error) {
    lcdv_judging *judging = context;
    return lcdv_parse(value, LCDV_FREQUENCY, LCDV_FOSC_LEAST_HZ, LCDV_FOSC_MOST_HZ,
                      &judging->conditions.fosc_hz, error);
}

static bool set_expect(void *context, const char *value, lcdv_error *error) {
    lcdv_judging *judging = context;
    if (value[0] < '1' || value[0] > '0' + LCDV_MAX_ROWS || value[1] != '=')
        return lcdv_fail(error, "'%.80s' is not ROW=TEXT with a row from 1 to %d", value, LCDV_MAX_ROWS);
    if (judging->expect_count == LCDV_MOST_EXPECTS)
        return lcdv_fail(error, "at most %d rows can be expected", LCDV_MOST_EXPECTS);
    judging->expects[judging->expect_count].row = value[0] - '0';
    judging->expects[judging->expect_count++].text = value + 2;
    return true;
}

static bool set_waive(void *context, const char *value, lcdv_error *error) {
    lcdv_judging *judging = context;
    lcdv_rule rule = 0;
    if (!lcdv_rule_find(value, &rule, error))
        return false;
    judging->conditions.waived |= LCDV_RULE_BIT(rule);
    return true;
}

static bool set_strict(void *context, const char *value, lcdv_error *error) {
    (void)value, (void)error;
    ((lcdv_judging *)context)->conditions.strict = true;
    return true;
}

#define STORED(field) NULL, offsetof(lcdv_judging, field)

const lcdv_option LCDV_JUDGING_OPTIONS[] = {
    {"glass", "20x4", "give the modules another glass: 16x1, 16x2, 16x4, 20x4, 40x2, ...", STORED(glass)},
    {"fosc", "270kHz", "the module's oscillator", set_fosc, 0},
    {"expect", "ROW=TEXT", "what a row, from 1, must show at the end; repeatable", set_expect, 0},
    {"waive", "RULE", "report a rule without failing on it; repeatable", set_waive, 0},
    {"strict", NULL, "fail on warnings and inconclusive rules too", set_strict, 0},
    {"margins", NULL, "print every rule's worst margin", STORED(margins)},
    {"transfers", NULL, "list the decoded transfers", STORED(transfers)},
    {"json", "FILE|-", "write the result as JSON", STORED(json)},
    {"junit", "FILE", "write it as JUnit XML", STORED(junit)},
    {"html", "FILE", "write it as one page, with margins and timing diagrams", STORED(html)},
    {"screen", "FILE.png", "draw each module's glass as it is at the end", STORED(screen)},
    {"wave", "FILE.fst|.vcd", "write a wave of the first failing module, and a .gtkw file", STORED(wave)},
    {0},
};

static bool check_expects(const lcdv_judging *judging, lcdv_error *error) {
    for (size_t i = 0; i < judging->expect_count; i++) {
        int64_t rows = 0;
        for (size_t m = 0; m < judging->selection.count; m++) {
            const lcdv_module *module = &judging->selection.modules[m];
            uint8_t codes[LCDV_MAX_CELLS];
            size_t count = 0;
            rows = lcdv_max(rows, module->glass.rows);
            if (!lcdv_font_encode(&module->font, judging->expects[i].text, codes, sizeof codes, &count,
                                  error))
                return lcdv_fail(error, "--expect, on %s: %s", module->name, error->text);
        }
        if (judging->expects[i].row > rows)
            return lcdv_fail(error, "--expect: there is no row %d on this glass; --glass sets another",
                             judging->expects[i].row);
    }
    return true;
}

static bool check_output(const lcdv_judging *judging, const char *path, char *const *inputs,
                         size_t input_count, lcdv_error *error) {
    for (size_t i = 0; i < input_count; i++)
        if (strcmp(path, "-") != 0 && lcdv_same_file(path, inputs[i]))
            return lcdv_fail(error, "%s is an input, so it cannot be an output too", path);
    for (size_t i = 0; i < judging->selection.count; i++)
        if (lcdv_same_file(path, judging->selection.modules[i].source))
            return lcdv_fail(error, "%s is a module file, so it cannot be an output too", path);
    return lcdv_output_possible(path, error);
}

static bool check_outputs(const lcdv_judging *judging, char *const *inputs, size_t input_count,
                          lcdv_error *error) {
    char save_file[PATH_MAX];
    if (judging->wave)
        lcdv_gtkw_path(judging->wave, save_file);
    const char *paths[] = {judging->json,
                           judging->junit,
                           judging->html,
                           judging->wave,
                           judging->screen,
                           judging->other_output,
                           judging->wave ? save_file : NULL};
    for (size_t i = 0; i < LCDV_COUNT(paths); i++) {
        if (paths[i] && !check_output(judging, paths[i], inputs, input_count, error))
            return false;
        for (size_t earlier = 0; paths[i] && earlier < i; earlier++)
            if (paths[earlier] && lcdv_same_file(paths[i], paths[earlier]))
                return lcdv_fail(error, "two outputs go to %s", paths[i]);
    }
    const char *extension = judging->wave ? strrchr(judging->wave, '.') : ".fst";
    if (!extension || (strcasecmp(extension, ".fst") != 0 && strcasecmp(extension, ".vcd") != 0))
        return lcdv_fail(error, "--wave: '%s' must end in .fst or .vcd", judging->wave);
    return true;
}

bool lcdv_judging_prepare(lcdv_judging *judging, char *const *inputs, size_t input_count, lcdv_error *error) {
    lcdv_selection *selection = &judging->selection;
    if (!selection->count && !lcdv_selection_add(selection, "all", error))
        return false;
    for (size_t i = 0; judging->glass && i < selection->count; i++)
        if (!lcdv_module_set_glass(&selection->modules[i], judging->glass, error))
            return lcdv_fail(error, "--glass: %s", error->text);
    return check_expects(judging, error) && check_outputs(judging, inputs, input_count, error);
}

void lcdv_judging_expect(const void *context, lcdv_checker *checker) {
    const lcdv_judging *judging = context;
    for (size_t i = 0; i < judging->expect_count; i++) {
        uint8_t codes[LCDV_MAX_CELLS];
        size_t count = 0;
        lcdv_error error;
        if (lcdv_font_encode(&checker->recorder.result.module.font, judging->expects[i].text, codes,
                             sizeof codes, &count, &error))
            lcdv_checker_expect(checker, judging->expects[i].row, codes, count, "--expect");
    }
}

FILE *lcdv_judging_terminal(const lcdv_judging *judging) {
    const char *paths[] = {judging->json, judging->junit, judging->html, judging->screen};
    for (size_t i = 0; i < LCDV_COUNT(paths); i++)
        if (paths[i] && (strcmp(paths[i], "-") == 0 || strcmp(paths[i], "/dev/stdout") == 0))
            return stderr;
    return stdout;
}

int lcdv_judging_report(const lcdv_judging *judging, const lcdv_report *report) {
    if (lcdv_judging_terminal(judging) == stdout) {
        lcdv_write_text(stdout, report);
        if (judging->margins) {
            putchar('\n');
            lcdv_write_margins(stdout, report);
        }
    }
    lcdv_error error;
    if (!lcdv_report_save(judging->json, lcdv_write_json, report, &error) ||
        !lcdv_report_save(judging->junit, lcdv_write_junit, report, &error) ||
        !lcdv_report_save(judging->html, lcdv_write_html, report, &error) ||
        !lcdv_report_save(judging->screen, lcdv_write_png, report, &error))
        return lcdv_refuse(&error);
    return lcdv_report_verdict(report) == LCDV_FAIL ? LCDV_EXIT_FAILED : LCDV_EXIT_PASSED;
}
