/* Finds modules: the built-in ones, and files. */
#include "model/data/builtin.h"
#include "model/data/part_number.h"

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

/* Chips that people ask for, and that have no file. */
static bool refuse_other_chip(const char *name, lcdv_error *error) {
    static const char LATER[] = "has further instruction tables, which are not modelled yet";
    static const char NO_FIGURES[] = "has no figures here; a module file can give them";
    static const char *const CHIPS[][2] = {
        {"ST7032", LATER},        {"ST7036", LATER},      {"WS0010", LATER},      {"US2066", LATER},
        {"AIP31066", NO_FIGURES}, {"NT3881", NO_FIGURES}, {"RS0010", NO_FIGURES}, {"SSD1311", NO_FIGURES}};
    for (size_t i = 0; i < LCDV_COUNT(CHIPS); i++)
        if (strncasecmp(name, CHIPS[i][0], strlen(CHIPS[i][0])) == 0 && !strchr(name, '.'))
            return lcdv_fail(error, "the %s is not supported: it %s", CHIPS[i][0], CHIPS[i][1]);
    return true;
}

bool lcdv_module_find(lcdv_module *module, const char *name, lcdv_error *error) {
    char names[1024] = "";
    size_t count = strchr(name, '/') ? 0 : lcdv_module_count(true);
    bool is_file = !count || access(name, F_OK) == 0;
    for (size_t i = 0; i < count; i++) {
        if (!lcdv_module_builtin(module, i, error))
            return false;
        if (strcasecmp(name, module->name) == 0 || (*name && strcasecmp(name, module->part) == 0))
            return true;
        if (!is_file && lcdv_is_variant_of(module, name))
            return lcdv_module_set_variant(module, name, error);
        LCDV_ADD(names, "%s%s", i ? ", " : "", module->name);
    }
    if (!is_file)
        return refuse_other_chip(name, error) &&
               lcdv_fail(error, "'%.200s' is neither a module nor a file; the modules are %s", name, names);
    lcdv_lines lines;
    return lcdv_lines_open(&lines, name, error) && lcdv_module_read(module, &lines, error);
}

bool lcdv_module_find_supply(lcdv_module *module, int64_t supply_mv, lcdv_error *error) {
    lcdv_module other;
    lcdv_error unused;
    lcdv_words name = lcdv_phrase("%s-3V", module->source);
    if (lcdv_module_set_supply(module, supply_mv, error))
        return true;
    if (!lcdv_builtin_find(OTHER_FOLDER, name.text) || !lcdv_module_find(&other, name.text, &unused) ||
        !lcdv_module_set_supply(&other, supply_mv, &unused))
        return false;
    *module = other;
    return true;
}
