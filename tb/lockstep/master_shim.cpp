// lcdv_master behind the interface of dut.h.
#include "shim.h"

namespace {

inline lcdv_master_out outputs(const Vdut &top) {
    return {top.req_ready_o,
            top.rsp_valid_o,
            top.rsp_data_o,
            top.rsp_error_o,
            top.timeout_o,
            top.lcd_e_o,
            top.lcd_rs_o,
            top.lcd_rw_o,
            top.lcd_db_o,
            top.lcd_db_oe_o,
            0};
}

inline bool differs(const Vdut &top, const lcdv_master_out &old) {
    return (top.req_ready_o ^ old.req_ready) | (top.rsp_valid_o ^ old.rsp_valid) |
           (top.rsp_data_o ^ old.rsp_data) | (top.rsp_error_o ^ old.rsp_error) |
           (top.timeout_o ^ old.timeout) | (top.lcd_e_o ^ old.e) | (top.lcd_rs_o ^ old.rs) |
           (top.lcd_rw_o ^ old.rw) | (top.lcd_db_o ^ old.db) | (top.lcd_db_oe_o ^ old.db_oe);
}

void apply(Vdut &top, const lcdv_master_in &in) {
    top.rst_i = in.rst;
    top.req_valid_i = in.req_valid;
    top.req_rs_i = in.req_rs;
    top.req_read_i = in.req_read;
    top.req_data_i = in.req_data;
    top.rsp_ready_i = in.rsp_ready;
    top.lcd_db_i = in.db;
    top.clk_i = 0;
    top.eval();
}

void *open(lcdv_master_out *out) {
    auto *core = new Core;
    apply(core->top, lcdv_master_in{});
    *out = outputs(core->top);
    return core;
}

int64_t run(void *dut, const lcdv_master_in *in, int64_t most, lcdv_master_out *out) {
    Vdut &top = static_cast<Core *>(dut)->top;
    const lcdv_master_out old = *out;
    apply(top, *in);
    const bool unregistered = differs(top, old);
    int64_t edges = 0;
    for (;;) {
        top.clk_i = 1;
        top.eval();
        if (++edges == most || differs(top, old))
            break;
        top.clk_i = 0;
        top.eval();
    }
    *out = outputs(top);
    out->unregistered = unregistered;
    return edges;
}

} // namespace

LCDV_EXPORT const lcdv_master_dut lcdv_dut = {open, run, close};
