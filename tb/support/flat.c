#include "tb/support/flat.h"

#include "tb/support/memory.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

lcdv_flat lcdv_flat_of(char *text) {
    lcdv_flat flat = {.text = text};
    for (const char *line = text; line; line = strchr(line, '\n'), line += line != NULL) {
        flat.line_starts = lcdv_grow(flat.line_starts, flat.line_count, sizeof *flat.line_starts);
        flat.line_starts[flat.line_count++] = (size_t)(line - text);
    }
    return flat;
}

void lcdv_flat_free(lcdv_flat *flat) {
    for (size_t i = 0; i < flat->edit_count; i++)
        free(flat->edits[i].text);
    free(flat->edits);
    free(flat->line_starts);
    free(flat->text);
    *flat = (lcdv_flat){0};
}

lcdv_path lcdv_flat_place(const lcdv_flat *flat, const char *at) {
    const char *file = "";
    long number = 0;
    for (size_t i = 0; i < flat->line_count && flat->text + flat->line_starts[i] <= at; i++) {
        char *line = flat->text + flat->line_starts[i];
        number++;
        if (lcdv_is_word(line, "`line")) { /* `line 12 "FILE" 0 */
            number = strtol(line + strlen("`line"), &line, 10) - 1;
            file = line + strspn(line, " \"");
        }
    }
    return lcdv_path_of("%.*s:%ld", (int)strcspn(file, "\""), file, number);
}

void lcdv_flat_edit(lcdv_flat *flat, const char *from, const char *to, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *text = lcdv_format_text(format, arguments);
    va_end(arguments);
    flat->edits = lcdv_grow(flat->edits, flat->edit_count, sizeof *flat->edits);
    flat->edits[flat->edit_count] =
        (lcdv_edit){(size_t)(from - flat->text), (size_t)(to - flat->text), flat->edit_count, text};
    flat->edit_count++;
}

void lcdv_flat_replace(lcdv_flat *flat, const char *from, const char *to, const char *instead) {
    lcdv_buffer kept;
    FILE *out = lcdv_buffer_open(&kept);
    for (const char *at = from; at < to; at++)
        if (*at == '\n')
            fprintf(out, "\n%.*s", at + 1 < to && at[1] == '`' ? (int)strcspn(at + 1, "\n") : 0, at + 1);
    lcdv_flat_edit(flat, from, to, "%s%s", instead, lcdv_buffer_close(&kept));
    free(kept.text);
}

static int compare_edits(const void *first, const void *second) {
    const lcdv_edit *a = first, *b = second;
    if (a->from != b->from)
        return a->from < b->from ? -1 : 1;
    if (a->to != b->to)
        return a->to < b->to ? -1 : 1;
    return a->order < b->order ? -1 : 1;
}

static bool in_word(char character) {
    return isalnum((unsigned char)character) || character == '_' || character == '$';
}

/* `last` is the character that was written last. */
static void write_piece(const char *text, size_t length, char *last, FILE *out) {
    if (!length)
        return;
    if (in_word(*last) && in_word(*text))
        fputc(' ', out);
    fwrite(text, 1, length, out);
    *last = text[length - 1];
}

void lcdv_flat_write(lcdv_flat *flat, FILE *out) {
    size_t done = 0;
    char last = ' ';
    if (flat->edit_count)
        qsort(flat->edits, flat->edit_count, sizeof *flat->edits, compare_edits);
    for (const lcdv_edit *edit = flat->edits; edit < flat->edits + flat->edit_count; edit++) {
        /* A module that is used with several parameters gives each change several times. */
        if (edit->from < done)
            continue;
        write_piece(flat->text + done, edit->from - done, &last, out);
        write_piece(edit->text, strlen(edit->text), &last, out);
        done = edit->to;
    }
    write_piece(flat->text + done, strlen(flat->text + done), &last, out);
}

char *lcdv_flat_changed(lcdv_flat *flat) {
    lcdv_buffer changed;
    lcdv_flat_write(flat, lcdv_buffer_open(&changed));
    return lcdv_buffer_close(&changed);
}

const char *lcdv_skip_blanks(const char *text) {
    for (;;) {
        const char *end = text[0] == '/' && text[1] == '*' ? strstr(text + 2, "*/") : NULL;
        if (end)
            text = end + 2;
        else if (lcdv_is_word(text, "`line"))
            text += strcspn(text, "\n");
        else if (isspace((unsigned char)*text))
            text++;
        else
            return text;
    }
}

bool lcdv_is_word(const char *text, const char *word) {
    return strncmp(text, word, strlen(word)) == 0 && !in_word(text[strlen(word)]);
}

static const char *skip_token(const char *text) {
    if (*text == '\\')
        return text + strcspn(text, " \t\n");
    if (*text == '"') {
        for (text++; *text && *text != '"'; text++)
            text += *text == '\\' && text[1];
    } else {
        while (in_word(*text) && in_word(text[1]))
            text++;
    }
    return text + (*text != '\0');
}

const char *lcdv_skip_group(const char *text) {
    int depth = 0;
    do {
        depth += *text == '(' || *text == '[' || *text == '{';
        depth -= *text == ')' || *text == ']' || *text == '}';
        text = lcdv_skip_blanks(skip_token(text));
    } while (*text && depth > 0);
    return text;
}
