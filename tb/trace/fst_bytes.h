/* The pieces of an FST file: fetched, unpacked within limits, and taken apart without trusting them. */
#ifndef LCDV_TRACE_FST_BYTES_H
#define LCDV_TRACE_FST_BYTES_H

#include "model/error.h"

#include <stdint.h>

typedef enum lcdv_packing { LCDV_ZLIB, LCDV_LZ4, LCDV_FASTLZ } lcdv_packing; /* zlib's may be gzip */

/* A fault sticks: from then on every piece is empty and every number 0, so a reader need only ask now and
 * then. */
typedef struct lcdv_fst_file {
    int fd;
    uint64_t size;
    uint64_t work_left, held; /* bytes that may yet be fetched or unpacked; and those in memory */
    enum { LCDV_FST_SOUND, LCDV_FST_DAMAGED, LCDV_FST_TOO_LARGE } fault;
} lcdv_fst_file;

typedef struct lcdv_fst_bytes {
    lcdv_fst_file *file;
    uint8_t *start;
    const uint8_t *at, *end;
} lcdv_fst_bytes;

/* Takes a plain file. If the whole is packed, `*fd` is replaced by an unpacked copy with no name. */
bool lcdv_fst_open(lcdv_fst_file *file, int *fd, lcdv_error *error);

/* Makes it a fault if `holds` is false. Returns whether the file is still sound. */
bool lcdv_fst_require(lcdv_fst_file *file, bool holds);

/* Whether there was no fault. */
bool lcdv_fst_sound(const lcdv_fst_file *file, lcdv_error *error);

/* Each piece must be freed, or else unpacked, which takes what is left of it and frees it. */
lcdv_fst_bytes lcdv_fst_fetch(lcdv_fst_file *file, uint64_t offset, uint64_t size);
lcdv_fst_bytes lcdv_fst_unpack(lcdv_fst_bytes packed, lcdv_packing packing, uint64_t size);
void lcdv_fst_free(lcdv_fst_bytes *bytes);

/* As lcdv_fst_unpack with zlib, where a piece that has the size already was stored as it is. */
lcdv_fst_bytes lcdv_fst_unpack_if_packed(lcdv_fst_bytes stored, uint64_t size);

/* Straight from the file. The second moves `*offset` past the varint. */
uint64_t lcdv_fst_number_at(lcdv_fst_file *file, uint64_t offset);
uint64_t lcdv_fst_varint_at(lcdv_fst_file *file, uint64_t *offset);
uint8_t lcdv_fst_byte_at(lcdv_fst_file *file, uint64_t offset);

/* Each takes the next thing from a piece. The first gives NULL if there are too few bytes. */
const uint8_t *lcdv_fst_take(lcdv_fst_bytes *bytes, uint64_t size);
uint64_t lcdv_fst_number(lcdv_fst_bytes *bytes);
uint64_t lcdv_fst_varint(lcdv_fst_bytes *bytes);
const char *lcdv_fst_text(lcdv_fst_bytes *bytes);

static inline bool lcdv_fst_more(const lcdv_fst_bytes *bytes) {
    return bytes->at < bytes->end && !bytes->file->fault;
}

static inline uint8_t lcdv_fst_byte(lcdv_fst_bytes *bytes) {
    if (bytes->at < bytes->end)
        return *bytes->at++;
    lcdv_fst_require(bytes->file, false);
    return 0;
}

#endif
