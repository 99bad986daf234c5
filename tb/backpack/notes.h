/* What a report says of a backpack. */
#ifndef LCDV_BACKPACK_NOTES_H
#define LCDV_BACKPACK_NOTES_H

#include "tb/backpack/stage.h"
#include "tb/backpack/traffic.h"
#include "tb/report/run.h"

/* Names the backpack, and adds notes on what it met and on the rest of the bus. */
void lcdv_backpack_note(const lcdv_stage *stage, const lcdv_traffic *traffic, lcdv_source_info *info);

#endif
