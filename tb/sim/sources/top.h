/* Which module of the user's files is the top, and which files are leftovers. */
#ifndef LCDV_SOURCES_TOP_H
#define LCDV_SOURCES_TOP_H

#include "tb/report/run.h"
#include "tb/sim/sources/verilog_file.h"

/* The one module that no other uses. Where there are several, where the files come from a folder, or where
 * the user has given a clock, it is the one that drives an LCD and that only testbenches use. NULL on
 * failure. */
const char *lcdv_top_guess(const lcdv_verilog_files *files, lcdv_notes *notes, lcdv_error *error);

/* The error for a --top that no file has. */
bool lcdv_top_refuse(const lcdv_verilog_files *files, const char *top, lcdv_error *error);

/* Whether a path is that of a backup, or of something that a vendor's tool made of the sources. */
bool lcdv_is_leftover(const lcdv_sources *sources, const char *path);

#endif
