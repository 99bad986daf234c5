/* Who wrote a VCD or an FST file. That decides whether its times are exact, sampled, or mere counts of
 * samples. */
#ifndef LCDV_TRACE_WRITER_H
#define LCDV_TRACE_WRITER_H

#include "tb/trace/declarations.h"

void lcdv_writer_from_version(lcdv_trace *trace, lcdv_declarations *declared, const char *version);
bool lcdv_writer_from_comment(lcdv_trace *trace, const char *text, lcdv_error *error);

/* After the last declaration. Fails if that writer's files need an option that was not given. */
bool lcdv_writer_from_signals(lcdv_trace *trace, lcdv_declarations *declared, lcdv_error *error);

#endif
