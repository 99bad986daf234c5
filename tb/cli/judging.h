/* What `run`, `check` and `sim` share: which modules, how strictly, and where the results go. */
#ifndef LCDV_CLI_JUDGING_H
#define LCDV_CLI_JUDGING_H

#include "model/checker/checker.h"
#include "tb/cli/options.h"
#include "tb/judge/selection.h"
#include "tb/report/report.h"

enum { LCDV_MOST_EXPECTS = 8 };

/* --module, with a lcdv_selection as its context. */
extern const lcdv_option LCDV_MODULE_OPTIONS[];

/* Large: allocate it zeroed, or make it static. */
typedef struct lcdv_judging {
    lcdv_selection selection;
    lcdv_conditions
        conditions; /* fosc_hz (0 unless given), waived and strict; the rest is the command's to set */
    struct {
        int row;
        const char *text;
    } expects[LCDV_MOST_EXPECTS];
    size_t expect_count;
    const char *glass, *margins, *transfers;
    const char *json, *junit, *html, *wave, *screen;
    const char *other_output; /* a file that the command itself will write, to be checked with these */
} lcdv_judging;

/* The shared options but --module, with a lcdv_judging as their context. */
extern const lcdv_option LCDV_JUDGING_OPTIONS[];

/* After the options: defaults to all modules, sets the glass, and checks the expected rows and that every
 * output can be written without replacing an input or another output. */
bool lcdv_judging_prepare(lcdv_judging *judging, char *const *inputs, size_t input_count, lcdv_error *error);

/* Judges the --expect rows of a lcdv_judging; call before lcdv_checker_finish. */
void lcdv_judging_expect(const void *context, lcdv_checker *checker);

/* Where text for a person goes: standard error when a report has taken standard output. */
FILE *lcdv_judging_terminal(const lcdv_judging *judging);

/* Writes every output but the wave, and returns the exit status. */
int lcdv_judging_report(const lcdv_judging *judging, const lcdv_report *report);

#endif
