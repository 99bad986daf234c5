/* Shapes for inline SVG. x is in percent of the width and y in pixels, so that a diagram fits any window
 * while its text and lines keep their size. `style` is a class of the page's style sheet. */
#ifndef LCDV_REPORT_SVG_H
#define LCDV_REPORT_SVG_H

#include <stdio.h>

void lcdv_svg_line(FILE *out, const char *style, double x1, int y1, double x2, int y2);
void lcdv_svg_box(FILE *out, const char *style, double x1, int y1, double x2, int y2);

/* Centred on x, with its baseline at y. The text is escaped. */
void lcdv_svg_text(FILE *out, const char *style, double x, int y, const char *text);

/* The same between two edges; left out, or hidden in a narrow window, where it would not fit. */
void lcdv_svg_text_within(FILE *out, const char *style, double x1, double x2, int y, const char *text);

/* A dimension line with a head at each end, under a label that is kept inside the diagram. */
void lcdv_svg_dimension(FILE *out, const char *style, double x1, double x2, int y, const char *label);

/* A label that points at nothing narrower than itself: near x, but kept inside the diagram. */
void lcdv_svg_label(FILE *out, const char *style, double x, int y, const char *text);

#endif
