/* Puts our models in place of the vendors' parts, and leaves missing modules empty. For both languages. */
#ifndef LCDV_SOURCES_VENDOR_H
#define LCDV_SOURCES_VENDOR_H

#include "tb/report/run.h"
#include "tb/sim/sources/dependence.h"

/* Changes `design`, which holds only what the top uses. Returns the text that must be compiled with it, which
 * may be "", for the caller to free; or NULL. The pins must then be put through lcdv_dependence_check. */
char *lcdv_vendor_parts_place(lcdv_hdl_text *design, const char *top, lcdv_dependence *dependence,
                              lcdv_notes *notes, lcdv_error *error);

#endif
