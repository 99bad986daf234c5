#include "tb/evidence/reasons.h"

#include "model/data/text.h"
#include "tb/support/memory.h"

#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>

static void add(lcdv_reasons *reasons, lcdv_reason *next, const char *pattern) {
    *next->pattern = '\0';
    for (; *pattern; pattern++)
        LCDV_ADD(next->pattern, "%s%c", *pattern == '[' ? "\\" : "", *pattern);
    reasons->items = lcdv_grow(reasons->items, reasons->count, sizeof *next);
    reasons->items[reasons->count++] = *next;
}

bool lcdv_reasons_read(lcdv_reasons *reasons, const char *path, lcdv_error *error) {
    lcdv_lines lines;
    lcdv_reason next = {0};
    bool good = true;
    *reasons = (lcdv_reasons){.path = path};
    if (!lcdv_lines_open(&lines, path, error))
        return false;
    for (char *line; good && (line = lcdv_lines_next(&lines, error));) {
        next.line = lines.number;
        if (*line == '#')
            continue;
        if (!*line || (*line != '-' && *next.pattern))
            *next.pattern = *next.why = '\0';
        if (*line != '-')
            LCDV_ADD(next.why, "%s%s", *next.why ? " " : "", line);
        else if (*next.why)
            add(reasons, &next, lcdv_trim(line + 1));
        else
            good = lcdv_fail(error, "%s:%d: a reason must come before this", path, lines.number);
    }
    good = good && !lines.failed;
    lcdv_lines_close(&lines);
    return good;
}

void lcdv_reasons_free(lcdv_reasons *reasons) {
    free(reasons->items);
    *reasons = (lcdv_reasons){0};
}

const lcdv_reason *lcdv_reason_for(lcdv_reasons *reasons, const char *name) {
    for (size_t i = 0; i < reasons->count; i++) {
        if (fnmatch(reasons->items[i].pattern, name, 0) == 0) {
            reasons->items[i].uses++;
            return &reasons->items[i];
        }
    }
    return NULL;
}

bool lcdv_reasons_all_used(const lcdv_reasons *reasons, lcdv_error *error) {
    for (size_t i = 0; i < reasons->count; i++)
        if (!reasons->items[i].uses)
            return lcdv_fail(error, "%s:%d: this matches nothing", reasons->path, reasons->items[i].line);
    return true;
}
