/* The two halves of the FST reader. Only the signals that are watched are ever unpacked. */
#ifndef LCDV_TRACE_FST_H
#define LCDV_TRACE_FST_H

#include "tb/support/fst_format.h"
#include "tb/trace/declarations.h"
#include "tb/trace/fst_bytes.h"

/* A section's type, and where its body lies. */
typedef struct lcdv_fst_place {
    lcdv_fst_section type;
    uint64_t from, to;
} lcdv_fst_place;

typedef struct lcdv_fst_reader {
    lcdv_fst_file file;
    lcdv_declarations declared; /* a signal's code is its handle, in decimal */
    lcdv_fst_place widths, switches;
    uint64_t end_tick;
} lcdv_fst_reader;

/* Moves to the next section; from all zero, to the first. False after the last. */
bool lcdv_fst_next_section(lcdv_fst_file *file, lcdv_fst_place *place);

lcdv_fst_bytes lcdv_fst_body(lcdv_fst_file *file, lcdv_fst_place place);

bool lcdv_fst_read_changes(lcdv_trace *trace, lcdv_sampler *sampler, lcdv_error *error);

#endif
