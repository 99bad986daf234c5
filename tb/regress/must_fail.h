/* Must-fail vectors with their times worked out from a module's limits. */
#ifndef LCDV_REGRESS_MUST_FAIL_H
#define LCDV_REGRESS_MUST_FAIL_H

#include "model/data/module.h"

typedef struct lcdv_must_fail {
    char vector[1024];
    char board[256]; /* "" if the vector needs none */
} lcdv_must_fail;

/* Writes one that trips this rule alone. It names its board file `board_name`. Returns false if the rule asks
 * nothing of this module, or does not depend on its limits. */
bool lcdv_must_fail_write(lcdv_must_fail *files, lcdv_rule rule, const lcdv_module *module,
                          const char *board_name);

#endif
