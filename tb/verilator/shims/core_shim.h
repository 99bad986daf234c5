// What the shims of both cores share. Compiled at run time, with the code that Verilator makes of a core.
#ifndef LCDV_SHIMS_CORE_SHIM_H
#define LCDV_SHIMS_CORE_SHIM_H

#include "Vdut.h"
#include "Vdut___024root.h"
#include "core_dut.h"

#ifndef VM_COVERAGE
#define VM_COVERAGE 0
#endif

#define LCDV_EXPORT  extern "C" __attribute__((visibility("default")))
#define LCDV_FLATTEN __attribute__((flatten, noinline))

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

// The ports of Vdut are references into this. Used directly, they let the compiler follow a clock's edges.
using Root = Vdut___024root;

inline Root &root_of(void *dut) {
    return *static_cast<Core *>(dut)->top.rootp;
}

// What eval() does after its first call, less its bookkeeping for threads, which costs more than a small core
// does. The function is Verilator's own, and comes earlier in this translation unit.
inline void settle(Root &top) {
    Vdut___024root___eval(&top);
}

void save_counts([[maybe_unused]] Core &core) {
#if VM_COVERAGE
    std::string path = std::string{std::getenv("LCDV_COUNTS")} + "/XXXXXX";
    std::fclose(fdopen(mkstemp(path.data()), "w"));
    core.context.coveragep()->write(path.c_str());
#endif
}

void close(void *dut) {
    static_cast<Core *>(dut)->top.final();
    save_counts(*static_cast<Core *>(dut));
    delete static_cast<Core *>(dut);
}

} // namespace

#endif
