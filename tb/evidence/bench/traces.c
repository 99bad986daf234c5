/* `lcdv check`, on all five modules, beside tools that only read the same file. */
#include "tb/evidence/bench/inputs.h"
#include "tb/evidence/bench/meter.h"
#include "tb/evidence/bench/parts.h"

static void against_vcd2fst(const lcdv_places *places) {
    puts("Trace: a 200 MB VCD of 300 signals");
    lcdv_words proof =
        lcdv_phrase("FM0802D    PASS  %u transfers", lcdv_make_busy_vcd("busy.vcd", 200000000));
    lcdv_timed_command race[] = {{.name = "lcdv check",
                                  .words = {places->lcdv, "check", "busy.vcd"},
                                  .proof = proof.text,
                                  .repeats = 9},
                                 {.name = "vcd2fst", .words = {"vcd2fst", "busy.vcd", "busy.fst"}}};
    lcdv_time_commands(race, LCDV_COUNT(race));
    lcdv_at_least("speed, over vcd2fst's", race[1].seconds / race[0].seconds, 15);
    lcdv_at_most("memory, MB", race[0].megabytes, 32);
    puts("Trace: the same as FST");
    lcdv_timed_command fst = {
        .name = "lcdv check", .words = {places->lcdv, "check", "busy.fst"}, .proof = proof.text};
    lcdv_time_commands(&fst, 1);
    lcdv_at_most("memory, MB", fst.megabytes, 32);
    remove("busy.vcd");
    remove("busy.fst");
}

static void against_unzip(const lcdv_places *places) {
    puts("Trace: a sigrok session of 240 million samples");
    lcdv_words proof =
        lcdv_phrase("FM0802D    PASS  %u transfers", lcdv_make_samples("samples.bin", 240000000));
    LCDV_PREPARE("sigrok-cli", "-I", "binary:numchannels=8:samplerate=24000000", "-i", "samples.bin", "-C",
                 "0=D4,1=D5,2=D6,3=D7,4=E,5=RS,6=TX,7=RX", "-o", "capture.sr");
    remove("samples.bin");
    lcdv_timed_command race[] = {
        {.name = "lcdv check", .words = {places->lcdv, "check", "capture.sr"}, .proof = proof.text},
        {.name = "unzip -t, which writes nothing", .words = {"unzip", "-tq", "capture.sr"}}};
    lcdv_time_commands(race, LCDV_COUNT(race));
    lcdv_at_most("time, over unzip's", race[0].seconds / race[1].seconds, 1.3);
    lcdv_at_most("memory, MB", race[0].megabytes, 32);
}

static void through_a_backpack(const lcdv_places *places) {
    puts("Trace: a 100 MB capture of SCL and SDA");
    lcdv_words proof = lcdv_phrase("FM0802D    PASS  %u transfers", lcdv_make_i2c_vcd("i2c.vcd", 100000000));
    lcdv_timed_command check = {.name = "lcdv check",
                                .words = {places->lcdv, "check", "i2c.vcd", "--sample-rate", "1MHz"},
                                .proof = proof.text};
    lcdv_time_commands(&check, 1);
    lcdv_at_most("memory, MB", check.megabytes, 32);
    remove("i2c.vcd");
}

void lcdv_bench_traces(const lcdv_places *places) {
    against_vcd2fst(places);
    against_unzip(places);
    through_a_backpack(places);
}
