/* Turns Verilog and a C++ shim into a shared library, once for each content, and loads it. */
#ifndef LCDV_VERILATOR_VERILATE_H
#define LCDV_VERILATOR_VERILATE_H

#include "tb/support/cache.h"

/* Verilator's runtime, in one variant. Each is compiled once and shared by the designs that name it. */
typedef struct lcdv_runtime {
    const char *sources; /* in Verilator's include folder, with spaces between */
    const char *headers; /* to precompile, with spaces between */
    const char *flags;   /* for the compiler, for the runtime and its designs alike */
    const char *libraries;
    const struct lcdv_runtime *base; /* a variant whose library serves this one too; may be NULL */
    const char *package;             /* the Debian package that its headers need besides; may be NULL */
} lcdv_runtime;

static inline const lcdv_runtime *lcdv_runtime_base(const lcdv_runtime *runtime) {
    return runtime->base ? runtime->base : runtime;
}

extern const lcdv_runtime LCDV_PLAIN_RUNTIME;

typedef struct lcdv_design {
    const char *kind;
    const lcdv_runtime *runtime;
    lcdv_list options;   /* for Verilator; the model's class is Vdut */
    lcdv_list sources;   /* Verilog and .vlt files; with none, the shim is compiled alone */
    lcdv_list shim;      /* the C++ file, then the headers of ours that it includes */
    const char *prelude; /* one of those, to come before the code that Verilator makes; may be NULL */
} lcdv_design;

/* Starts a command that runs Verilator. */
bool lcdv_verilator_command(lcdv_list *command, lcdv_error *error);

/* Compiles a runtime's two halves, which may be done side by side; lcdv_design_build does it otherwise. */
bool lcdv_runtime_library(const lcdv_runtime *runtime, char folder[PATH_MAX], lcdv_error *error);
bool lcdv_runtime_header(const lcdv_runtime *runtime, char folder[PATH_MAX], lcdv_error *error);

/* Gives the path of the design's library. A build error holds the tool's own message. */
bool lcdv_design_build(const lcdv_design *design, char library[PATH_MAX], lcdv_error *error);

/* Builds it, and returns the address of its "lcdv_dut"; or NULL. The library stays loaded. */
const void *lcdv_design_load(const lcdv_design *design, lcdv_error *error);

void lcdv_design_free(lcdv_design *design);

#endif
