/* A zip's directory comes last, so one that was cut short has none. This writes one for what is left. */
#ifndef LCDV_TRACE_ZIP_MEND_H
#define LCDV_TRACE_ZIP_MEND_H

#include <stdbool.h>

/* Appends the directory to a file of our own. The last member's data may end early. */
bool lcdv_zip_mend(int fd);

#endif
