/* What the library that is built of a user's design offers. C for the testbench, and C++ for the shim. */
#ifndef LCDV_SHIMS_SIM_DUT_H
#define LCDV_SHIMS_SIM_DUT_H

#include <stdbool.h>
#include <stdint.h>

/* The wrapper's one output: eleven levels, numbered as in lcdv_pins; which of those float; the design's own
 * clock. */
enum { LCDV_FLOATING_SHIFT = 11, LCDV_OWN_CLOCK_BIT = 1 << 22 };

typedef enum lcdv_initial { LCDV_START_ZEROS, LCDV_START_ONES, LCDV_START_RANDOM } lcdv_initial;

typedef enum lcdv_ending {
    LCDV_RUNNING,
    LCDV_FINISHED, /* $finish or $stop */
    LCDV_OBJECTED, /* $error or $fatal */
    LCDV_BROKEN,   /* it cannot be simulated any further */
} lcdv_ending;

/* Shared by the two sides. Time starts at 0 with the clock low. */
typedef struct lcdv_sim_port {
    /* The testbench sets these. */
    int64_t clock_hz; /* 0 for none */
    lcdv_initial initial;
    uint32_t watched; /* the bits of `pins` whose change ends a run */
    bool reset;
    uint8_t db;      /* what the design reads */
    uint8_t db_free; /* the bits of an inout on which it does */

    /* The shim sets these. */
    volatile int64_t now_ps;
    uint32_t pins;
    lcdv_ending ending;
    char message[1024]; /* where it ended and, if it broke, why */
} lcdv_sim_port;

/* A process holds one design, which ends with it. */
typedef struct lcdv_sim_dut {
    void (*open)(lcdv_sim_port *port);
    /* Passes `reset`, `db` and `db_free` on, before any edge of the clock that is due now. */
    void (*apply)(void);
    /* Runs to the end of the first instant at which a watched bit changes, or to the start of `until_ps`. */
    void (*run)(int64_t until_ps);
} lcdv_sim_dut;

#endif
