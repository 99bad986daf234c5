#include "tb/lockstep/systemc/designs.h"

/* Verilator's library is the same with SystemC as without. The time goes in the kernel, not in the cores, so
 * optimising them further would only slow the build. */
static const lcdv_runtime RUNTIME = {
    .sources = "",
    .headers = "systemc.h verilated_sc.h verilated.h verilated_syms.h verilated_dpi.h",
    .flags = "-O1",
    .libraries = "-lsystemc",
    .base = &LCDV_PLAIN_RUNTIME,
    .package = "libsystemc-dev",
};

void lcdv_systemc_core(lcdv_design *design, const char *data) {
    design->runtime = &RUNTIME;
    lcdv_list_add_words(&design->options, "--sc --pins-uint8 --timescale-override 1ps/1ps");
    lcdv_list_add(&design->shim, "%s/tb/lockstep/systemc/%s_shim.cpp", data, design->kind);
    lcdv_list_add(&design->shim, "%s/tb/lockstep/systemc/ports.h", data);
}

bool lcdv_systemc_kernel(lcdv_design *design, lcdv_error *error) {
    static const char *const FILES[] = {"kernel.cpp",   "kernel.h", "master_end.h",
                                        "module_end.h", "ports.h",  "../../verilator/shims/core_dut.h"};
    char data[PATH_MAX];
    *design = (lcdv_design){.kind = "kernel", .runtime = &RUNTIME};
    if (!lcdv_data_folder(data, error))
        return false;
    for (size_t i = 0; i < LCDV_COUNT(FILES); i++)
        lcdv_list_add(&design->shim, "%s/tb/lockstep/systemc/%s", data, FILES[i]);
    return true;
}
