#include "tb/report/dump_format.h"

#include <errno.h>
#include <fstapi.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Left to itself the FST library gathers 128 MB before it writes a block. */
enum { PICOSECOND_EXPONENT = -12, CHANGES_A_BLOCK = 1 << 17 };

static void enter(lcdv_dump_file *file, const char *scope) {
    if (file->fst)
        fstWriterSetScope(file->fst, FST_ST_VCD_MODULE, scope, NULL);
    else
        fprintf(file->out, "$scope module %s $end\n", scope);
}

static void leave(lcdv_dump_file *file) {
    if (file->fst)
        fstWriterSetUpscope(file->fst);
    else
        fputs("$upscope $end\n", file->out);
}

static bool open_fst(lcdv_dump_file *file, lcdv_error *error) {
    LCDV_SET(file->fst_path, P_tmpdir "/lcdv-wave-XXXXXX");
    int descriptor = mkstemp(file->fst_path);
    if (descriptor >= 0) {
        close(descriptor);
        file->fst = fstWriterCreate(file->fst_path, true);
    }
    if (!file->fst)
        return lcdv_fail(error, "%s: %s", file->fst_path, strerror(errno));
    fstWriterSetVersion(file->fst, "lcdverify");
    fstWriterSetTimescale(file->fst, PICOSECOND_EXPONENT);
    return true;
}

bool lcdv_dump_file_open(lcdv_dump_file *file, FILE *out, bool as_fst, lcdv_error *error) {
    *file = (lcdv_dump_file){.out = out};
    if (!as_fst)
        fputs("$version lcdverify $end\n$timescale 1ps $end\n", out);
    else if (!open_fst(file, error))
        return false;
    enter(file, LCDV_DUMP_TOP);
    return true;
}

/* Two letters tell LCDV_DUMP_SIGNALS apart. */
static void put_identifier(FILE *out, size_t signal) {
    putc_unlocked('A' + (int)(signal / 26), out);
    putc_unlocked('a' + (int)(signal % 26), out);
}

void lcdv_dump_file_declare(lcdv_dump_file *file, const char *scope, const char *name, int bits) {
    if (!file->scope || strcmp(file->scope, scope) != 0) {
        if (file->scope)
            leave(file);
        enter(file, scope);
        file->scope = scope;
    }
    char reference[80];
    LCDV_SET(reference, "%s", name);
    if (bits > 1)
        LCDV_ADD(reference, " [%d:0]", bits - 1);
    if (file->fst) {
        fstWriterCreateVar(file->fst, bits ? FST_VT_VCD_WIRE : FST_VT_GEN_STRING, FST_VD_IMPLICIT,
                           (uint32_t)bits, reference, 0);
    } else {
        fprintf(file->out, "$var %s %d ", bits ? "wire" : "string", bits ? bits : 1);
        put_identifier(file->out, file->signals);
        fprintf(file->out, " %s $end\n", reference);
    }
    file->signals++;
}

void lcdv_dump_file_time(lcdv_dump_file *file, int64_t time_ps) {
    if (file->scope) {
        file->scope = NULL;
        leave(file);
        leave(file);
        if (!file->fst)
            fputs("$enddefinitions $end\n", file->out);
    }
    if (file->fst)
        fstWriterEmitTimeChange(file->fst, (uint64_t)time_ps);
    else
        fprintf(file->out, "#%" PRId64 "\n", time_ps);
}

/* A string is one word of a VCD file, so GTKWave takes octal escapes in it, and \000 for an empty one. */
static void put_vcd_text(FILE *out, const char *text) {
    fputs(*text ? "s" : "s\\000", out);
    for (const unsigned char *byte = (const unsigned char *)text; *byte; byte++) {
        if (*byte > ' ' && *byte <= '~' && *byte != '\\')
            putc_unlocked(*byte, out);
        else
            fprintf(out, "\\%03o", *byte);
    }
}

static void change_fst(lcdv_dump_file *file, fstHandle handle, int bits, const char *value) {
    if (bits)
        fstWriterEmitValueChange(file->fst, handle, value);
    else
        fstWriterEmitVariableLengthValueChange(file->fst, handle, value, (uint32_t)strlen(value));
    if (++file->changes % CHANGES_A_BLOCK == 0)
        fstWriterFlushContext(file->fst);
}

void lcdv_dump_file_change(lcdv_dump_file *file, size_t signal, int bits, const char *value) {
    if (file->fst) {
        change_fst(file, (fstHandle)signal + 1, bits, value);
        return;
    }
    if (bits > 1)
        putc_unlocked('b', file->out);
    if (bits)
        fputs_unlocked(value, file->out);
    else
        put_vcd_text(file->out, value);
    if (bits != 1)
        putc_unlocked(' ', file->out);
    put_identifier(file->out, signal);
    putc_unlocked('\n', file->out);
}

/* The library reports no errors in writing, but cannot open a file that lacks its last sections. */
static bool fst_is_whole(const char *path) {
    void *reader = fstReaderOpen(path);
    if (reader)
        fstReaderClose(reader);
    return reader != NULL;
}

bool lcdv_dump_file_close(lcdv_dump_file *file, lcdv_error *error) {
    if (!file->fst)
        return true;
    fstWriterClose(file->fst);
    FILE *written = fst_is_whole(file->fst_path) ? fopen(file->fst_path, "rb") : NULL;
    unlink(file->fst_path);
    if (!written)
        return lcdv_fail(error, "%s was cut short; is that disk full?", file->fst_path);
    char block[8192];
    for (size_t got; (got = fread(block, 1, sizeof block, written)) > 0;)
        fwrite(block, 1, got, file->out);
    bool good = !ferror(written) || lcdv_fail(error, "%s: %s", file->fst_path, strerror(errno));
    fclose(written);
    return good;
}
