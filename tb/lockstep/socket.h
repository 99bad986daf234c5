/* The module's end of the bus: the RTL controller behind its pads, with the checker and the twin watching. */
#ifndef LCDV_LOCKSTEP_SOCKET_H
#define LCDV_LOCKSTEP_SOCKET_H

#include "model/checker/checker.h"
#include "model/chip/pad.h"
#include "tb/lockstep/twin.h"
#include "tb/lockstep/vector.h"
#include "tb/report/wave.h"

typedef struct lcdv_socket {
    lcdv_checker checker;
    lcdv_twin twin;
    lcdv_pad pad;
    lcdv_pins pins; /* the engine keeps the master's side up to date */
    lcdv_fault fault;
    lcdv_wave *wave; /* may be NULL */

    const lcdv_controller_dut *dut; /* the engine's */
    void *controller;
    lcdv_controller_in in;
    lcdv_controller_out out;
    int64_t phase_ps;
    int64_t tick_ps; /* the oscillator's next edge */
} lcdv_socket;

/* The checker must have been initialised. */
void lcdv_socket_init(lcdv_socket *socket, int64_t phase_ps, lcdv_run *run);

void lcdv_socket_power_on(lcdv_socket *socket, const lcdv_controller_dut *dut);

/* Gives the oscillator's next edge, which is due at tick_ps. */
void lcdv_socket_tick(lcdv_socket *socket);

/* Gives the controller the present pins. */
void lcdv_socket_apply(lcdv_socket *socket, int64_t time_ps);

/* Brings the reply in `pins` up to date; call after either of the above, and at lcdv_pad_next. */
void lcdv_socket_answer(lcdv_socket *socket, int64_t time_ps);

/* Ends an instant: the checker takes the pins, if they have changed. */
void lcdv_socket_feed(lcdv_socket *socket, int64_t time_ps);

void lcdv_socket_set_fault(lcdv_socket *socket, lcdv_fault fault);

/* A byte from the module, as the fault leaves it at the master. */
static inline uint8_t lcdv_socket_at_master(const lcdv_socket *socket, uint8_t db) {
    return socket->fault == LCDV_FAULT_STUCK_BF ? db | LCDV_STATUS_BUSY : db;
}

#endif
