/* Tables of texts, each with the text that it must give. */
#ifndef LCDV_TEST_CASES_H
#define LCDV_TEST_CASES_H

#include "model/error.h"
#include "tb/test/support/shell.h"

/* `result` is an expression of `given`, which is the first text of each pair in turn. */
#define expect_cases(result, ...)                                                                            \
    do {                                                                                                     \
        static const char *const cases_[][2] = {__VA_ARGS__};                                                \
        for (size_t i_ = 0; i_ < LCDV_COUNT(cases_); i_++) {                                                 \
            const char *given = cases_[i_][0], *found_ = result;                                             \
            cr_expect(strcmp(found_, cases_[i_][1]) == 0, "%s gives \"%s\", not \"%s\"", given, found_,      \
                      cases_[i_][1]);                                                                        \
        }                                                                                                    \
    } while (0)

#endif
