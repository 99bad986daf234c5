/* Which of a design's signals are the LCD's pins, its clock and its reset. */
#ifndef LCDV_SIM_CONNECTIONS_H
#define LCDV_SIM_CONNECTIONS_H

#include "tb/pins/pinout.h"
#include "tb/verilator/hierarchy.h"

enum { LCDV_MOST_RESETS = 8 };

typedef struct lcdv_connections {
    lcdv_pinout pinout; /* without its clock and reset */
    lcdv_bits clocks;   /* inputs of the top, to be driven alike */
    lcdv_tap own_clock; /* of a top that has no clock input, if one was found */
    struct {
        lcdv_tap tap;
        bool active_low;
    } resets[LCDV_MOST_RESETS];
    size_t reset_count;
    bool polarity_guessed; /* the one reset's name does not say */
} lcdv_connections;

/* `is_timed`: the design has delays, so it could make its own clock. */
bool lcdv_connections_find(lcdv_connections *connections, const lcdv_hierarchy *hierarchy,
                           const lcdv_pin_options *options, bool is_timed, lcdv_error *error);

/* Sets info->pins. */
void lcdv_connections_describe(const lcdv_connections *connections, const lcdv_hierarchy *hierarchy,
                               lcdv_source_info *info);

#endif
