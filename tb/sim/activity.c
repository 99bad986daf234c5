#include "tb/sim/activity.h"

#include "tb/support/random.h"

enum { STATUS_READ = 1, KINDS = 4 };

/* How far the sample goes on after the last new thing: in transfers, and into the quiet after them. */
enum { SAMPLE_TRANSFERS = 20000 };
#define SAMPLE_QUIET_PS (5 * LCDV_MS)

static void follow_polls(lcdv_activity_log *log, const lcdv_transfer *transfer) {
    lcdv_activity *activity = &log->activity;
    lcdv_access access = transfer->access;
    if (!lcdv_is_status_read(access)) {
        activity->went_on |= log->last_kind == STATUS_READ;
        activity->ready_since_ps = 0;
    } else if (!activity->ready_since_ps && !((access.byte | access.unknown) & LCDV_STATUS_BUSY)) {
        activity->ready_since_ps = transfer->to_ps;
    }
}

void lcdv_activity_add(lcdv_activity_log *log, const lcdv_transfer *transfer) {
    lcdv_activity *activity = &log->activity;
    lcdv_access access = transfer->access;
    unsigned kind = 2U * access.rs + access.read;
    unsigned pair = 1U << (KINDS * log->last_kind + kind);
    lcdv_digest_add(&activity->digest, transfer->to_ps, kind << 8 | (access.read ? 0 : access.byte));
    activity->last_transfer_ps = transfer->to_ps;
    activity->wrote_data |= access.rs && !access.read;
    if (access.read && !activity->first_read_ps)
        activity->first_read_ps = transfer->from_ps;
    follow_polls(log, transfer);

    log->transfers++;
    log->writes += !access.read;
    if (!(log->pairs_seen & pair))
        log->sample_end = log->transfers + SAMPLE_TRANSFERS;
    log->pairs_seen |= pair;
    log->last_kind = kind;
    if (log->transfers <= log->sample_end) {
        activity->sample_ps = transfer->to_ps + 1;
        activity->sample_digest = activity->digest;
        activity->sample_writes = log->writes;
    }
}

lcdv_activity lcdv_activity_finish(const lcdv_activity_log *log, int64_t for_ps) {
    lcdv_activity activity = log->activity;
    if (log->transfers <= log->sample_end)
        activity.sample_ps = lcdv_min(activity.sample_ps + SAMPLE_QUIET_PS, for_ps);
    if (!activity.ready_since_ps)
        activity.ready_since_ps = LCDV_NEVER;
    return activity;
}
