#include "tb/verilator/elaborate.h"

#include "tb/support/output.h"
#include "tb/support/process.h"

#include <stdlib.h>
#include <string.h>

/* Lint is not this command's job, and its warnings would bury an error. Only newer versions check assertions
 * unasked. */
void lcdv_elaboration_options(const lcdv_elaboration *design, lcdv_list *options) {
    lcdv_list_add_words(options, "--timescale 1ns/1ps --timescale-override /1ps --timing --assert "
                                 "--unroll-count 1024 -Wno-fatal -Wno-lint -Wno-style");
    lcdv_list_add_words(options, design->tools->tolerance);
    if (design->is_verilog_2005)
        lcdv_list_add_words(options, "--default-language 1364-2005");
}

static bool add_paths(lcdv_elaboration *design, lcdv_list *words, const char *option, const lcdv_list *paths,
                      lcdv_error *error) {
    for (size_t i = 0; i < paths->count; i++) {
        char plain[PATH_MAX];
        if (!lcdv_workspace_admit(&design->workspace, paths->items[i], plain, error))
            return false;
        lcdv_list_add_words(words, option);
        lcdv_list_add(words, "%s", plain);
    }
    return true;
}

static void add_once(lcdv_list *list, const char *text, size_t length) {
    for (size_t i = 0; i < list->count; i++)
        if (strlen(list->items[i]) == length && memcmp(list->items[i], text, length) == 0)
            return;
    lcdv_list_add(list, "%.*s", (int)length, text);
}

/* The defines, and where to look: in the folders given, and then beside each file. */
static bool add_context(lcdv_elaboration *design, const lcdv_sources *sources, lcdv_list *words,
                        lcdv_error *error) {
    lcdv_list folders = {0};
    lcdv_list_add_all(&folders, &sources->folders);
    for (size_t i = 0; i < sources->files.count; i++) {
        const char *path = sources->files.items[i];
        const char *slash = strrchr(path, '/');
        if (slash && slash > path)
            add_once(&folders, path, (size_t)(slash - path));
    }
    for (size_t i = 0; i < sources->defines.count; i++)
        lcdv_list_add(words, "-D%s", sources->defines.items[i]);
    for (size_t i = 0; i < sources->extensions.count; i++)
        lcdv_list_add(words, "+libext+%s", sources->extensions.items[i]);
    bool good = add_paths(design, words, "-y", &folders, error);
    lcdv_list_free(&folders);
    return good;
}

/* `mode` is constant text. Standard output goes to the workspace's file "out". */
static bool run_verilator(const lcdv_elaboration *design, const char *mode, const lcdv_list *words,
                          lcdv_error *error) {
    char out[PATH_MAX];
    lcdv_list command = {0};
    lcdv_list_add(&command, "%s", design->tools->verilator);
    LCDV_SET(out, "%s/out", design->workspace.folder);
    lcdv_elaboration_options(design, &command);
    lcdv_list_add_words(&command, mode);
    lcdv_list_add_words(&command, "--prefix tree --no-skip-identical --Mdir");
    lcdv_list_add(&command, "%s", design->workspace.folder);
    lcdv_list_add_all(&command, words);
    bool good = lcdv_run_program_into(&command, out, error);
    lcdv_list_free(&command);
    if (!good) {
        char *message = lcdv_workspace_restore(&design->workspace, error->text, false);
        lcdv_error_set(error, "%s", message);
        free(message);
    }
    return good;
}

static bool read_tree(lcdv_elaboration *design, lcdv_error *error) {
    bool is_json = design->tools->writes_json;
    char *text = lcdv_workspace_read(&design->workspace, is_json ? "tree.tree.json" : "tree.xml", error);
    char *files =
        text && is_json ? lcdv_workspace_read(&design->workspace, "tree.tree.meta.json", error) : NULL;
    if (!text || (is_json && !files)) {
        free(text);
        return false;
    }
    lcdv_tree_free(&design->tree);
    design->tree = is_json ? lcdv_tree_from_json(text, files) : lcdv_tree_from_xml(text);
    /* Verilator sorts modules from the top down, and makes up some of its own, which have no line. */
    design->top = lcdv_node_find(design->tree.nodes, LCDV_NODE_MODULE, NULL);
    return (design->top && design->top->line) || lcdv_fail(error, "the files hold no module");
}

static bool make_tree(lcdv_elaboration *design, const lcdv_sources *sources, const char *top,
                      const lcdv_list *inputs, lcdv_error *error) {
    lcdv_list words = {0};
    lcdv_list_add_all(&words, inputs);
    if (*top) {
        lcdv_list_add(&words, "--top-module");
        lcdv_list_add(&words, "%s", top);
    }
    for (size_t i = 0; i < sources->parameters.count; i++)
        lcdv_list_add(&words, "-G%s", sources->parameters.items[i]);
    lcdv_list_add(&words, "-Werror-MULTITOP");
    bool good =
        run_verilator(design, design->tools->writes_json ? "--json-only" : "--xml-only", &words, error);
    lcdv_list_free(&words);
    return good && read_tree(design, error);
}

