/* The two halves of the VCD reader. The FST reader uses them too. */
#ifndef LCDV_TRACE_VCD_H
#define LCDV_TRACE_VCD_H

#include "tb/support/list.h"
#include "tb/trace/tokens.h"
#include "tb/trace/trace.h"

/* What the declarations say, beside the signals. Starts all zero. */
typedef struct lcdv_vcd_header {
    lcdv_list codes; /* each signal's identifier */
    size_t longest_code;
    int64_t tick_fs;
    bool starts_low; /* the writer leaves out a wire's first value if that is 0 */
} lcdv_vcd_header;

/* Reads up to and with $enddefinitions. */
bool lcdv_vcd_read_header(lcdv_trace *trace, lcdv_tokens *tokens, lcdv_vcd_header *header, lcdv_error *error);

bool lcdv_vcd_read_changes(lcdv_trace *trace, lcdv_tokens *tokens, const lcdv_vcd_header *header,
                           lcdv_sampler *sampler, lcdv_error *error);

#endif
