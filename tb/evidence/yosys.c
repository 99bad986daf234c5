#include "tb/evidence/yosys.h"

#include "tb/support/files.h"
#include "tb/support/output.h"
#include "tb/support/process.h"

#include <inttypes.h>

bool lcdv_write_spliced(const char *path, const char *text, const char *at, size_t length,
                        const char *replacement, lcdv_error *error) {
    lcdv_output output;
    if (!lcdv_output_open(&output, path, error))
        return false;
    fprintf(output.stream, "%.*s%s%s", (int)(at - text), text, replacement, at + length);
    return lcdv_output_commit(&output, error);
}

void lcdv_yosys_set(lcdv_list *script, const lcdv_parameters *parameters, const char *modules) {
    char settings[LCDV_MOST_PARAMETERS * 64] = "";
    for (size_t i = 0; i < parameters->count; i++)
        LCDV_ADD(settings, " -set %s %" PRId64, parameters->items[i].name, parameters->items[i].value);
    lcdv_list_add(script, "chparam%s %s", settings, modules);
}

void lcdv_yosys_elaborate(lcdv_list *script, const char *core, const lcdv_parameters *parameters) {
    lcdv_list_add(script, "read_verilog -defer rtl/lcdv_%s*.v", core);
    lcdv_yosys_set(script, parameters, lcdv_path_of("lcdv_%s", core).text);
    lcdv_list_add(script, "hierarchy -check -top lcdv_%s; rename -top lcdv_%s; proc", core, core);
}

static bool write_script(const lcdv_list *script, const char *path, lcdv_error *error) {
    lcdv_output output;
    if (!lcdv_output_open(&output, path, error))
        return false;
    for (size_t i = 0; i < script->count; i++)
        fprintf(output.stream, "%s\n", script->items[i]);
    return lcdv_output_commit(&output, error);
}

bool lcdv_yosys_run(lcdv_list *script, const char *folder, lcdv_error *error) {
    lcdv_list command = {0};
    lcdv_list_add_words(&command, "yosys -q -q -l");
    lcdv_list_add(&command, "%s/yosys.log", folder);
    lcdv_list_add(&command, "%s/script.ys", folder);
    bool good =
        write_script(script, command.items[command.count - 1], error) && lcdv_run_program(&command, error);
    lcdv_list_free(&command);
    lcdv_list_free(script);
    return good;
}

bool lcdv_abc_run(const char *aiger, const char *commands, lcdv_error *output) {
    lcdv_list command = {0};
    lcdv_list_add_words(&command, "yosys-abc -s -q");
    lcdv_list_add(&command, "read_aiger %s; %s", aiger, commands);
    bool good = lcdv_run_program(&command, output);
    lcdv_list_free(&command);
    return good;
}
