/* What a command found, as every output reads it. */
#ifndef LCDV_REPORT_REPORT_H
#define LCDV_REPORT_REPORT_H

#include "model/checker/result.h"
#include "tb/report/cover_points.h"

enum { LCDV_NOTES = 12, LCDV_NOTE_SIZE = 512, LCDV_COMMAND_SIZE = 4096 };

/* Sentences for the reader: what was assumed, skipped or cut short. */
typedef struct lcdv_notes {
    size_t count;
    char text[LCDV_NOTES][LCDV_NOTE_SIZE];
} lcdv_notes;

/* Adds a note, unless it is there already. */
void lcdv_note(lcdv_notes *notes, const char *format, ...) LCDV_PRINTF(2, 3);

/* A failure that is no rule's: the two sides differed, or the design hung. It ends the run. */
typedef struct lcdv_difference {
    bool found;
    int64_t time_ps;
    char field[128];                   /* "AC", "DDRAM[4F]", "read response" */
    char expected[256], observed[256]; /* "model 05", "RTL 06" */
} lcdv_difference;

/* How much the lockstep compared; all 0 where there is no RTL controller. */
typedef struct lcdv_compared {
    uint64_t requests;     /* transfers found on the bus as asked */
    uint64_t responses;    /* bytes that the master returned */
    uint64_t reads;        /* read strobes, RTL against model */
    uint64_t busy_windows; /* falls of BF */
    uint64_t states;       /* whole states: registers, DDRAM and CGRAM */
    uint64_t views;        /* dot rows read through the display driver's port */
} lcdv_compared;

/* One module under one set of conditions. Plain data, so it can cross between processes. */
typedef struct lcdv_run {
    lcdv_result result;
    char description[LCDV_NOTE_SIZE]; /* "8-bit bus, busy polling, 50 MHz"; may be "" */
    lcdv_difference difference;
    lcdv_compared compared;
    lcdv_coverage coverage;
    uint64_t digest; /* of every transfer and finding of a lockstep, with its time */
    int64_t clock_least_hz,
        clock_most_hz; /* at which the waveform would still pass, if has_clock_range; 0: no bound */
    bool has_clock_range;
    lcdv_notes notes;
    char repeat[LCDV_COMMAND_SIZE]; /* the command that repeats it; may be "" */
    char wave[1024];                /* the wave that was written for it; may be "" */
} lcdv_run;

/* Which of the user's signals was taken for a role: {"e", "tb.dut.lcd_en"}. */
typedef struct lcdv_pin_choice {
    char role[8], signal[512];
} lcdv_pin_choice;

typedef struct lcdv_report {
    const char *command; /* "run", "check", "sim" or "verify" */
    const char *source;  /* the user's file or top module */
    lcdv_run *runs;
    size_t count;
    lcdv_pin_choice pins[32];
    size_t pin_count;
    lcdv_notes notes;
} lcdv_report;

/* A run that differed, or in which nothing was written, fails. */
lcdv_verdict lcdv_run_verdict(const lcdv_run *run);
lcdv_verdict lcdv_report_verdict(const lcdv_report *report);

/* The run that a single wave should show: the first that failed, else the first with a finding, else the
 * first. */
size_t lcdv_report_focus(const lcdv_report *report);

/* The rules that have findings: the gravest verdict first, and then by time. Returns how many. */
size_t lcdv_rules_by_gravity(const lcdv_result *result, lcdv_rule rules[LCDV_RULES]);

/* "at 20.1 ms, AC: model 05, RTL 06" */
void lcdv_difference_text(const lcdv_difference *difference, char *text, size_t size);

/* Writers. Each takes the whole report, and leaves errors on the stream. */
void lcdv_write_text(FILE *out, const lcdv_report *report);
void lcdv_write_json(FILE *out, const lcdv_report *report);
void lcdv_write_junit(FILE *out, const lcdv_report *report);
void lcdv_write_html(FILE *out, const lcdv_report *report);
void lcdv_write_png(FILE *out, const lcdv_report *report);

/* Writes one output whole, or not at all. Does nothing if `path` is NULL. */
bool lcdv_report_save(const char *path, void (*write)(FILE *, const lcdv_report *), const lcdv_report *report,
                      lcdv_error *error);

/* The table of rules against runs, with worst margins and how much was checked. */
void lcdv_write_margins(FILE *out, const lcdv_report *report);

/* One run's difference, findings and repeat command. */
void lcdv_write_failure(FILE *out, const lcdv_run *run);

/* One line of a list of transfers. */
void lcdv_write_transfer(FILE *out, const lcdv_transfer *transfer);

#endif
