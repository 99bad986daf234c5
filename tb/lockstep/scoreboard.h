/* Holds the RTL master to its word: what it puts on the bus, and what it returns, is what was asked. */
#ifndef LCDV_LOCKSTEP_SCOREBOARD_H
#define LCDV_LOCKSTEP_SCOREBOARD_H

#include "tb/lockstep/parameters.h"
#include "tb/report/run.h"
#include "tb/verilator/shims/core_dut.h"

/* What the master's parameters promise. */
typedef struct lcdv_contract {
    bool four_bit, polls;
    int64_t timeout_ps;
    int64_t patience_ps; /* the watchdog: no wait of the master's is this long */
} lcdv_contract;

lcdv_contract lcdv_contract_of(const lcdv_parameters *parameters);

typedef struct lcdv_expected {
    lcdv_access access;
    bool one_strobe; /* of the start-up: a 4-bit bus carries only the upper nibble */
} lcdv_expected;

typedef struct lcdv_scoreboard {
    lcdv_contract contract;
    lcdv_run *run; /* takes the counts and the difference */

    lcdv_expected expected[9]; /* the start-up, or one request */
    size_t expected_count, matched;
    bool second_nibble;
    lcdv_access seen; /* the transfer on the bus, so far */
    int64_t reset_edge;
    int64_t progress_ps; /* the last reset, request or transfer other than a poll */

    bool response_due;
    uint8_t answer; /* the byte that the module gave to the last read */
    bool last_poll_busy;
} lcdv_scoreboard;

/* What the scoreboard sees of one rising clock edge. */
typedef struct lcdv_clocking {
    int64_t edge, time_ps;
    const lcdv_master_in *in;
    const lcdv_master_out *before, *after;
} lcdv_clocking;

void lcdv_scoreboard_init(lcdv_scoreboard *scoreboard, const lcdv_contract *contract, lcdv_run *run);

/* Call for every edge at which an output changed, the master was in reset, or a handshake took place. */
void lcdv_scoreboard_clocked(lcdv_scoreboard *scoreboard, const lcdv_clocking *now);

/* Nothing has happened by lcdv_scoreboard_deadline. */
void lcdv_scoreboard_hung(lcdv_scoreboard *scoreboard, int64_t time_ps);

static inline int64_t lcdv_scoreboard_deadline(const lcdv_scoreboard *scoreboard) {
    return scoreboard->progress_ps + scoreboard->contract.patience_ps;
}

#endif
