#include "tb/lockstep/cores.h"

#include "tb/lockstep/systemc/designs.h"

#include <inttypes.h>
#include <string.h>

bool lcdv_master_parameters(const lcdv_module *module, const lcdv_config *config, lcdv_parameters *parameters,
                            lcdv_error *error) {
    lcdv_module other;
    if (*config->master_for && !lcdv_module_find(&other, config->master_for, error))
        return false;
    *parameters = (lcdv_parameters){0};
    lcdv_parameters_set(parameters, "CLK_HZ", config->clock_hz);
    lcdv_parameters_set(parameters, "BUS_WIDTH", config->bus_bits);
    lcdv_parameters_set(parameters, "BUSY_POLL", config->pace == LCDV_PACE_BUSY);
    lcdv_parameters_for_master(parameters, *config->master_for ? &other : module);
    for (size_t i = 0; i < config->parameters.count; i++)
        lcdv_parameters_set(parameters, config->parameters.items[i].name, config->parameters.items[i].value);
    return true;
}

static const lcdv_runtime COUNTING_RUNTIME = {
    .sources = "verilated.cpp verilated_threads.cpp verilated_dpi.cpp verilated_cov.cpp",
    .headers = "verilated.h verilated_syms.h verilated_dpi.h verilated_cov.h",
    .flags = "-DVM_COVERAGE=1",
    .libraries = "",
};

static void plain_core(lcdv_design *design, const lcdv_config *config, const char *data) {
    bool counts = strcmp(design->kind, "master") == 0 ? config->counts_master : config->counts_controller;
    design->runtime = counts ? &COUNTING_RUNTIME : &LCDV_PLAIN_RUNTIME;
    lcdv_list_add_words(&design->options, counts ? "--cc --coverage-line --coverage-toggle" : "--cc");
    lcdv_list_add(&design->shim, "%s/tb/verilator/shims/%s_shim.cpp", data, design->kind);
    lcdv_list_add(&design->shim, "%s/tb/verilator/shims/core_shim.h", data);
    lcdv_list_add(&design->shim, "%s/tb/verilator/shims/core_dut.h", data);
}

/* `kind` is "master" or "controller", as in the names of the files. */
static bool describe(const char *kind, const lcdv_config *config, const lcdv_parameters *parameters,
                     lcdv_design *design, lcdv_error *error) {
    char data[PATH_MAX];
    char folder[PATH_MAX];
    char pattern[32];
    design->kind = kind;
    if (!lcdv_data_folder(data, error))
        return false;
    LCDV_SET(folder, *config->rtl ? "%s" : "%s/rtl", *config->rtl ? config->rtl : data);
    LCDV_SET(pattern, "lcdv_%s*.v", kind);
    /* Lint is `make lint`'s job; here it would stand between an edit and its test. */
    lcdv_list_add_words(&design->options, "-Wno-fatal -Wno-lint -Wno-style --x-initial unique --top-module");
    lcdv_list_add(&design->options, "lcdv_%s", kind);
    for (size_t i = 0; i < parameters->count; i++)
        lcdv_list_add(&design->options, "-G%s=%" PRId64, parameters->items[i].name,
                      parameters->items[i].value);
    if (strcmp(kind, "controller") == 0)
        lcdv_list_add(&design->sources, "%s/tb/verilator/shims/controller.vlt", data);
    if (config->engine == LCDV_ENGINE_SYSTEMC)
        lcdv_systemc_core(design, data);
    else
        plain_core(design, config, data);
    return lcdv_list_add_files(&design->sources, folder, pattern) ||
           lcdv_fail(error, "%s has no %s", folder, pattern);
}

bool lcdv_master_design(const lcdv_module *module, const lcdv_config *config, lcdv_design *design,
                        lcdv_error *error) {
    lcdv_parameters parameters;
    *design = (lcdv_design){0};
    return lcdv_master_parameters(module, config, &parameters, error) &&
           describe("master", config, &parameters, design, error);
}

bool lcdv_controller_design(const lcdv_module *module, const lcdv_config *config, lcdv_design *design,
                            lcdv_error *error) {
    lcdv_parameters parameters = {0};
    *design = (lcdv_design){0};
    lcdv_parameters_for_controller(&parameters, module);
    return describe("controller", config, &parameters, design, error);
}
