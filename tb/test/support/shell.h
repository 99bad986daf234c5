/* Running programs from tests, as a user would. Tests run from the top of the source tree. */
#ifndef LCDV_TEST_SHELL_H
#define LCDV_TEST_SHELL_H

#include <criterion/criterion.h>
#include <jansson.h>
#include <string.h>

/* Everything returned here is freed, and the scratch folder removed, when the test's process ends. */

typedef struct outcome {
    int status;
    const char *out, *err;
} outcome;

/* Runs a line of sh, in which `lcdv` is the program under test and $T is this test's scratch folder. */
outcome sh(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* The path of a file in the scratch folder. */
const char *scratch(const char *name);

/* Writes a file there, and returns its path. */
const char *scratch_file(const char *name, const char *text);

/* The whole of a file. */
const char *slurp(const char *path);

/* A value in a JSON document, by a path such as "runs/0/rules/e-high/verdict". Fails the test if it is
 * absent. */
json_t *json_at(const char *document, const char *path);

#define assert_contains(text, part) cr_assert(strstr(text, part), "no \"%s\" in:\n%s", part, text)
#define assert_lacks(text, part)    cr_assert(!strstr(text, part), "\"%s\" is in:\n%s", part, text)
#define assert_status(result, wanted)                                                                        \
    cr_assert((result).status == (wanted), "exit %d, not %d:\n%s%s", (result).status, wanted, (result).out,  \
              (result).err)
#define assert_json_text(document, path, wanted)                                                             \
    cr_assert_str_eq(json_string_value(json_at(document, path)), wanted)
#define json_number_at(document, path) json_number_value(json_at(document, path))

#endif
