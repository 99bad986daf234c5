#include "tb/report/run.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void lcdv_note(lcdv_notes *notes, const char *format, ...) {
    char text[2 * LCDV_NOTE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    for (size_t i = 0; i < notes->count; i++)
        if (strcmp(notes->text[i], text) == 0)
            return;
    if (notes->count < LCDV_NOTES) {
        LCDV_SET(notes->text[notes->count], "%s", text);
        notes->count++;
    }
}

lcdv_verdict lcdv_run_verdict(const lcdv_run *run) {
    return run->difference.found || run->result.verdict == LCDV_NOT_MEASURED ? LCDV_FAIL
                                                                             : run->result.verdict;
}

void lcdv_differ(lcdv_difference *difference, int64_t time_ps, const char *field, const char *expected,
                 const char *observed) {
    if (difference->found)
        return;
    *difference = (lcdv_difference){.found = true, .time_ps = time_ps};
    LCDV_SET(difference->field, "%s", field);
    LCDV_SET(difference->expected, "%s", expected);
    LCDV_SET(difference->observed, "%s", observed);
}

void lcdv_source_add_pin(lcdv_source_info *info, const char *role, const char *signal) {
    LCDV_SET(info->pins[info->pin_count].role, "%s", role);
    LCDV_SET(info->pins[info->pin_count].signal, "%s", signal);
    info->pin_count++;
}

void lcdv_source_explain(const lcdv_source_info *info, lcdv_error *error) {
    LCDV_ADD(error->text, "\nThe pins taken were");
    for (size_t i = 0; i < info->pin_count; i++)
        LCDV_ADD(error->text, " %s=%s", info->pins[i].role, info->pins[i].signal);
    LCDV_ADD(error->text, "; --pin names others.");
    for (size_t i = 0; i < info->notes.count; i++)
        LCDV_ADD(error->text, "\n%s", info->notes.text[i]);
}
