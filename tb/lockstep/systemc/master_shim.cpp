// Binds lcdv_master, as Verilator's --sc makes it, to the signals of ports.h.
#include "Vdut.h"
#include "ports.h"

static sc_core::sc_module *make(const char *name, MasterPorts &ports) {
    auto *top = new Vdut{name};
    top->clk_i(ports.clk);
    top->rst_i(ports.rst);
    top->req_valid_i(ports.req_valid);
    top->req_ready_o(ports.req_ready);
    top->req_rs_i(ports.req_rs);
    top->req_read_i(ports.req_read);
    top->req_data_i(ports.req_data);
    top->rsp_valid_o(ports.rsp_valid);
    top->rsp_ready_i(ports.rsp_ready);
    top->rsp_data_o(ports.rsp_data);
    top->rsp_error_o(ports.rsp_error);
    top->timeout_o(ports.timeout);
    top->lcd_e_o(ports.e);
    top->lcd_rs_o(ports.rs);
    top->lcd_rw_o(ports.rw);
    top->lcd_db_i(ports.db_in);
    top->lcd_db_o(ports.db_out);
    top->lcd_db_oe_o(ports.db_oe);
    return top;
}

LCDV_EXPORT const Maker<MasterPorts> lcdv_dut = {make};
