#include "model/settings.h"

#include <ctype.h>
#include <ini.h>
#include <string.h>
#include <strings.h>

typedef struct reading {
    lcdv_lines *lines;
    lcdv_setting *settings;
    size_t count;
    lcdv_error *error;
    int failed_line;
} reading;

/* A '#' that begins a value is a colour's. */
static void cut_comment(char *line) {
    char last = 0;
    for (char *each = line; *each; each++) {
        bool marks = *each == ';' || (*each == '#' && last != '=');
        if (marks && (each == line || isspace((unsigned char)each[-1]))) {
            *each = '\0';
            return;
        }
        if (!isspace((unsigned char)*each))
            last = *each;
    }
}

/* Hands inih one trimmed line at a time, so that its line numbers are ours and indentation means nothing. */
static char *next_line(char *buffer, int size, void *context) {
    reading *state = context;
    char *line = state->failed_line ? NULL : lcdv_lines_next(state->lines, state->error);
    if (!line)
        return NULL;
    cut_comment(line);
    if (snprintf(buffer, (size_t)size, "%s\n", line) < size - 1)
        return buffer;
    lcdv_error_set(state->error, "the line is too long for a setting");
    state->failed_line = state->lines->number;
    return NULL;
}

static bool store_text(lcdv_setting *setting, const char *value, lcdv_error *error) {
    if (!*value || strlen(value) >= LCDV_SETTING_TEXT)
        return lcdv_fail(error, "needs 1 to %d bytes of text", LCDV_SETTING_TEXT - 1);
    snprintf(setting->text, LCDV_SETTING_TEXT, "%s", value);
    return true;
}

static bool store(lcdv_setting *setting, char *value, int line, lcdv_error *error) {
    if (setting->line)
        return lcdv_fail(error, "'%s' was already set on line %d", setting->key, setting->line);
    setting->line = line;
    for (const char *each = value; *each;)
        if (lcdv_utf8_next(&each) < '\t')
            return lcdv_fail(error, "%s: is not UTF-8 text: save the file as UTF-8", setting->key);
    size_t length = strlen(value);
    if (length >= 2 && value[0] == '"' && value[length - 1] == '"') {
        value[length - 1] = '\0';
        value++;
    }
    bool stored = setting->text
                      ? store_text(setting, value, error)
                      : lcdv_parse(value, setting->unit, setting->low, setting->high, setting->number, error);
    return stored || lcdv_fail(error, "%s: %s", setting->key, error->text);
}

static bool assign(reading *state, const char *section, const char *key, char *value) {
    char keys[512] = "";
    for (size_t i = 0; i < state->count; i++) {
        lcdv_setting *setting = &state->settings[i];
        if (strcasecmp(section, setting->section) != 0)
            continue;
        if (strcasecmp(key, setting->key) == 0)
            return store(setting, value, state->lines->number, state->error);
        LCDV_ADD(keys, "%s%s", *keys ? ", " : "", setting->key);
    }
    if (*keys)
        return lcdv_fail(state->error, "[%s] has no key '%s'; it has %s", section, key, keys);
    if (!*section)
        return lcdv_fail(state->error, "'%s' stands before the first [section]", key);
    return lcdv_fail(state->error, "'%s' is in an unknown section, [%s]", key, section);
}

static int on_setting(void *context, const char *section, const char *key, const char *value) {
    reading *state = context;
    char parts[3][256];
    LCDV_SET(parts[0], "%s", section);
    LCDV_SET(parts[1], "%s", key);
    LCDV_SET(parts[2], "%s", value);
    if (assign(state, lcdv_trim(parts[0]), lcdv_trim(parts[1]), lcdv_trim(parts[2])))
        return 1;
    state->failed_line = state->lines->number;
    return 0;
}

bool lcdv_settings_read(lcdv_lines *lines, lcdv_setting *settings, size_t count, lcdv_error *error) {
    reading state = {lines, settings, count, error, 0};
    int bad_line = ini_parse_stream(next_line, &state, on_setting, &state);
    if (bad_line && bad_line != state.failed_line)
        return lcdv_fail(error, "%s:%d: expected '[section]' or 'key = value'", lines->name, bad_line);
    if (state.failed_line)
        return lcdv_fail_at(error, lines->name, state.failed_line);
    if (lines->failed)
        return false;
    for (size_t i = 0; i < count; i++)
        if (!settings[i].optional && !settings[i].line)
            return lcdv_fail(error, "%s:%d: the file ends without '%s' in [%s]", lines->name,
                             lines->number ? lines->number : 1, settings[i].key, settings[i].section);
    return true;
}

int lcdv_settings_line(const lcdv_setting *settings, size_t count, const void *destination) {
    for (size_t i = 0; i < count; i++)
        if (settings[i].text == destination || settings[i].number == destination)
            return settings[i].line;
    return 0;
}
