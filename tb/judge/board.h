/* A board file: what the wires between master and module are like. */
#ifndef LCDV_JUDGE_BOARD_H
#define LCDV_JUDGE_BOARD_H

#include "model/data/text.h"
#include "model/pins.h"
#include "model/units.h"

#define LCDV_LONGEST_WIRE_PS LCDV_US

typedef struct lcdv_wire {
    int64_t delay_ps;
    int64_t rise_ps, fall_ps; /* from 10% to 90% of the swing */
} lcdv_wire;

/* The time of a whole swing, from that between 10% and 90%. */
static inline int64_t lcdv_swing_ps(const lcdv_wire *wire, bool up) {
    return (up ? wire->rise_ps : wire->fall_ps) * 10 / 8;
}

/* All zero is the ideal board. */
typedef struct lcdv_board {
    int64_t high_mv, low_mv;
    lcdv_wire wires[LCDV_WIRES]; /* by their bit in lcdv_pins */
} lcdv_board;

/* Reads a board file from `lines`, and closes them. */
bool lcdv_board_read(lcdv_board *board, lcdv_lines *lines, lcdv_error *error);

/* NULL, "" or "ideal"; the name of a board in model/boards, or a file. */
bool lcdv_board_find(lcdv_board *board, const char *name, lcdv_error *error);

#endif
