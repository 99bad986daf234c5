/* Writes an FST file in picoseconds: declare every signal, then give times and changes in order. */
#ifndef LCDV_REPORT_FST_WRITER_H
#define LCDV_REPORT_FST_WRITER_H

#include "tb/report/dump.h"

typedef struct lcdv_fst_writer lcdv_fst_writer;

/* NULL on failure. Otherwise lcdv_fst_finish must follow. */
lcdv_fst_writer *lcdv_fst_begin(lcdv_error *error);

void lcdv_fst_enter(lcdv_fst_writer *writer, const char *scope);
void lcdv_fst_leave(lcdv_fst_writer *writer);

/* Signals are numbered from 0 as they are declared. `bits` is at most 64, or LCDV_DUMP_TEXT. */
void lcdv_fst_declare(lcdv_fst_writer *writer, const char *name, int bits);

void lcdv_fst_time(lcdv_fst_writer *writer, int64_t time_ps);
void lcdv_fst_change(lcdv_fst_writer *writer, size_t signal, const char *value);

/* Writes the whole file, and frees the writer. Errors in writing to `out` are left on it. */
bool lcdv_fst_finish(lcdv_fst_writer *writer, FILE *out, lcdv_error *error);

#endif
