#include "tb/lockstep/bench.h"

static void answer(lcdv_bench *bench, int64_t time_ps) {
    lcdv_socket *socket = &bench->socket;
    lcdv_socket_answer(socket, time_ps);
    uint8_t db = bench->read_bus ? bench->read_bus(socket) : lcdv_pad_sample(&socket->pad, &socket->pins);
    lcdv_wiring_send_reply(&bench->wiring, time_ps, db);
}

static void set_master_input(lcdv_bench *bench) {
    bench->driver.in.db =
        lcdv_driver_db(&bench->driver, lcdv_wiring_receive_reply(&bench->wiring, bench->now_ps));
}

void lcdv_bench_power_on(lcdv_bench *bench, const lcdv_master_out *out,
                         const lcdv_controller_dut *controller) {
    lcdv_driver_start(&bench->driver, out);
    bench->sent = bench->socket.pins = bench->driver.pins;
    lcdv_wiring_init(&bench->wiring, &bench->board, bench->job->module, &bench->sent);
    bench->driver.return_ps = bench->wiring.return_ps;
    lcdv_socket_power_on(&bench->socket, controller);
    if (!bench->socket.out.ddram || !bench->socket.out.cgram)
        lcdv_note(&bench->run->notes,
                  "The controller's RAM is hidden, so it was compared only through its ports.");
    lcdv_socket_apply(&bench->socket, 0);
    answer(bench, 0);
    lcdv_bench_end_instant(bench);
}

int64_t lcdv_bench_next(const lcdv_bench *bench) {
    const lcdv_socket *socket = &bench->socket;
    int64_t next_ps = lcdv_min(lcdv_min(bench->wiring.next_ps, lcdv_wiring_next_reply(&bench->wiring)),
                               lcdv_min(bench->driver.wake_ps, lcdv_pad_next(&socket->pad, bench->now_ps)));
    /* The oscillator can change what the master sees only during a read. At other times it catches up later.
     */
    return socket->out.db_oe ? lcdv_min(next_ps, socket->tick_ps) : next_ps;
}

void lcdv_bench_begin_instant(lcdv_bench *bench, int64_t time_ps) {
    lcdv_socket *socket = &bench->socket;
    while (socket->tick_ps < time_ps && !bench->run->difference.found)
        lcdv_socket_tick(socket);
    bench->now_ps =
        bench->run->difference.found ? lcdv_max(bench->now_ps, bench->run->difference.time_ps) : time_ps;
    if (socket->pad.driving)
        answer(bench, bench->now_ps);
    set_master_input(bench);
}

void lcdv_bench_end_instant(lcdv_bench *bench) {
    int64_t time_ps = bench->now_ps;
    if (bench->driver.wake_ps == time_ps)
        lcdv_driver_timed(&bench->driver, time_ps);
    if (!lcdv_pins_equal(&bench->sent, &bench->driver.pins)) {
        bench->sent = bench->driver.pins;
        lcdv_wiring_send(&bench->wiring, time_ps, &bench->sent);
    }
    if (bench->wiring.next_ps == time_ps) {
        lcdv_wiring_receive(&bench->wiring, time_ps, &bench->socket.pins);
        lcdv_socket_apply(&bench->socket, time_ps);
        answer(bench, time_ps);
    }
    /* The oscillator's edge comes last, so a read that ends now keeps the value that the master took. */
    if (bench->socket.tick_ps == time_ps) {
        lcdv_socket_tick(&bench->socket);
        answer(bench, time_ps);
    }
    set_master_input(bench);
    lcdv_socket_feed(&bench->socket, time_ps);
}

void lcdv_bench_drain(lcdv_bench *bench) {
    lcdv_socket *socket = &bench->socket;
    while (lcdv_twin_sweeping(&socket->twin)) {
        if (socket->twin.busy)
            bench->now_ps = socket->tick_ps;
        lcdv_socket_tick(socket);
    }
}
