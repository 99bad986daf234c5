#include "tb/lockstep/difference.h"

void lcdv_differ(lcdv_difference *difference, int64_t time_ps, const char *field, const char *expected,
                 const char *observed) {
    if (difference->found)
        return;
    *difference = (lcdv_difference){.found = true, .time_ps = time_ps};
    LCDV_SET(difference->field, "%s", field);
    LCDV_SET(difference->expected, "%s", expected);
    LCDV_SET(difference->observed, "%s", observed);
}
