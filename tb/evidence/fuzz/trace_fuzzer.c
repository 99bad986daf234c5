/* Any bytes as a trace: the VCD, FST and CSV readers, the pin finder, the checker and the reports. */
#include "tb/evidence/fuzz/harness.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    lcdv_fuzz_check(lcdv_fuzz_file(data, size));
    return 0;
}
