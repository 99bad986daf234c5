#include "tb/trace/zip_mend.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* A member's own header, and the part of it that its directory entry repeats. */
enum { HEADER_SIZE = 30, REPEATED_AT = 4, REPEATED_SIZE = 24 };
enum { FLAGS_AT = 6, PACKED_SIZE_AT = 18, NAME_SIZE_AT = 26, EXTRA_SIZE_AT = 28, SIZES_FOLLOW = 8 };

static uint32_t get(const uint8_t *bytes, int count) {
    uint32_t value = 0;
    while (count--)
        value = value << 8 | bytes[count];
    return value;
}

static void put(FILE *out, uint64_t value, int count) {
    for (; count--; value >>= 8)
        fputc((int)(value & 0xFF), out);
}

/* Returns where the next member begins, or 0 if none begins at `at`. */
static off_t add_entry(int fd, off_t at, off_t size, FILE *directory) {
    uint8_t header[HEADER_SIZE + UINT8_MAX];
    ssize_t got = pread(fd, header, sizeof header, at);
    if (got < HEADER_SIZE || memcmp(header, "PK\3\4", 4) != 0 || header[FLAGS_AT] & SIZES_FOLLOW)
        return 0;
    uint32_t name_size = get(header + NAME_SIZE_AT, 2), packed = get(header + PACKED_SIZE_AT, 4);
    off_t data = at + HEADER_SIZE + name_size + get(header + EXTRA_SIZE_AT, 2);
    if (HEADER_SIZE + name_size > got || data >= size)
        return 0;
    for (int i = 0; i < 4 && data + packed > size; i++)
        header[PACKED_SIZE_AT + i] = (uint8_t)((size - data) >> 8 * i);
    fputs("PK\1\2", directory);
    put(directory, 0, 2);
    fwrite(header + REPEATED_AT, 1, REPEATED_SIZE, directory);
    put(directory, 0, 12);
    put(directory, (uint64_t)at, 4);
    fwrite(header + HEADER_SIZE, 1, name_size, directory);
    return data + packed;
}

bool lcdv_zip_mend(int fd) {
    off_t size = lseek(fd, 0, SEEK_END);
    char *text = NULL;
    size_t length = 0;
    uint64_t count = 0;
    FILE *directory = size < UINT32_MAX ? open_memstream(&text, &length) : NULL;
    if (!directory)
        return false;
    for (off_t at = 0; count < UINT16_MAX && (at = add_entry(fd, at, size, directory));)
        count++;
    uint64_t entries_size = (uint64_t)ftell(directory);
    fputs("PK\5\6", directory);
    put(directory, 0, 4);
    put(directory, count << 16 | count, 4);
    put(directory, entries_size, 4);
    put(directory, (uint64_t)size, 4);
    put(directory, 0, 2);
    bool mended = fclose(directory) == 0 && count && write(fd, text, length) == (ssize_t)length;
    free(text);
    return mended;
}
