/* Fordata's part numbers, as the "Code system" page of its datasheets explains them. */
#ifndef LCDV_DATA_PART_NUMBER_H
#define LCDV_DATA_PART_NUMBER_H

#include "model/data/module.h"

/* Whether `part` begins as a Fordata module's own part number does, and goes on. */
bool lcdv_is_variant_of(const lcdv_module *module, const char *part);

/* Makes the module that variant. Fails if it is no part number, or one for which there are no figures. */
bool lcdv_module_set_variant(lcdv_module *module, const char *part, lcdv_error *error);

#endif
