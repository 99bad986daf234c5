#include "tb/support/exit_status.h"

#include "tb/support/escape.h"

#include <stdio.h>

int lcdv_refuse(const lcdv_error *error) {
    char clean[2 * sizeof error->text];
    lcdv_clean_text(clean, sizeof clean, error->text);
    fprintf(stderr, "lcdv: %s\n", clean);
    return LCDV_EXIT_UNUSABLE;
}
