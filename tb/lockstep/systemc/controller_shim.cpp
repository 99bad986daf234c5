// Binds lcdv_controller, as Verilator's --sc makes it, to the signals of ports.h.
#include "Vdut.h"
#include "ports.h"

static sc_core::sc_module *make(const char *name, ControllerPorts &ports) {
    auto *top = new Vdut{name};
    top->osc_i(ports.osc);
    top->rst_i(ports.rst);
    top->e_i(ports.e);
    top->rs_i(ports.rs);
    top->rw_i(ports.rw);
    top->db_i(ports.db_in);
    top->db_o(ports.db_out);
    top->db_oe_o(ports.db_oe);
    top->busy_o(ports.busy);
    top->ac_o(ports.ac);
    top->cgram_selected_o(ports.cgram_selected);
    top->increment_o(ports.increment);
    top->shift_on_write_o(ports.shift_on_write);
    top->display_on_o(ports.display_on);
    top->cursor_on_o(ports.cursor_on);
    top->blink_on_o(ports.blink_on);
    top->bus8_o(ports.bus8);
    top->two_lines_o(ports.two_lines);
    top->tall_font_o(ports.tall_font);
    top->shift_o(ports.shift);
    top->view_addr_i(ports.view_addr);
    top->view_row_i(ports.view_row);
    top->view_code_o(ports.view_code);
    top->view_on_o(ports.view_on);
    top->view_custom_o(ports.view_custom);
    top->view_dots_o(ports.view_dots);
    top->view_mark_o(ports.view_mark);
    return top;
}

LCDV_EXPORT const Maker<ControllerPorts> lcdv_dut = {make};
