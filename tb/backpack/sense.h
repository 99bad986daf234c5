/* How much sense a port's values make as an LCD's bus, through one wiring. It knows no time and no rule, so
 * it cannot prefer the reading that would pass. */
#ifndef LCDV_BACKPACK_SENSE_H
#define LCDV_BACKPACK_SENSE_H

#include "tb/backpack/backpack.h"
#include "tb/backpack/traffic.h"

/* 0 for nonsense. Otherwise more for a start-up, and for each character and instruction. With `on_each`, a
 * wiring with two enables must make sense on both. */
size_t lcdv_sense(const lcdv_backpack *backpack, const lcdv_port_log *log, bool on_each);

#endif
