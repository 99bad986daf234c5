#include "tb/sim/sources/verilog_file.h"

#include "model/data/text.h"
#include "tb/sim/sources/locate.h"
#include "tb/support/memory.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

enum { DOS_END_OF_FILE = 0x1A, DEEPEST_INCLUDE = 8 };

/* UTF-16 becomes UTF-8. Other bytes stay, since those of a string are what the display is sent. */
static char *read_decoded(const char *path, lcdv_error *error) {
    FILE *in = fopen(path, "rb");
    uint8_t start[2] = {0};
    if (!in) {
        lcdv_error_set(error, "%s: %s", path, strerror(errno));
        return NULL;
    }
    lcdv_decoder decoder = {.encoding = fread(start, 1, 2, in) == 2 ? lcdv_encoding_of(start) : LCDV_UTF8};
    lcdv_buffer text;
    FILE *out = lcdv_buffer_open(&text);
    char before = '\0';
    rewind(in);
    for (int byte; (byte = getc(in)) != EOF;) {
        char bytes[4] = {(char)byte};
        size_t count = decoder.encoding == LCDV_UTF8 ? 1 : lcdv_decode(&decoder, byte, bytes);
        for (size_t i = 0; i < count; before = bytes[i++])
            if (bytes[i] && bytes[i] != DOS_END_OF_FILE && (bytes[i] != '\n' || before != '\r'))
                fputc(bytes[i] == '\r' ? '\n' : bytes[i], out);
    }
    fclose(in);
    return lcdv_buffer_close(&text);
}

/* A byte-order mark, or a space that was pasted from a web page or typed in Chinese or Japanese. */
static size_t odd_blank_length(const char *at) {
    static const char *const BLANKS[] = {"\xEF\xBB\xBF", "\xC2\xA0", "\xE3\x80\x80",
                                         "\xE2\x80\x8B", "\xA1\xA1", "\xA0"};
    for (size_t i = 0; i < LCDV_COUNT(BLANKS); i++)
        if (strncmp(at, BLANKS[i], strlen(BLANKS[i])) == 0)
            return strlen(BLANKS[i]);
    return 0;
}

/* In a macro a backslash carries the line on. Elsewhere it may be half of a character in Shift JIS or GBK. */
static size_t comment_length(const char *at, bool in_macro) {
    if (at[0] == '/' && at[1] == '*')
        return strstr(at + 2, "*/") ? (size_t)(strstr(at + 2, "*/") + 2 - at) : 0;
    size_t length = at[0] == '/' && at[1] == '/' ? strcspn(at, "\n") : 0;
    return length - (length && in_macro && at[length - 1] == '\\' && !(at[length - 2] & 0x80));
}

/* Comments may be in any encoding, and some are taken for pragmas. */
static void blank_comments(char *text) {
    bool in_macro = false;
    for (char *at = text; *at;) {
        size_t length = comment_length(at, in_macro) + odd_blank_length(at);
        if (length) {
            for (; length--; at++)
                if (*at != '\n' && !(in_macro && at[0] == '\\' && at[1] == '\n'))
                    *at = ' ';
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
            /* A file of a folder comes again if it is also named. */
            (*last)->origin = origin == LCDV_LIBRARY ? (*last)->origin
                              : (*last)->origin      ? LCDV_GIVEN
                                                     : origin;
            return *last;
        }
    }
    char *text = read_decoded(path, error);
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
