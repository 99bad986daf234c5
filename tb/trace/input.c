#include "tb/trace/input.h"

#include "tb/support/files.h"
#include "tb/support/memory.h"
#include "tb/trace/gzip.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* Turns a block of UTF-16 into UTF-8, in place, and returns its new size. */
static size_t decode(lcdv_input *input, char *block, size_t size) {
    char text[2 * LCDV_INPUT_BLOCK];
    size_t length = 0;
    if (input->decoder.encoding == LCDV_UTF8)
        return size;
    for (size_t i = 0; i < size; i++)
        length += lcdv_decode(&input->decoder, (uint8_t)block[i], text + length);
    memcpy(block, text, length);
    return length;
}

static bool read_plain(lcdv_input *input, char *block, size_t *size, lcdv_error *error) {
    while (*size < LCDV_INPUT_BLOCK && !input->at_end) {
        ssize_t got = read(input->fd, block + *size, LCDV_INPUT_BLOCK - *size);
        if (got < 0 && errno != EINTR)
            return lcdv_fail(error, "%s", strerror(errno));
        input->at_end = got == 0;
        *size += got > 0 ? (size_t)got : 0;
    }
    return true;
}

static bool read_block(lcdv_input *input, lcdv_error *error) {
    char *block = input->data + input->size;
    size_t size = 0;
    if (!(input->gzip ? lcdv_gzip_read(input, block, &size, error) : read_plain(input, block, &size, error)))
        return false;
    size = decode(input, block, size);
    input->has_zeros = input->has_zeros || memchr(block, '\0', size);
    input->size += size;
    return true;
}

static void drop(lcdv_input *input, size_t count) {
    input->size -= count;
    memmove(input->data, input->data + count, input->size);
}

bool lcdv_input_open(lcdv_input *input, int fd, lcdv_error *error) {
    char *buffer = lcdv_allocate(LCDV_INPUT_LEAD + LCDV_INPUT_ROOM, 1);
    *input = (lcdv_input){.fd = fd, .data = buffer + LCDV_INPUT_LEAD};
    if (!read_block(input, error))
        return false;
    const char *data = input->data;
    if (lcdv_gzip_begin(input) && !read_block(input, error))
        return false;
    if (input->size >= 2)
        input->decoder.encoding = lcdv_encoding_of((const uint8_t *)data);
    input->size = decode(input, input->data, input->size);
    input->has_zeros = memchr(data, '\0', input->size) != NULL;
    while (input->size >= 3 && memcmp(data, "\xEF\xBB\xBF", 3) == 0)
        drop(input, 3);
    return true;
}

bool lcdv_input_more(lcdv_input *input, size_t used, lcdv_error *error) {
    drop(input, used);
    if (input->size > LCDV_LONGEST_LINE)
        return lcdv_fail(error, "a line is longer than the limit of %d MiB", LCDV_LONGEST_LINE >> 20);
    return read_block(input, error);
}

static bool copy_rest(lcdv_input *input, int to, lcdv_error *error) {
    for (;;) {
        errno = ENOSPC; /* what a short write means */
        if (write(to, input->data, input->size) != (ssize_t)input->size)
            return lcdv_fail(error, "cannot write a temporary copy: %s", strerror(errno));
        if (input->at_end)
            return true;
        if (!lcdv_input_more(input, input->size, error))
            return false;
    }
}

bool lcdv_input_as_file(lcdv_input *input, bool always, lcdv_error *error) {
    struct stat status;
    if (!input->gzip && fstat(input->fd, &status) == 0 && S_ISREG(status.st_mode)) {
        lseek(input->fd, 0, SEEK_SET);
        input->size = 0;
        input->at_end = false;
        if (!always)
            return true;
    }
    int copy = lcdv_temporary_file(error);
    if (copy < 0)
        return false;
    bool copied = copy_rest(input, copy, error);
    lcdv_gzip_end(input);
    close(input->fd);
    input->fd = copy;
    return copied;
}

void lcdv_input_close(lcdv_input *input) {
    if (!input->data)
        return;
    lcdv_gzip_end(input);
    close(input->fd);
    free(input->data - LCDV_INPUT_LEAD);
    input->data = NULL;
}
