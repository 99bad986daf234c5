// The master and its clock, which runs by itself between the instants that the testbench needs.
#ifndef LCDV_SYSTEMC_MASTER_END_H
#define LCDV_SYSTEMC_MASTER_END_H

#include "kernel.h"
#include "ports.h"

#include <cstring>
#include <memory>

// The kernel's resolution is 1 ps.
inline int64_t now_ps() {
    return static_cast<int64_t>(sc_core::sc_time_stamp().value());
}

inline sc_core::sc_time time_until(int64_t time_ps) {
    return sc_core::sc_time::from_value(static_cast<sc_dt::uint64>(time_ps - now_ps()));
}

inline void settle() {
    while (sc_core::sc_pending_activity_at_current_time())
        sc_core::wait(sc_core::SC_ZERO_TIME);
}

class MasterEnd : public sc_core::sc_module {
  public:
    SC_HAS_PROCESS(MasterEnd);
    MasterEnd(const sc_core::sc_module_name &name, const lcdv_kernel_parts &parts)
        : sc_module{name}, parts{parts}, next_ps{parts.edge_ps(parts.context, 1)},
          core{static_cast<const Maker<MasterPorts> *>(parts.master)->make("core", ports)} {
        SC_METHOD(toggle_clock);
        SC_METHOD(watch_outputs);
        sensitive << ports.req_ready << ports.rsp_valid << ports.rsp_data << ports.rsp_error << ports.timeout
                  << ports.e << ports.rs << ports.rw << ports.db_out << ports.db_oe;
    }

    int64_t sleep(int64_t time_ps) {
        held_ps = time_ps;
        wait(time_until(time_ps), news);
        settle();
        return now_ps();
    }

    void set_inputs(const lcdv_master_in &in) {
        ports.rst = in.rst;
        ports.req_valid = in.req_valid;
        ports.req_rs = in.req_rs;
        ports.req_read = in.req_read;
        ports.req_data = in.req_data;
        ports.rsp_ready = in.rsp_ready;
        ports.db_in = in.db;
        settle();
    }

    int64_t clock(lcdv_master_out &out) {
        if (next_ps == now_ps()) {
            held_ps = NONE;
            release.notify();
            settle();
        }
        if (rose_ps != now_ps())
            return 0;
        rose_ps = NONE;
        take_outputs(out);
        return edge;
    }

    void take_outputs(lcdv_master_out &out) {
        out = taken = outputs();
        out.unregistered = unregistered;
    }

    void stop_clock() {
        stopped = true;
    }

  private:
    static constexpr int64_t NONE = -1;

    lcdv_master_out outputs() const {
        return {ports.req_ready, ports.rsp_valid, ports.rsp_data, ports.rsp_error, ports.timeout, ports.e,
                ports.rs,        ports.rw,        ports.db_out,   ports.db_oe,     false};
    }

    // An sc_clock would drift: a period such as that of 27 MHz is no whole number of picoseconds.
    void toggle_clock() {
        if (stopped)
            return;
        if (now_ps() < next_ps) {
            ports.clk = false;
            next_trigger(time_until(next_ps));
        } else if (held_ps == next_ps) {
            next_trigger(release);
        } else {
            rise();
            next_trigger(time_until((rose_ps + next_ps) / 2));
        }
    }

    void rise() {
        const lcdv_master_out before = outputs();
        unregistered = std::memcmp(&before, &taken, sizeof taken) != 0;
        if (unregistered)
            news.notify(sc_core::SC_ZERO_TIME);
        ports.clk = true;
        rose_ps = next_ps;
        next_ps = parts.edge_ps(parts.context, ++edge + 1);
    }

    void watch_outputs() {
        if (rose_ps == now_ps())
            news.notify();
    }

    const lcdv_kernel_parts &parts;
    int64_t edge = 0;       // the last that was given
    int64_t rose_ps = NONE; // its time, until the testbench has heard of it
    int64_t next_ps;
    int64_t held_ps = NONE; // the testbench has work to do before an edge at this time
    bool unregistered = false, stopped = false;
    lcdv_master_out taken{}; // as the testbench last had them
    sc_core::sc_event news, release;
    MasterPorts ports;
    std::unique_ptr<sc_core::sc_module> core;
};

#endif
