#include "tb/lockstep/difference.h"

#include <stdarg.h>

void lcdv_differ(lcdv_difference *difference, int64_t time_ps, const char *field, const char *expected,
                 const char *observed) {
    if (difference->found)
        return;
    *difference = (lcdv_difference){.found = true, .time_ps = time_ps};
    LCDV_SET(difference->field, "%s", field);
    LCDV_SET(difference->expected, "%s", expected);
    LCDV_SET(difference->observed, "%s", observed);
}

lcdv_words lcdv_phrase(const char *format, ...) {
    lcdv_words words;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(words.text, sizeof words.text, format, arguments);
    va_end(arguments);
    return words;
}
