#include "tb/evidence/fuzz/harness.h"

#include "tb/trace/check.h"

#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

const lcdv_module *lcdv_fuzz_module(void) {
    static lcdv_module module;
    lcdv_error error;
    if (!*module.name && !lcdv_module_find(&module, "FM0802D", &error))
        abort();
    return &module;
}

int lcdv_fuzz_file(const void *data, size_t size) {
    int fd = memfd_create("fuzz", 0);
    if (fd < 0 || pwrite(fd, data, size, 0) != (ssize_t)size)
        abort();
    return fd;
}

void lcdv_fuzz_check(int fd) {
    static FILE *nowhere;
    static lcdv_run run;
    static lcdv_report report;
    nowhere = nowhere ? nowhere : fopen("/dev/null", "w");
    report = (lcdv_report){.command = "check", .runs = &run};
    lcdv_check check = {.path = "input",
                        .conditions.fosc_hz = LCDV_FOSC_HZ,
                        .modules = lcdv_fuzz_module(),
                        .count = 1,
                        .transfers = nowhere};
    lcdv_error error = {""};
    if (!lcdv_check_run_open(&check, fd, &report, &error)) {
        if (!*error.text)
            abort();
        return;
    }
    if (!run.result.writes)
        abort(); /* a trace with no traffic must be refused */
    lcdv_write_text(nowhere, &report);
    lcdv_write_json(nowhere, &report);
    lcdv_write_junit(nowhere, &report);
    lcdv_write_html(nowhere, &report);
}
