#include "tb/trace/gzip.h"

#include "tb/support/memory.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <zlib.h>

enum { GZIP_ONLY = MAX_WBITS + 16 };

struct lcdv_gzip {
    z_stream stream;
    bool between_members, file_ended;
    uint64_t unpacked;
    Bytef packed[LCDV_INPUT_BLOCK];
};

bool lcdv_gzip_begin(lcdv_input *input) {
    if (input->size < 2 || memcmp(input->data, "\x1F\x8B", 2) != 0)
        return false;
    struct lcdv_gzip *gzip = input->gzip = lcdv_allocate(1, sizeof *gzip);
    gzip->stream.next_in = memcpy(gzip->packed, input->data, input->size);
    gzip->stream.avail_in = (uInt)input->size;
    gzip->file_ended = input->at_end;
    if (inflateInit2(&gzip->stream, GZIP_ONLY) != Z_OK)
        lcdv_out_of_memory();
    input->size = 0;
    input->at_end = false;
    return true;
}

static bool refill(struct lcdv_gzip *gzip, int fd, lcdv_error *error) {
    while (!gzip->stream.avail_in && !gzip->file_ended) {
        ssize_t got = read(fd, gzip->packed, sizeof gzip->packed);
        if (got < 0 && errno != EINTR)
            return lcdv_fail(error, "%s", strerror(errno));
        gzip->file_ended = got == 0;
        gzip->stream.next_in = gzip->packed;
        gzip->stream.avail_in = got > 0 ? (uInt)got : 0;
    }
    return true;
}

/* Several members may follow each other, and zeros may pad the last. */
static bool step(lcdv_input *input, z_stream *stream, lcdv_error *error) {
    struct lcdv_gzip *gzip = input->gzip;
    if (gzip->between_members && (!stream->avail_in || !*stream->next_in)) {
        input->at_end = !stream->avail_in;
        stream->next_in += !input->at_end;
        stream->avail_in -= !input->at_end;
        return true;
    }
    int status = inflate(stream, Z_NO_FLUSH);
    gzip->between_members = status == Z_STREAM_END;
    if (gzip->between_members)
        inflateReset(stream);
    input->at_end = input->cut_short = status == Z_BUF_ERROR;
    return status == Z_OK || gzip->between_members || input->cut_short ||
           lcdv_fail(error, "this gzip file is damaged: %s", stream->msg ? stream->msg : zError(status));
}

bool lcdv_gzip_read(lcdv_input *input, char *block, size_t *size, lcdv_error *error) {
    struct lcdv_gzip *gzip = input->gzip;
    z_stream *stream = &gzip->stream;
    stream->next_out = (Bytef *)block;
    stream->avail_out = LCDV_INPUT_BLOCK;
    while (stream->avail_out && !input->at_end)
        if (!refill(gzip, input->fd, error) || !step(input, stream, error))
            return false;
    *size = LCDV_INPUT_BLOCK - stream->avail_out;
    gzip->unpacked += *size;
    return gzip->unpacked <= (uint64_t)LCDV_MOST_GIB << 30 ||
           lcdv_fail(error, "it expands to more than the limit of %d GiB", LCDV_MOST_GIB);
}

void lcdv_gzip_end(lcdv_input *input) {
    if (input->gzip)
        inflateEnd(&input->gzip->stream);
    free(input->gzip);
    input->gzip = NULL;
}
