/* The modules that a command judges on. */
#ifndef LCDV_JUDGE_SELECTION_H
#define LCDV_JUDGE_SELECTION_H

#include "model/data/module.h"

enum { LCDV_MOST_MODULES = 32 };

typedef struct lcdv_selection {
    lcdv_module modules[LCDV_MOST_MODULES];
    size_t count;
} lcdv_selection;

/* Adds a name, a file or "all". A module that is there already is not added again. */
bool lcdv_selection_add(lcdv_selection *selection, const char *name, lcdv_error *error);

/* Adds each of a list with commas between, which it cuts up. */
bool lcdv_selection_add_list(lcdv_selection *selection, char *names, lcdv_error *error);

/* For --supply; 0 leaves each its own. Fails if any module cannot run on it. */
bool lcdv_selection_set_supply(lcdv_selection *selection, int64_t supply_mv, lcdv_error *error);

#endif
