// The signals on the ports of the two cores, through which their libraries meet the kernel's.
#ifndef LCDV_SYSTEMC_PORTS_H
#define LCDV_SYSTEMC_PORTS_H

#include <cstdint>
#include <systemc.h> // not <systemc>: Verilator's headers rely on its global names

#define LCDV_EXPORT extern "C" __attribute__((visibility("default")))

using Bit = sc_core::sc_signal<bool>;
using Byte = sc_core::sc_signal<uint8_t>;

struct MasterPorts {
    Bit clk, rst, req_valid, req_rs, req_read, rsp_ready;
    Byte req_data, db_in;
    Bit req_ready, rsp_valid, rsp_error, timeout, e, rs, rw, db_oe;
    Byte rsp_data, db_out;
};

struct ControllerPorts {
    Bit osc, rst, e, rs, rw;
    Byte db_in, view_addr, view_row;
    Bit db_oe, busy, cgram_selected, increment, shift_on_write, display_on, cursor_on, blink_on, bus8;
    Bit two_lines, tall_font, view_on, view_custom, view_mark;
    Byte db_out, ac, shift, view_code, view_dots;
};

// A core's library exports one of these as "lcdv_dut".
template <class Ports> struct Maker { sc_core::sc_module *(*make)(const char *name, Ports &ports); };

#endif
