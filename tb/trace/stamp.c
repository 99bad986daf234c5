#include "tb/trace/stamp.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <time.h>

enum { MOST_EXPONENT = 400 };

#define TOO_LARGE ((lcdv_wide)1 << 101)

static bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

static lcdv_wide scale(lcdv_wide value, long power) {
    for (; power > 0 && value; power--)
        value = value >= TOO_LARGE ? TOO_LARGE : value * 10;
    for (; power < -1 && value; power++)
        value /= 10;
    return power < 0 ? (value + 5) / 10 : value;
}

/* Returns what follows the number, or NULL if there is none. */
static const char *parse_decimal(const char *text, long power, lcdv_stamp *stamp) {
    bool negative = *text == '-', point = false, any = false;
    lcdv_wide digits = 0;
    for (text += negative || *text == '+'; is_digit(*text) || (!point && (*text == '.' || *text == ','));
         text++) {
        if (!is_digit(*text)) {
            point = true;
        } else if (digits < TOO_LARGE) {
            digits = digits * 10 + (*text - '0');
            power -= point;
            any = true;
        } else {
            power += !point;
        }
    }
    if ((*text == 'e' || *text == 'E') && is_digit(text[1 + (text[1] == '-' || text[1] == '+')])) {
        char *end;
        power += lcdv_max(-MOST_EXPONENT, lcdv_min(strtol(text + 1, &end, 10), MOST_EXPONENT));
        text = end;
    }
    stamp->ps = negative ? -scale(digits, power) : scale(digits, power);
    stamp->rounding_ps = (int64_t)scale(1, lcdv_max(0, lcdv_min(power, LCDV_SECOND_POWER)));
    return any ? text : NULL;
}

/* 2024-03-09T14:07:31.000125000+01:00 */
static bool parse_date(const char *text, lcdv_stamp *stamp) {
    struct tm date = {0}, zone = {0};
    text = strptime(text, "%Y-%m-%d", &date);
    text = text && (*text == 'T' || *text == ' ') ? strptime(text + 1, "%H:%M:", &date) : NULL;
    text = text ? parse_decimal(text, LCDV_SECOND_POWER, stamp) : NULL;
    text = text && *text ? strptime(text, "%z", &zone) : text;
    if (!text || *text)
        return false;
    stamp->ps += (lcdv_wide)(timegm(&date) - zone.tm_gmtoff) * LCDV_S;
    return true;
}

int lcdv_time_unit_power(const char *word, size_t length) {
    static const struct {
        const char *name;
        int power;
    } UNITS[] = {{"s", 12},          {"sec", 12},  {"secs", 12},        {"second", 12},
                 {"seconds", 12},    {"ms", 9},    {"msec", 9},         {"milliseconds", 9},
                 {"us", 6},          {"usec", 6},  {"microseconds", 6}, {"\u00B5s", 6},
                 {"\u03BCs", 6},     {"\xB5s", 6}, {"ns", 3},           {"nsec", 3},
                 {"nanoseconds", 3}, {"ps", 0},    {"picoseconds", 0}};
    for (size_t i = 0; i < LCDV_COUNT(UNITS); i++)
        if (strlen(UNITS[i].name) == length && strncasecmp(word, UNITS[i].name, length) == 0)
            return UNITS[i].power;
    return LCDV_NO_UNIT;
}

bool lcdv_number_parse(const char *text, int power, lcdv_stamp *stamp) {
    const char *end = parse_decimal(text, power, stamp);
    return end && !*end;
}

bool lcdv_stamp_parse(const char *text, int power, lcdv_stamp *stamp) {
    const char *end = parse_decimal(text, power, stamp);
    stamp->is_date = end && *end == '-';
    stamp->has_unit = end && *end;
    if (!stamp->has_unit || stamp->is_date)
        return stamp->is_date ? parse_date(text, stamp) : end != NULL;
    end += strspn(end, " ");
    end += strncmp(end, "\u00A0", 2) == 0 ? 2 : 0;
    power = lcdv_time_unit_power(end, strlen(end));
    return power != LCDV_NO_UNIT && parse_decimal(text, power, stamp);
}

void lcdv_stamp_rescale(lcdv_stamp *stamp, int64_t unit_ps) {
    lcdv_wide whole = stamp->ps / LCDV_S, parts = stamp->ps % LCDV_S;
    stamp->ps = whole * unit_ps + parts * unit_ps / LCDV_S;
    stamp->rounding_ps = lcdv_scale_up(stamp->rounding_ps, unit_ps, LCDV_S);
}
