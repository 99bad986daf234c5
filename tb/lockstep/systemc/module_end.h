// The resolved DB bus, its two drivers, and the controller behind the module's input buffers.
#ifndef LCDV_SYSTEMC_MODULE_END_H
#define LCDV_SYSTEMC_MODULE_END_H

#include "kernel.h"
#include "ports.h"

#include <memory>
#include <string>
#include <verilated.h>
#include <verilated_syms.h>

class ModuleEnd : public sc_core::sc_module {
  public:
    SC_HAS_PROCESS(ModuleEnd);
    ModuleEnd(const sc_core::sc_module_name &name, const lcdv_kernel_parts &parts)
        : sc_module{name},
          core{static_cast<const Maker<ControllerPorts> *>(parts.controller)->make("core", ports)},
          ddram{find_ram("ddram_q")}, cgram{find_ram("cgram_q")} {
        SC_METHOD(drive_from_board);
        sensitive << board_changed;
        SC_METHOD(drive_from_pads);
        sensitive << pads_changed;
        SC_METHOD(buffer_inputs);
        sensitive << e << rs << rw << db << inputs_changed;
    }

    void drive_board(const lcdv_controller_in &in, lcdv_logic drive) {
        board_pins = in;
        board_db = drive;
        board_changed.notify();
    }

    void drive_pads(lcdv_logic drive) {
        pads_db = drive;
        pads_changed.notify();
    }

    lcdv_logic bus() const {
        const sc_dt::sc_digit data = db.read().get_word(0);
        const sc_dt::sc_digit control = db.read().get_cword(0);
        return {static_cast<uint8_t>(data & ~control), static_cast<uint8_t>(data & control),
                static_cast<uint8_t>(~data & control)};
    }

    lcdv_controller_out outputs() const {
        const ControllerPorts &p = ports;
        return {p.db_out,         p.db_oe,      p.busy,      p.ac,       p.cgram_selected, p.increment,
                p.shift_on_write, p.display_on, p.cursor_on, p.blink_on, p.bus8,           p.two_lines,
                p.tall_font,      p.shift,      p.view_code, p.view_on,  p.view_custom,    p.view_dots,
                p.view_mark,      ddram,        cgram};
    }

    ControllerPorts ports;

  private:
    // controller.vlt makes the two RAMs public.
    const uint8_t *find_ram(const char *ram) const {
        const std::string path = std::string{core->name()} + ".lcdv_controller.ram";
        const VerilatedScope *scope = Verilated::threadContextp()->scopeFind(path.c_str());
        const VerilatedVar *variable = scope ? scope->varFind(ram) : nullptr;
        return variable ? static_cast<const uint8_t *>(variable->datap()) : nullptr;
    }

    // SystemC keeps a logic value as a data bit and a control bit: Z is 0 and 1, and X is 1 and 1.
    static sc_dt::sc_lv<8> vector_of(lcdv_logic logic) {
        sc_dt::sc_lv<8> vector;
        vector.set_word(0, logic.high | logic.unknown);
        vector.set_cword(0, logic.unknown | logic.floating);
        return vector;
    }

    // A resolved signal has a driver for each process that writes to it: these two.
    void drive_from_board() {
        e = board_pins.e;
        rs = board_pins.rs;
        rw = board_pins.rw;
        db = vector_of(board_db);
        inputs_changed.notify(sc_core::SC_ZERO_TIME);
    }

    void drive_from_pads() {
        db = vector_of(pads_db);
        inputs_changed.notify(sc_core::SC_ZERO_TIME);
    }

    static unsigned pulled_up(lcdv_logic logic) {
        return logic.high | logic.unknown | logic.floating;
    }

    // A write can meet the module's own drive only by breaking a rule, and then counts as it was meant, so
    // that one fault gives one finding.
    void buffer_inputs() {
        const unsigned own = ~unsigned{pads_db.floating};
        ports.e = e;
        ports.rs = rs;
        ports.rw = rw;
        ports.db_in = static_cast<uint8_t>((pulled_up(bus()) & ~own) | (pulled_up(board_db) & own));
        ports.view_addr = board_pins.view_addr;
        ports.view_row = board_pins.view_row;
    }

    lcdv_controller_in board_pins{};
    lcdv_logic board_db{}, pads_db{0, 0, 0xFF};
    sc_core::sc_event board_changed, pads_changed, inputs_changed;
    Bit e{"e"}, rs{"rs"}, rw{"rw"};
    sc_core::sc_signal_rv<8> db{"db"};
    std::unique_ptr<sc_core::sc_module> core;
    const uint8_t *ddram, *cgram;
};

#endif
