/* The parts of the page that lcdv_write_html puts together. */
#ifndef LCDV_REPORT_HTML_H
#define LCDV_REPORT_HTML_H

#include "tb/report/report.h"

extern const char LCDV_HTML_STYLE[];

/* As fprintf, but each %s is escaped. The only other conversions are %d and %zu. */
void lcdv_html(FILE *out, const char *format, ...) LCDV_PRINTF(2, 3);

void lcdv_html_badge(FILE *out, lcdv_verdict verdict);
void lcdv_html_screen(FILE *out, const lcdv_result *result);
void lcdv_html_diagram(FILE *out, const lcdv_result *result, lcdv_rule rule);

/* The findings of all these runs, each rule once. Their anchors are "#runN-RULE", N counting from `first`. */
void lcdv_html_findings(FILE *out, const lcdv_report *report, size_t first);

/* Rules against the first `columns` runs, with the margins as bars. */
void lcdv_html_matrix(FILE *out, const lcdv_report *whole, size_t columns);

#endif
