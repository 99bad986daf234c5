/* Tells a waiting user how far a run has got. A short run says nothing. */
#ifndef LCDV_SUPPORT_PROGRESS_H
#define LCDV_SUPPORT_PROGRESS_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

/* In memory that is shared with the run's other processes. */
typedef struct lcdv_progress {
    FILE *out;
    bool is_terminal; /* it has one line that is written over; a log gets a line now and then */
    bool shown;
    int64_t due_ms; /* by lcdv_wall_clock_ms */
} lcdv_progress;

int64_t lcdv_wall_clock_ms(void);

lcdv_progress *lcdv_progress_open(FILE *out);

/* Wipes the line, and frees it. NULL is allowed. */
void lcdv_progress_close(lcdv_progress *progress);

/* Returns whether it is time for a line, which the caller then shows. NULL is allowed. */
bool lcdv_progress_is_due(lcdv_progress *progress, int64_t now_ms);
void lcdv_progress_show(lcdv_progress *progress, const char *line);

/* If it is time for a line, and on a terminal only: the run's time, and how much of its file has been read.
 */
void lcdv_progress_in_file(lcdv_progress *progress, const char *name, int fd, int64_t time_ps);

#endif
