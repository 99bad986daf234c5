#include "tb/report/report.h"
#include "tb/support/escape.h"

#include <stdlib.h>

void lcdv_write_html(FILE *out, const lcdv_report *report) {
    char *text = NULL;
    size_t size = 0;
    FILE *memory = open_memstream(&text, &size);
    lcdv_write_text(memory, report);
    fclose(memory);
    fputs("<!DOCTYPE html>\n<meta charset=\"utf-8\"><title>lcdverify</title><pre>", out);
    lcdv_put_markup(out, text);
    fputs("</pre>\n", out);
    free(text);
}
