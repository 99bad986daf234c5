#include "tb/report/svg.h"

#include "tb/support/escape.h"

#include <math.h>
#include <string.h>

/* How much of a diagram one letter takes, in percent. */
static const double LETTER_ON_DESKTOP = 1.0, LETTER_ON_PHONE = 2.7;

void lcdv_svg_line(FILE *out, const char *style, double x1, int y1, double x2, int y2) {
    fprintf(out, "<line class=\"%s\" x1=\"%.2f%%\" y1=\"%d\" x2=\"%.2f%%\" y2=\"%d\"/>", style, x1, y1, x2,
            y2);
}

void lcdv_svg_box(FILE *out, const char *style, double x1, int y1, double x2, int y2) {
    fprintf(out, "<rect class=\"%s\" x=\"%.2f%%\" y=\"%d\" width=\"%.2f%%\" height=\"%d\"/>", style,
            fmin(x1, x2), y1, fabs(x2 - x1), y2 - y1);
}

static void put_text(FILE *out, const char *style, const char *more_style, double x, int y,
                     const char *text) {
    fprintf(out, "<text class=\"%s%s\" x=\"%.2f%%\" y=\"%d\">", style, more_style, x, y);
    lcdv_put_markup(out, text);
    fputs("</text>\n", out);
}

void lcdv_svg_text(FILE *out, const char *style, double x, int y, const char *text) {
    put_text(out, style, "", x, y, text);
}

void lcdv_svg_text_within(FILE *out, const char *style, double x1, double x2, int y, const char *text) {
    double room = (x2 - x1) / ((double)strlen(text) + 0.5);
    if (room >= LETTER_ON_DESKTOP)
        put_text(out, style, room < LETTER_ON_PHONE ? " wide" : "", (x1 + x2) / 2, y, text);
}

static double kept_inside(double x, double width) {
    return width >= 100 ? 50 : fmin(fmax(x, width / 2), 100 - width / 2);
}

void lcdv_svg_label(FILE *out, const char *style, double x, int y, const char *text) {
    double on_desktop = kept_inside(x, (double)strlen(text) * LETTER_ON_DESKTOP);
    double on_phone = kept_inside(x, (double)strlen(text) * LETTER_ON_PHONE);
    put_text(out, style, on_desktop == on_phone ? "" : " wide", on_desktop, y, text);
    if (on_desktop != on_phone)
        put_text(out, style, " narrow", on_phone, y, text);
}

/* A nested <svg> puts a shape of fixed size at a place given in percent. */
static void put_head(FILE *out, const char *style, double x, int y, int length) {
    fprintf(out, "<svg x=\"%.2f%%\" y=\"%d\"><path class=\"%s\" d=\"M0 0l%d -4v8z\"/></svg>", x, y, style,
            length);
}

void lcdv_svg_dimension(FILE *out, const char *style, double x1, double x2, int y, const char *label) {
    int inwards = x2 - x1 > 6 ? 9 : -9;
    lcdv_svg_line(out, style, x1, y, x2, y);
    put_head(out, style, x1, y, inwards);
    put_head(out, style, x2, y, -inwards);
    lcdv_svg_label(out, style, (x1 + x2) / 2, y - 8, label);
}
