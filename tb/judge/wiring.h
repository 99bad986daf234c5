/* A board at work: carries the master's pins to the module, late and sloped, and the module's reply back. */
#ifndef LCDV_JUDGE_WIRING_H
#define LCDV_JUDGE_WIRING_H

#include "model/data/module.h"
#include "tb/judge/board.h"

/* Enough for changes 1 ns apart on a wire of LCDV_LONGEST_WIRE_PS. */
enum { LCDV_IN_FLIGHT = 2048 };

/* One wire at the module's end: a straight ramp towards the last level that has arrived. */
typedef struct lcdv_ramp {
    uint64_t arrived;           /* how many of the sent events it has taken */
    int64_t start_ps, start_at; /* where the ramp began, in millionths of the swing */
    int64_t enter_ps, leave_ps; /* when it is between VIL and VIH */
} lcdv_ramp;

typedef struct lcdv_wiring {
    lcdv_board board;
    bool ideal;
    int64_t vil_at, vih_at; /* in millionths of the swing */
    int64_t settle_ps;      /* from a change at the master until the module has seen all of it */
    int64_t delay_ps;       /* of the longest wire */
    int64_t return_ps;
    int64_t e_latency_ps[2]; /* from a fall and a rise of E at the master until it passes VIL at the module */
    bool overflowed;         /* more than LCDV_IN_FLIGHT changes were on their way, and some were lost */

    lcdv_event sent[LCDV_IN_FLIGHT]; /* a ring */
    uint64_t sent_count, recorded_count;
    lcdv_pins arrived; /* what each ramp is heading for */
    lcdv_ramp ramps[LCDV_WIRES];
    int64_t reset_until_ps;
    int64_t next_ps; /* when the module's end will next change, or LCDV_NEVER */

    struct {
        int64_t time_ps;
        uint8_t db;
    } replies[LCDV_IN_FLIGHT]; /* a ring */
    uint64_t replies_sent, replies_arrived;
    uint8_t reply_sent, reply_arrived;
} lcdv_wiring;

void lcdv_wiring_init(lcdv_wiring *wiring, const lcdv_board *board, const lcdv_module *module);

/* `pins` have stood at both ends for ever. */
void lcdv_wiring_start(lcdv_wiring *wiring, const lcdv_pins *pins);

/* When the answer to a read is valid at the master: from so long after its E rises to so long after it falls.
 */
typedef struct lcdv_window {
    int64_t from_ps, hold_ps;
} lcdv_window;

lcdv_window lcdv_wiring_window(const lcdv_wiring *wiring, const lcdv_module *module);

/* The master's end has changed. */
void lcdv_wiring_send(lcdv_wiring *wiring, int64_t time_ps, const lcdv_pins *pins);

/* Sets the master's side of `pins` to what the module's end has now. Call at every next_ps, in order. */
void lcdv_wiring_receive(lcdv_wiring *wiring, int64_t time_ps, lcdv_pins *pins);

/* After that, for a recording: sets the reply in `pins` to the one that was sent with the master's pins. It
 * keeps its distance from the edges of E, which it follows. */
void lcdv_wiring_receive_recorded(lcdv_wiring *wiring, int64_t time_ps, lcdv_pins *pins);

/* Carries a live reply, which the master's input takes at half swing over the slowest DB wire. */
void lcdv_wiring_send_reply(lcdv_wiring *wiring, int64_t time_ps, uint8_t db);
uint8_t lcdv_wiring_receive_reply(lcdv_wiring *wiring, int64_t time_ps);
int64_t lcdv_wiring_next_reply(const lcdv_wiring *wiring);

#endif
