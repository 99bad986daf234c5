// lcdv_sc_module on a 4-bit bus of sc_logic at a resolution of 1 fs, never asked for its report.
// The argument chooses what the master does wrong.
#include <lcdv_systemc.h>

using sc_core::SC_NS;
using sc_core::sc_start;

int sc_main(int, char **argv) {
    const std::string fault = argv[1];
    sc_core::sc_set_time_resolution(1, sc_core::SC_FS);
    sc_core::sc_signal<sc_dt::sc_logic> e, rs, rw;
    sc_core::sc_signal_rv<4> db;
    lcdv_sc_module<4, sc_dt::sc_logic> lcd{"lcd", fault == "name" ? "nonesuch" : "FDNC1602G"};
    lcd.e(e);
    lcd.rs(rs);
    lcd.rw(rw);
    lcd.db(db);

    auto strobe = [&](char is_read, const char *drive) {
        rw = sc_dt::sc_logic{is_read};
        db = drive;
        sc_start(100, SC_NS);
        e = sc_dt::SC_LOGIC_1;
        for (double time_ns : {119.999, 0.002, 200.0}) {
            sc_start(time_ns, SC_NS);
            std::cout << db.read() << ' ';
        }
        e = sc_dt::SC_LOGIC_0;
        for (double time_ns : {4.999, 0.002, 200.0}) {
            sc_start(time_ns, SC_NS);
            std::cout << db.read() << ' ';
        }
        std::cout << '\n';
    };
    e = sc_dt::SC_LOGIC_0;
    rs = fault == "unknown" ? sc_dt::SC_LOGIC_X : sc_dt::SC_LOGIC_0;
    sc_start(20, sc_core::SC_MS);
    if (fault == "silent")
        return 0;
    if (fault == "waived")
        lcd.waive("contention");
    strobe('0', "0010");
    strobe('1', fault == "contention" || fault == "waived" ? "1000" : "ZZZZ");
    return 0;
}
