/* Finds modules: the built-in ones, and files. */
#include "model/data/builtin.h"
#include "model/data/module.h"

#include <string.h>
#include <strings.h>
#include <unistd.h>

#define MAIN_FOLDER  "model/modules/"
#define OTHER_FOLDER "model/modules/other/"

static size_t count_files(const char *folder) {
    size_t count = 0;
    for (const lcdv_builtin *file = NULL; (file = lcdv_builtin_next(folder, file));)
        count++;
    return count;
}

size_t lcdv_module_count(bool with_others) {
    return count_files(MAIN_FOLDER) + (with_others ? count_files(OTHER_FOLDER) : 0);
}

bool lcdv_module_builtin(lcdv_module *module, size_t index, lcdv_error *error) {
    size_t main_count = count_files(MAIN_FOLDER);
    const char *folder = index < main_count ? MAIN_FOLDER : OTHER_FOLDER;
    const lcdv_builtin *file = lcdv_builtin_next(folder, NULL);
    for (size_t skip = index < main_count ? index : index - main_count; file && skip > 0; skip--)
        file = lcdv_builtin_next(folder, file);
    if (!file)
        return lcdv_fail(error, "there is no built-in module number %zu", index);
    lcdv_lines lines;
    if (!lcdv_builtin_open(file, &lines, error) || !lcdv_module_read(module, &lines, error))
        return false;
    LCDV_SET(module->source, "%s", module->name);
    return true;
}

bool lcdv_module_find(lcdv_module *module, const char *name, lcdv_error *error) {
    char names[1024] = "";
    size_t count = strchr(name, '/') ? 0 : lcdv_module_count(true);
    for (size_t i = 0; i < count; i++) {
        if (!lcdv_module_builtin(module, i, error))
            return false;
        if (strcasecmp(name, module->name) == 0 || (*name && strcasecmp(name, module->part) == 0))
            return true;
        LCDV_ADD(names, "%s%s", i ? ", " : "", module->name);
    }
    if (count > 0 && access(name, F_OK) != 0)
        return lcdv_fail(error, "'%.200s' is neither a module nor a file; the modules are %s", name, names);
    lcdv_lines lines;
    return lcdv_lines_open(&lines, name, error) && lcdv_module_read(module, &lines, error);
}