/* Verilator reads every file as SystemVerilog, in which `bit`, `byte` and `do` are no longer names. */
static bool make_first_tree(lcdv_elaboration *design, const lcdv_sources *sources, const lcdv_list *inputs,
                            lcdv_error *error) {
    lcdv_error second;
    if (make_tree(design, sources, sources->top, inputs, error))
        return true;
    design->is_verilog_2005 = true;
    if (make_tree(design, sources, sources->top, inputs, &second))
        return true;
    if (strstr(error->text, "syntax error") && !strstr(second.text, "syntax error"))
        *error = second;
    if (strstr(error->text, "MULTITOP"))
        LCDV_ADD(error->text, "\nSay which is meant with --top NAME.");
    return false;
}

static void list_files_read(lcdv_elaboration *design) {
    for (const lcdv_node *node = design->tree.nodes; node < design->tree.nodes + design->tree.count; node++) {
        if (node->kind != LCDV_NODE_FILE || *node->name == '<') /* "<built-in>" */
            continue;
        char *path = lcdv_workspace_restore(&design->workspace, node->name, false);
        add_once(&design->files_read, path, strlen(path));
        free(path);
    }
}

static const char *file_of(const lcdv_tree *tree, const lcdv_node *module) {
    for (const lcdv_node *node = tree->nodes; node < tree->nodes + tree->count; node++)
        if (node->kind == LCDV_NODE_FILE && strcmp(node->id, module->file_id) == 0)
            return node->name;
    return "";
}

/* Adds the files in which Verilator found modules by itself. A module may also stand in an include, and then
 * comes twice; the second is ignored. */
static void add_library_files(const lcdv_elaboration *design, lcdv_list *files) {
    for (const lcdv_node *module = design->top; module; module = module->next) {
        const char *path = file_of(&design->tree, module);
        const char *leaf = strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
        if (*module->source_name && lcdv_is_word(leaf, module->source_name))
            add_once(files, path, strlen(path));
    }
}

static bool flatten(lcdv_elaboration *design, const lcdv_list *context, const lcdv_list *files,
                    lcdv_error *error) {
    lcdv_list words = {0};
    lcdv_list_add_all(&words, context);
    lcdv_list_add_all(&words, files);
    bool good = run_verilator(design, "-E", &words, error);
    lcdv_list_free(&words);
    char *text = good ? lcdv_workspace_read(&design->workspace, "out", error) : NULL;
    if (!text)
        return false;
    design->flat = lcdv_flat_of(lcdv_workspace_restore(&design->workspace, text, true));
    free(text);
    return true;
}

/* Without `line directives, the places in a tree are places in the text. */
static bool write_unlabelled(const lcdv_flat *flat, const char *path, lcdv_error *error) {
    lcdv_output output;
    if (!lcdv_output_open(&output, path, error))
        return false;
    for (size_t i = 0; i < flat->line_count; i++) {
        const char *line = flat->text + flat->line_starts[i];
        fprintf(output.stream, "%.*s\n", lcdv_is_word(line, "`line") ? 0 : (int)strcspn(line, "\n"), line);
    }
    return lcdv_output_commit(&output, error);
}

static bool make_flat_tree(lcdv_elaboration *design, const lcdv_sources *sources, lcdv_error *error) {
    char top[sizeof sources->top];
    lcdv_list path = {0};
    LCDV_SET(top, "%s", design->top->source_name);
    lcdv_list_add(&path, "%s/unlabelled.sv", design->workspace.folder);
    bool good = write_unlabelled(&design->flat, path.items[0], error) &&
                make_tree(design, sources, top, &path, error);
    lcdv_list_free(&path);
    return good;
}

bool lcdv_elaborate(lcdv_elaboration *design, const lcdv_sources *sources, lcdv_error *error) {
    lcdv_list context = {0}, files = {0}, libraries = {0}, inputs = {0};
    *design = (lcdv_elaboration){.tools = lcdv_toolchain_get(error)};
    bool good = design->tools && lcdv_workspace_open(&design->workspace, error) &&
                add_context(design, sources, &context, error) &&
                add_paths(design, &files, "", &sources->files, error) &&
                add_paths(design, &libraries, "-v", &sources->libraries, error);
    lcdv_list_add_all(&inputs, &context);
    lcdv_list_add_all(&inputs, &files);
    lcdv_list_add_all(&inputs, &libraries);
    good = good && make_first_tree(design, sources, &inputs, error);
    if (good) {
        list_files_read(design);
        for (size_t i = 1; i < libraries.count; i += 2)
            lcdv_list_add(&files, "%s", libraries.items[i]);
        add_library_files(design, &files);
        good = flatten(design, &context, &files, error) && make_flat_tree(design, sources, error);
    }
    lcdv_list *lists[] = {&context, &files, &libraries, &inputs};
    for (size_t i = 0; i < LCDV_COUNT(lists); i++)
        lcdv_list_free(lists[i]);
    return good;
}

void lcdv_elaboration_free(lcdv_elaboration *design) {
    lcdv_workspace_close(&design->workspace);
    lcdv_flat_free(&design->flat);
    lcdv_tree_free(&design->tree);
    lcdv_list_free(&design->files_read);
}
