#include "model/data/ini_file.h"

#include <ctype.h>
#include <ini.h>
#include <string.h>
#include <strings.h>

typedef struct reading {
    lcdv_lines *lines;
    lcdv_ini_key *keys;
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

static bool store_text(lcdv_ini_key *entry, const char *value, lcdv_error *error) {
    if (!*value || strlen(value) >= LCDV_INI_TEXT)
        return lcdv_fail(error, "needs 1 to %d bytes of text", LCDV_INI_TEXT - 1);
    snprintf(entry->text, LCDV_INI_TEXT, "%s", value);
    return true;
}

static bool store(lcdv_ini_key *entry, char *value, int line, lcdv_error *error) {
    if (entry->line)
        return lcdv_fail(error, "'%s' was already set on line %d", entry->key, entry->line);
    entry->line = line;
    for (const char *each = value; *each;)
        if (lcdv_utf8_next(&each) < '\t')
            return lcdv_fail(error, "%s: is not UTF-8 text: save the file as UTF-8", entry->key);
    size_t length = strlen(value);
    if (length >= 2 && value[0] == '"' && value[length - 1] == '"') {
        value[length - 1] = '\0';
        value++;
    }
    bool stored = entry->text ? store_text(entry, value, error)
                              : lcdv_parse(value, entry->unit, entry->low, entry->high, entry->number, error);
    return stored || lcdv_fail(error, "%s: %s", entry->key, error->text);
}

static bool assign(reading *state, const char *section, const char *key, char *value) {
    char names[512] = "";
    for (size_t i = 0; i < state->count; i++) {
        lcdv_ini_key *entry = &state->keys[i];
        if (strcasecmp(section, entry->section) != 0)
            continue;
        if (strcasecmp(key, entry->key) == 0)
            return store(entry, value, state->lines->number, state->error);
        LCDV_ADD(names, "%s%s", *names ? ", " : "", entry->key);
    }
    if (*names)
        return lcdv_fail(state->error, "[%s] has no key '%s'; it has %s", section, key, names);
    if (!*section)
        return lcdv_fail(state->error, "'%s' stands before the first [section]", key);
    return lcdv_fail(state->error, "'%s' is in an unknown section, [%s]", key, section);
}

static int on_key(void *context, const char *section, const char *key, const char *value) {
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

bool lcdv_ini_read(lcdv_lines *lines, lcdv_ini_key *keys, size_t count, lcdv_error *error) {
    reading state = {lines, keys, count, error, 0};
    int bad_line = ini_parse_stream(next_line, &state, on_key, &state);
    if (bad_line && bad_line != state.failed_line)
        return lcdv_fail(error, "%s:%d: expected '[section]' or 'key = value'", lines->name, bad_line);
    if (state.failed_line)
        return lcdv_fail_at(error, lines->name, state.failed_line);
    if (lines->failed)
        return false;
    for (size_t i = 0; i < count; i++)
        if (!keys[i].optional && !keys[i].line)
            return lcdv_fail(error, "%s:%d: the file ends without '%s' in [%s]", lines->name,
                             lines->number ? lines->number : 1, keys[i].key, keys[i].section);
    return true;
}

int lcdv_ini_line(const lcdv_ini_key *keys, size_t count, const void *destination) {
    for (size_t i = 0; i < count; i++)
        if (keys[i].text == destination || keys[i].number == destination)
            return keys[i].line;
    return 0;
}
