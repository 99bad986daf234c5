#include "tb/lockstep/socket.h"

#include "tb/lockstep/clock.h"

enum { WRONG_BIT = 0x10 };

static void schedule_tick(lcdv_socket *socket) {
    socket->tick_ps = lcdv_edge_ps(socket->twin.fosc_hz, socket->twin.ticks + 1) - socket->phase_ps;
}

void lcdv_socket_init(lcdv_socket *socket, int64_t phase_ps, lcdv_run *run) {
    const lcdv_result *result = &socket->checker.recorder.result;
    lcdv_twin_init(&socket->twin, &result->module, result->conditions.fosc_hz, run);
    lcdv_pad_init(&socket->pad, 0, 0);
    lcdv_socket_set_fault(socket, LCDV_FAULT_NONE);
    socket->phase_ps = phase_ps % lcdv_edge_ps(result->conditions.fosc_hz, 1);
    schedule_tick(socket);
}

void lcdv_socket_set_fault(lcdv_socket *socket, lcdv_fault fault) {
    const int64_t *limit_ps = socket->twin.module->limit_ps;
    socket->fault = fault;
    socket->pad.delay_ps = limit_ps[LCDV_READ_DELAY] + (fault == LCDV_FAULT_LATE_DATA);
    socket->pad.hold_ps = limit_ps[LCDV_READ_HOLD] - (fault == LCDV_FAULT_SHORT_HOLD);
}

static void show(lcdv_socket *socket, int64_t time_ps) {
    if (socket->wave) {
        lcdv_chip registers = lcdv_twin_registers(&socket->out);
        lcdv_wave_rtl(socket->wave, time_ps, &registers, socket->out.busy);
    }
}

void lcdv_socket_power_on(lcdv_socket *socket, const lcdv_controller_dut *dut) {
    socket->dut = dut;
    socket->controller = dut->open(&socket->out);
    show(socket, 0);
}

void lcdv_socket_tick(lcdv_socket *socket) {
    socket->dut->tick(socket->controller, &socket->in, &socket->out);
    lcdv_twin_tick(&socket->twin, socket->tick_ps, &socket->in, &socket->out);
    show(socket, socket->tick_ps);
    schedule_tick(socket);
}

static void settle(lcdv_socket *socket, int64_t time_ps) {
    socket->dut->apply(socket->controller, &socket->in, &socket->out);
    lcdv_twin_observe(&socket->twin, time_ps, &socket->in, &socket->out);
    show(socket, time_ps);
}

void lcdv_socket_apply(lcdv_socket *socket, int64_t time_ps) {
    lcdv_controller_in *in = &socket->in;
    bool e = lcdv_pins_e_high(&socket->pins, in->e);
    /* A fall of E takes the other pins as they stood before this instant. */
    if (in->e && !e) {
        lcdv_twin_strobe(&socket->twin, time_ps, in, &socket->out);
        in->e = 0;
        settle(socket, time_ps);
    }
    uint16_t level = lcdv_pins_pulled_up(&socket->pins);
    uint8_t rs = (level & LCDV_RS) != 0;
    uint8_t rw = (level & LCDV_RW) != 0;
    if (in->e != e || in->rs != rs || in->rw != rw || in->db != (uint8_t)level) {
        *in = (lcdv_controller_in){e, rs, rw, (uint8_t)level, in->view_addr, in->view_row};
        settle(socket, time_ps);
    }
}

void lcdv_socket_answer(lcdv_socket *socket, int64_t time_ps) {
    const lcdv_controller_out *out = &socket->out;
    uint8_t wires = !out->db_oe ? 0 : out->bus8 ? LCDV_DB : LCDV_DB_HIGH;
    uint8_t flip = socket->fault == LCDV_FAULT_WRONG_DATA && socket->in.rs ? WRONG_BIT : 0;
    lcdv_pad_follow(&socket->pad, time_ps, &socket->pins, out->db ^ flip, wires);
}

void lcdv_socket_feed(lcdv_socket *socket, int64_t time_ps) {
    const lcdv_timing *fed = &socket->checker.timing;
    if (!fed->started || !lcdv_pins_equal(&fed->pins, &socket->pins))
        lcdv_checker_feed(&socket->checker, time_ps, &socket->pins);
}
