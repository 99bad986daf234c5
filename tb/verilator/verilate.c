#include "tb/verilator/verilate.h"

#include "tb/support/files.h"
#include "tb/support/output.h"
#include "tb/support/process.h"

#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define COMPILE       "g++ -std=gnu++17 -O2 -fPIC -w -pipe -faligned-new -fno-plt"
#define DESIGN_FLAGS  "-fvisibility=hidden"
#define RUNTIME_FLAGS "-O1"
#define VERILATE      "--prefix Vdut -O3"

const lcdv_runtime LCDV_PLAIN_RUNTIME = {
    .sources = "verilated.cpp verilated_threads.cpp verilated_dpi.cpp verilated_timing.cpp",
    .headers = "verilated.h verilated_syms.h verilated_dpi.h verilated_timing.h",
    .flags = "-fcoroutines",
    .libraries = "",
};

/* A new version of a tool is a new file; this is far quicker than asking it. */
static bool add_tools(lcdv_list *words, const lcdv_runtime *runtime, lcdv_error *error) {
    static const char *const TOOLS[] = {"verilator", "g++"};
    for (size_t i = 0; i < LCDV_COUNT(TOOLS); i++) {
        char path[PATH_MAX];
        struct stat status = {0};
        if (!lcdv_find_program(TOOLS[i], path, error))
            return false;
        stat(path, &status);
        lcdv_list_add(words, "%s %lld %lld", path, (long long)status.st_size, (long long)status.st_mtime);
    }
    const char *root = getenv("VERILATOR_ROOT");
    lcdv_list_add(words, "%s|%s|%s|%s|%s|" COMPILE DESIGN_FLAGS RUNTIME_FLAGS VERILATE, root ? root : "",
                  runtime->sources, runtime->headers, runtime->flags, runtime->libraries);
    return true;
}

/* `verilator` itself is a script that hands its arguments to this program through a shell. */
bool lcdv_verilator_command(lcdv_list *command, lcdv_error *error) {
    char path[PATH_MAX];
    char real[PATH_MAX];
    if (!lcdv_find_program("verilator", path, error))
        return false;
    LCDV_SET(real, "%s_bin", path);
    if (access(real, X_OK) != 0 && realpath(path, real))
        LCDV_ADD(real, "_bin");
    lcdv_list_add(command, "%s", access(real, X_OK) == 0 ? real : path);
    return true;
}

static bool run_and_free(lcdv_list *command, lcdv_error *output) {
    bool good = lcdv_run_program(command, output);
    lcdv_list_free(command);
    return good;
}

static bool start_compile(lcdv_list *command, const lcdv_runtime *runtime, lcdv_error *error) {
    lcdv_list ask = {0};
    lcdv_list_add_words(&ask, "verilator --getenv VERILATOR_ROOT");
    if (!run_and_free(&ask, error))
        return false;
    /* Perl may have grumbled about the locale first. */
    const char *last_line = strrchr(error->text, '\n');
    const char *root = last_line ? last_line + 1 : error->text;
    lcdv_list_add_words(command, COMPILE);
    lcdv_list_add_words(command, runtime->flags);
    lcdv_list_add(command, "-I%s/include", root);
    lcdv_list_add(command, "-I%s/include/vltstd", root);
    return true;
}

/* One file that includes many compiles much faster than the many. */
static bool write_includes(const char *path, const lcdv_list *files, lcdv_error *error) {
    lcdv_output output;
    if (!lcdv_output_open(&output, path, error))
        return false;
    for (size_t i = 0; i < files->count; i++) {
        const char *slash = strrchr(files->items[i], '/');
        fprintf(output.stream, "#include \"%s\"\n", slash ? slash + 1 : files->items[i]);
    }
    return lcdv_output_commit(&output, error);
}

static bool make_runtime_half(const lcdv_runtime *runtime, const char *folder, bool header,
                              lcdv_error *error) {
    char source[PATH_MAX];
    lcdv_list files = {0};
    lcdv_list command = {0};
    LCDV_SET(source, "%s/%s", folder, header ? "runtime.h" : "runtime.cpp");
    lcdv_list_add_words(&files, header ? runtime->headers : runtime->sources);
    bool good = write_includes(source, &files, error) && start_compile(&command, runtime, error);
    lcdv_list_free(&files);
    if (!good)
        return false;
    lcdv_list_add_words(&command, header ? DESIGN_FLAGS " -x c++-header" : RUNTIME_FLAGS " -shared -pthread");
    lcdv_list_add(&command, "%s", source);
    lcdv_list_add(&command, "-o");
    /* The loader tells libraries apart by name, and one process may hold several variants. */
    lcdv_list_add(&command, "%s/%s", folder, header ? "runtime.h.gch" : "libverilated.so");
    if (!header) {
        const char *entry = strrchr(folder, '/') + 1;
        lcdv_list_add(&command, "-Wl,-soname,$ORIGIN/../%.*s/libverilated.so", (int)strcspn(entry, "."),
                      entry);
        lcdv_list_add_words(&command, runtime->libraries);
    }
    return run_and_free(&command, error);
}

