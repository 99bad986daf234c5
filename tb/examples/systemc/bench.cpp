// A processor's 8-bit LCD port as a SystemC thread, with lcdv_sc_module at the other end.
// Usage: bench [MODULE [E_HIGH_NS]]
#include <lcdv_systemc.h>

using sc_core::SC_MS;
using sc_core::SC_NS;
using sc_core::SC_US;

struct Host : sc_core::sc_module {
    sc_core::sc_out<bool> e, rs, rw;
    sc_core::sc_inout_rv<8> db;
    double e_high_ns = 450;

    SC_CTOR(Host) {
        SC_THREAD(run);
    }

    sc_dt::sc_lv<8> strobe(bool is_data, bool is_read, unsigned byte) {
        rs = is_data;
        rw = is_read;
        db = is_read ? sc_dt::sc_lv<8>{sc_dt::SC_LOGIC_Z} : sc_dt::sc_lv<8>{byte};
        wait(60, SC_NS);
        e = true;
        wait(e_high_ns, SC_NS);
        const sc_dt::sc_lv<8> answer = db.read();
        e = false;
        wait(940 - e_high_ns, SC_NS);
        return answer;
    }

    void put(bool is_data, unsigned byte) {
        strobe(is_data, false, byte);
        while (strobe(false, true, 0)[7] == sc_dt::SC_LOGIC_1)
            continue;
    }

    void run() {
        wait(40, SC_MS);
        for (double wait_us : {4200, 110, 110}) {
            strobe(false, false, 0x30);
            wait(wait_us, SC_US);
        }
        for (unsigned command : {0x38U, 0x08U, 0x01U, 0x06U, 0x0CU})
            put(false, command);
        for (char letter : std::string{"SystemC"})
            put(true, static_cast<unsigned>(letter));
    }
};

int sc_main(int argc, char **argv) {
    sc_core::sc_signal<bool> e, rs, rw;
    sc_core::sc_signal_rv<8> db;

    Host host{"host"};
    host.e(e);
    host.rs(rs);
    host.rw(rw);
    host.db(db);
    if (argc > 2)
        host.e_high_ns = std::stod(argv[2]);

    lcdv_sc_module<8> lcd{"lcd", argc > 1 ? argv[1] : "FDNC1602G"};
    lcd.e(e);
    lcd.rs(rs);
    lcd.rw(rw);
    lcd.db(db);

    sc_core::sc_start(50, SC_MS);
    lcd.expect(1, "SystemC");
    return lcd.report();
}
