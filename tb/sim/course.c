#include "tb/sim/course.h"

#include "tb/support/random.h"

enum { STATUS_READ = 1, KINDS = 4 };

/* How far the sample goes on after the last new thing: in transfers, and into the quiet after them. */
enum { SAMPLE_TRANSFERS = 20000 };
#define SAMPLE_QUIET_PS (5 * LCDV_MS)

static void follow_polls(lcdv_course_log *log, const lcdv_transfer *transfer) {
    lcdv_course *course = &log->course;
    lcdv_access access = transfer->access;
    if (!lcdv_is_status_read(access)) {
        course->went_on |= log->last_kind == STATUS_READ;
        course->ready_since_ps = 0;
    } else if (!course->ready_since_ps && !((access.byte | access.unknown) & LCDV_STATUS_BUSY)) {
        course->ready_since_ps = transfer->to_ps;
    }
}

void lcdv_course_add(lcdv_course_log *log, const lcdv_transfer *transfer) {
    lcdv_course *course = &log->course;
    lcdv_access access = transfer->access;
    unsigned kind = 2U * access.rs + access.read;
    unsigned pair = 1U << (KINDS * log->last_kind + kind);
    uint64_t state = course->digest ^ (uint64_t)transfer->to_ps;
    state = lcdv_random(&state) ^ (kind << 8 | (access.read ? 0 : access.byte));
    course->digest = lcdv_random(&state);
    course->last_transfer_ps = transfer->to_ps;
    course->wrote_data |= access.rs && !access.read;
    if (access.read && !course->first_read_ps)
        course->first_read_ps = transfer->from_ps;
    follow_polls(log, transfer);

    log->transfers++;
    log->writes += !access.read;
    if (!(log->pairs_seen & pair))
        log->sample_end = log->transfers + SAMPLE_TRANSFERS;
    log->pairs_seen |= pair;
    log->last_kind = kind;
    if (log->transfers <= log->sample_end) {
        course->sample_ps = transfer->to_ps + 1;
        course->sample_digest = course->digest;
        course->sample_writes = log->writes;
    }
}

lcdv_course lcdv_course_finish(const lcdv_course_log *log, int64_t for_ps) {
    lcdv_course course = log->course;
    if (log->transfers <= log->sample_end)
        course.sample_ps = lcdv_min(course.sample_ps + SAMPLE_QUIET_PS, for_ps);
    if (!course.ready_since_ps)
        course.ready_since_ps = LCDV_NEVER;
    return course;
}
