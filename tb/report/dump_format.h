/* The two waveform formats behind one interface: declare every signal, then give times and changes in order.
 */
#ifndef LCDV_REPORT_DUMP_FORMAT_H
#define LCDV_REPORT_DUMP_FORMAT_H

#include "tb/report/fst_writer.h"

typedef struct lcdv_dump_file {
    FILE *out;
    lcdv_fst_writer *fst; /* NULL for VCD */
    const char *scope;    /* the one that is open */
    size_t signals;
} lcdv_dump_file;

/* On success lcdv_dump_file_close must follow. Errors in writing to `out` are left on it. */
bool lcdv_dump_file_open(lcdv_dump_file *file, FILE *out, bool as_fst, lcdv_error *error);

/* Signals are numbered from 0 as they are declared. */
void lcdv_dump_file_declare(lcdv_dump_file *file, const char *scope, const char *name, int bits);

void lcdv_dump_file_time(lcdv_dump_file *file, int64_t time_ps);
void lcdv_dump_file_change(lcdv_dump_file *file, size_t signal, int bits, const char *value);
bool lcdv_dump_file_close(lcdv_dump_file *file, lcdv_error *error);

#endif
