#include "tb/judge/spool.h"

#include "tb/support/files.h"

#include <errno.h>
#include <string.h>

static bool spill(lcdv_spool *spool, lcdv_error *error) {
    if (!spool->earlier) {
        int fd = lcdv_temporary_file(error);
        if (fd < 0)
            return false;
        spool->earlier = fdopen(fd, "w+");
    }
    spool->count = 0;
    return (spool->earlier && fwrite(spool->events, sizeof spool->events, 1, spool->earlier) == 1) ||
           lcdv_fail(error, "cannot write a temporary file: %s", strerror(errno));
}

bool lcdv_spool_add(lcdv_spool *spool, const lcdv_event *event, lcdv_error *error) {
    if (spool->count == LCDV_SPOOL_EVENTS && !spill(spool, error))
        return false;
    spool->events[spool->count++] = *event;
    return true;
}

bool lcdv_spool_play(lcdv_spool *spool, void (*take)(void *context, const lcdv_event *event), void *context,
                     lcdv_error *error) {
    if (spool->earlier) {
        bool rewound = fseek(spool->earlier, 0, SEEK_SET) == 0;
        for (lcdv_event event; rewound && fread(&event, sizeof event, 1, spool->earlier) == 1;)
            take(context, &event);
        if (!rewound || ferror(spool->earlier))
            return lcdv_fail(error, "cannot read a temporary file: %s", strerror(errno));
    }
    for (size_t i = 0; i < spool->count; i++)
        take(context, &spool->events[i]);
    return true;
}

void lcdv_spool_close(lcdv_spool *spool) {
    if (spool->earlier)
        fclose(spool->earlier);
    spool->earlier = NULL;
}