static bool make_library(const void *runtime, const char *folder, lcdv_error *error) {
    if (isatty(STDERR_FILENO))
        fputs("lcdv: compiling Verilator's runtime, once\n", stderr);
    return make_runtime_half(runtime, folder, false, error);
}

static bool make_header(const void *runtime, const char *folder, lcdv_error *error) {
    const char *package = ((const lcdv_runtime *)runtime)->package;
    return make_runtime_half(runtime, folder, true, error) ||
           (package && lcdv_fail(error, "this needs the Debian package %s; %s", package, error->text));
}

static bool get_runtime_half(const lcdv_runtime *runtime, bool header, char folder[PATH_MAX],
                             lcdv_error *error) {
    lcdv_list words = {0};
    lcdv_recipe recipe = {header ? "header" : "runtime", &words, NULL, header ? make_header : make_library,
                          runtime};
    bool good = add_tools(&words, runtime, error) && lcdv_cache_get(&recipe, folder, error);
    lcdv_list_free(&words);
    return good;
}

bool lcdv_runtime_library(const lcdv_runtime *runtime, char folder[PATH_MAX], lcdv_error *error) {
    return get_runtime_half(lcdv_runtime_base(runtime), false, folder, error);
}

bool lcdv_runtime_header(const lcdv_runtime *runtime, char folder[PATH_MAX], lcdv_error *error) {
    return get_runtime_half(runtime, true, folder, error);
}

static bool verilate(const lcdv_design *design, const char *work, lcdv_error *error) {
    lcdv_list command = {0};
    if (!design->sources.count)
        return lcdv_make_folder(work, error);
    if (!lcdv_verilator_command(&command, error))
        return false;
    lcdv_list_add_words(&command, VERILATE " --Mdir");
    lcdv_list_add(&command, "%s", work);
    lcdv_list_add_all(&command, &design->options);
    lcdv_list_add_all(&command, &design->sources);
    return run_and_free(&command, error);
}

static bool compile(const lcdv_design *design, const char *work, const char *folder, lcdv_error *error) {
    char header[PATH_MAX];
    char library[PATH_MAX];
    char unit[PATH_MAX];
    lcdv_list files = {0};
    lcdv_list command = {0};
    const char *shim = design->shim.items[0];
    LCDV_SET(unit, "%s/all.cpp", work);
    if (design->prelude)
        lcdv_list_add(&files, "%s", design->prelude);
    lcdv_list_add_files(&files, work, "Vdut*.cpp");
    lcdv_list_add(&files, "%s", shim);
    bool good = write_includes(unit, &files, error) && lcdv_runtime_header(design->runtime, header, error) &&
                lcdv_runtime_library(design->runtime, library, error) &&
                start_compile(&command, design->runtime, error);
    lcdv_list_free(&files);
    if (!good)
        return false;
    lcdv_list_add_words(&command, DESIGN_FLAGS " -shared -include");
    lcdv_list_add(&command, "%s/runtime.h", header);
    lcdv_list_add(&command, "-I%s", work);
    lcdv_list_add(&command, "-I%.*s", (int)(strrchr(shim, '/') - shim), shim);
    lcdv_list_add(&command, "%s", unit);
    lcdv_list_add(&command, "%s/libverilated.so", library);
    lcdv_list_add_words(&command, design->runtime->libraries);
    lcdv_list_add(&command, "-o");
    lcdv_list_add(&command, "%s/dut.so", folder);
    return run_and_free(&command, error);
}

static bool make_design(const void *design, const char *folder, lcdv_error *error) {
    char work[PATH_MAX];
    LCDV_SET(work, "%s/work", folder);
    bool good = verilate(design, work, error) && compile(design, work, folder, error);
    lcdv_remove_folder(work);
    return good;
}

bool lcdv_design_build(const lcdv_design *design, char library[PATH_MAX], lcdv_error *error) {
    lcdv_list words = {0};
    lcdv_list files = {0};
    lcdv_list_add_all(&words, &design->options);
    lcdv_list_add_all(&files, &design->sources);
    lcdv_list_add_all(&files, &design->shim);
    lcdv_recipe recipe = {design->kind, &words, &files, make_design, design};
    bool good = add_tools(&words, design->runtime, error) && lcdv_cache_get(&recipe, library, error);
    if (good)
        lcdv_append(library, PATH_MAX, "/dut.so");
    lcdv_list_free(&words);
    lcdv_list_free(&files);
    return good;
}

const void *lcdv_design_load(const lcdv_design *design, lcdv_error *error) {
    char library[PATH_MAX];
    if (!lcdv_design_build(design, library, error))
        return NULL;
    void *handle = dlopen(library, RTLD_NOW | RTLD_LOCAL);
    const void *dut = handle ? dlsym(handle, "lcdv_dut") : NULL;
    if (!dut)
        lcdv_error_set(error, "cannot load a built design; remove the cache folder and run again: %s",
                       dlerror());
    return dut;
}

void lcdv_design_free(lcdv_design *design) {
    lcdv_list_free(&design->options);
    lcdv_list_free(&design->sources);
    lcdv_list_free(&design->shim);
}
