// What the shims of both cores share. Compiled at run time, with the code that Verilator makes of a core.
#ifndef LCDV_SHIM_H
#define LCDV_SHIM_H

#include "Vdut.h"
#include "dut.h"

#define LCDV_EXPORT extern "C" __attribute__((visibility("default")))

namespace {

struct Context : VerilatedContext {
    Context() {
        threads(1);
        randReset(1); // registers with no initial value start as ones, so a missing reset shows
    }
};

struct Core {
    Context context;
    Vdut top{&context};
};

void close(void *dut) {
    static_cast<Core *>(dut)->top.final();
    delete static_cast<Core *>(dut);
}

} // namespace

#endif
