#include "tb/sim/sources/verilog_file.h"

#include "tb/sim/sources/locate.h"
#include "tb/support/memory.h"

#include <stdlib.h>
#include <string.h>

enum { DEEPEST_INCLUDE = 8 };

/* A byte-order mark, or a space that was pasted from a web page or typed in Chinese or Japanese. */
static size_t odd_blank_length(const char *at) {
    static const char *const BLANKS[] = {"\xEF\xBB\xBF", "\xC2\xA0", "\xE3\x80\x80",
                                         "\xE2\x80\x8B", "\xA1\xA1", "\xA0"};
    for (size_t i = 0; i < LCDV_COUNT(BLANKS); i++)
        if (strncmp(at, BLANKS[i], strlen(BLANKS[i])) == 0)
            return strlen(BLANKS[i]);
    return 0;
}

static size_t comment_length(const char *at) {
    if (at[0] == '/' && at[1] == '*')
        return strstr(at + 2, "*/") ? (size_t)(strstr(at + 2, "*/") + 2 - at) : 0;
    return at[0] == '/' && at[1] == '/' ? strcspn(at, "\n") : 0;
}

/* In a macro a backslash carries the line on, unless it may be half of a character in Shift JIS or GBK. */
static void blank(char *at, size_t length, bool in_macro) {
    for (bool after_high_byte = false; length--; at++) {
        bool carries_on = in_macro && at[0] == '\\' && at[1] == '\n' && !after_high_byte;
        after_high_byte = *at & 0x80;
        if (*at != '\n' && !carries_on)
            *at = ' ';
    }
}

/* Comments may be in any encoding, and some are taken for pragmas. */
static void blank_comments(char *text) {
    bool in_macro = false;
    for (char *at = text; *at;) {
        size_t length = comment_length(at) + odd_blank_length(at);
        if (length) {
            blank(at, length, in_macro);
            at += length;
        } else if (*at == '"') {
            for (at++; *at && *at != '"' && *at != '\n'; at++)
                at += *at == '\\' && at[1];
            at += *at == '"';
        } else {
            in_macro = lcdv_is_word(at, "`define") || (in_macro && (*at != '\n' || at[-1] == '\\'));
            at += *at == '\\' && !in_macro ? strcspn(at, " \t\n") : 1;
        }
    }
}

static bool add_includes(lcdv_verilog_files *files, lcdv_verilog_file *file, lcdv_error *error) {
    for (const char *at = file->text.flat.text; (at = strstr(at, "`include"));) {
        at += strlen("`include");
        at += strspn(at, " \t");
        lcdv_path found = {""};
        lcdv_error unused; /* it may stand in a leftover, and the preprocessor will miss it if it does not */
        int length = *at == '"' ? (int)strcspn(++at, "\"\n") : 0;
        if (!length ||
            !lcdv_locate(files->sources, file->path, lcdv_path_of("%.*s", length, at).text, &found,
                         &unused) ||
            !*found.text)
            continue;
        lcdv_include include = {at, at + length,
                                lcdv_verilog_file_add(files, found.text, LCDV_LIBRARY, error)};
        if (!include.file)
            return false;
        file->includes = lcdv_grow(file->includes, file->include_count, sizeof include);
        file->includes[file->include_count++] = include;
    }
    return true;
}

lcdv_verilog_file *lcdv_verilog_file_add(lcdv_verilog_files *files, const char *path, lcdv_origin origin,
                                         lcdv_error *error) {
    char real[PATH_MAX];
    lcdv_verilog_file **last = &files->first;
    if (!realpath(path, real))
        LCDV_SET(real, "%s", path);
    for (; *last; last = &(*last)->next) {
        if (strcmp((*last)->real_path, real) == 0) {
            (*last)->origin = origin == LCDV_LIBRARY ? (*last)->origin
                              : (*last)->origin      ? LCDV_CHOSEN
                                                     : origin;
            return *last;
        }
    }
    char *text = lcdv_read_source(path, error);
    if (!text)
        return NULL;
    blank_comments(text);
    lcdv_verilog_file *file = *last = lcdv_allocate(1, sizeof *file);
    *file = (lcdv_verilog_file){.path = lcdv_copy(path),
                                .real_path = lcdv_copy(real),
                                .origin = origin,
                                .text = lcdv_hdl_text_of(text, false)};
    return add_includes(files, file, error) ? file : NULL;
}

void lcdv_verilog_files_free(lcdv_verilog_files *files) {
    for (lcdv_verilog_file *file; (file = files->first); free(file)) {
        files->first = file->next;
        lcdv_hdl_text_free(&file->text);
        free(file->includes);
        free(file->real_path);
        free(file->path);
    }
}

static bool defines(const lcdv_verilog_file *file, const char *macro, int depth) {
    for (const char *at = file->text.flat.text; (at = strstr(at, "`define"));) {
        at += strlen("`define");
        if (!macro || lcdv_is_word(at + strspn(at, " \t"), macro))
            return true;
    }
    for (size_t i = 0; i < file->include_count && depth < DEEPEST_INCLUDE; i++)
        if (defines(file->includes[i].file, macro, depth + 1))
            return true;
    return false;
}

bool lcdv_verilog_file_defines(const lcdv_verilog_file *file, const char *macro) {
    return defines(file, macro, 0);
}
