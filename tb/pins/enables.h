/* The other signals that are named like an enable. A master may be at fault on one of those alone, so none is
 * passed over in silence. */
#ifndef LCDV_PINS_ENABLES_H
#define LCDV_PINS_ENABLES_H

#include "tb/pins/candidates.h"

/* Whether `other` is named as the enable of a second controller on the bus of `e`: lcd_e2 beside lcd_e. */
bool lcdv_is_second_enable(const lcdv_candidate *other, const lcdv_candidate *e);

/* For a 40x4: finds beside `rs` whichever of LCDV_ROLE_E and LCDV_ROLE_E2 is not `given`, and gives it in
 * `own`. They are two signals that are numbered, or the bits of one. Returns false if the names do not tell.
 */
bool lcdv_pair_enables(lcdv_signals signals, lcdv_candidates all, const lcdv_candidate *rs,
                       lcdv_candidate own[LCDV_ROLES], const lcdv_candidate *given[LCDV_ROLES]);

/* Sets `names` to those that look like an LCD's enable and are not among `taken`; or to "". */
void lcdv_list_other_enables(lcdv_signals signals, lcdv_candidates all, const lcdv_candidate *const *taken,
                             size_t count, lcdv_bits_name *names);

#endif
