/* sigrok sessions. Changed bytes of a zip would only fail its checksums, so the zip is made here: its
 * metadata is the input up to a '~', and its samples the rest. An input of odd length is also cut short. */
#include "tb/evidence/fuzz/harness.h"

#include <stdlib.h>
#include <string.h>
#include <zip.h>

enum { ROOM = 1 << 16 };

static void add(zip_t *zip, const char *name, const uint8_t *data, size_t size) {
    if (zip_file_add(zip, name, zip_source_buffer(zip, data, size, 0), 0) < 0)
        abort();
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static uint8_t packed[ROOM];
    const uint8_t *mark = memchr(data, '~', size);
    if (!mark)
        return -1;
    size_t metadata = (size_t)(mark - data), samples = size - metadata - 1;
    zip_source_t *memory = zip_source_buffer_create(NULL, 0, 0, NULL);
    zip_t *zip = zip_open_from_source(memory, ZIP_TRUNCATE, NULL);
    zip_source_keep(memory);
    add(zip, "metadata", data, metadata);
    add(zip, "logic-1-1", mark + 1, samples / 2);
    add(zip, "logic-1-2", mark + 1 + samples / 2, samples - samples / 2);
    if (zip_close(zip) != 0 || zip_source_open(memory) != 0)
        abort();
    size_t length = (size_t)zip_source_read(memory, packed, ROOM);
    zip_source_free(memory);
    lcdv_fuzz_check(lcdv_fuzz_file(packed, size % 2 ? length * data[size - 1] / 256 : length));
    return 0;
}
