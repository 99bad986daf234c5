/* Finds a file that a source names by a path from another machine or another working folder. */
#ifndef LCDV_SOURCES_LOCATE_H
#define LCDV_SOURCES_LOCATE_H

#include "tb/support/files.h"
#include "tb/support/hdl_sources.h"

/* Tries `name` from the -I folders, from the folder of the file `user` and from the working folder. Then it
 * tries its last part, in either letter case: beside `user`, and else anywhere among the sources. `found` is
 * "" if there is none. Fails if files that differ fit equally well. */
bool lcdv_locate(const lcdv_sources *sources, const char *user, const char *name, lcdv_path *found,
                 lcdv_error *error);

#endif
