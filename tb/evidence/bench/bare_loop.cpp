// A bare Verilator clock loop. The oscillator's edges ride on the clock's, so a clock costs two evaluations.
#include "Vlcdv_bare.h"

#include <cstdio>

int main(int argc, char **argv) {
    const long half_periods_a_second = 2 * 270000;
    VerilatedContext context;
    context.commandArgs(argc, argv);
    context.threads(1);
    Vlcdv_bare top{&context};
    for (long clocks = 0, phase = 0; !top.done_o; clocks++) {
        top.rst_i = clocks == 0;
        top.clk_i = 0;
        top.eval();
        phase += half_periods_a_second;
        if (phase >= CLK_HZ) {
            phase -= CLK_HZ;
            top.osc_i ^= 1;
        }
        top.clk_i = 1;
        top.eval();
    }
    std::printf("%d requests, AC %02x\n", top.sent_o, top.ac_o);
    top.final();
}
