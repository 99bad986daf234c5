/* Our FST reader and writer, held to GTKWave's converters. */
#include "tb/support/random.h"
#include "tb/test/support/shell.h"

TestSuite(fst, .timeout = 120);

#define RUN "lcdv run vectors/hello.vec --module FM0802D --clock 1MHz "

static json_t *verdict_of(const char *file) {
    outcome result = sh("lcdv check $T/%s --module FDNC1602G --json -", file);
    cr_assert_lt(result.status, 2, "%s: %s", file, result.err);
    json_t *run = json_at(result.out, "runs/0");
    json_object_del(run, "setup");
    json_object_del(run, "repeat");
    return run;
}

/* Long enough for every packer's long forms. `other` and `lcd_e` change alike, and so share a chain; the
 * text, the real and the idle wire lie between the pins. A value comes before the first time. */
static void write_long_vcd(int strobes) {
    assert_status(
        sh("awk 'BEGIN {print \"$timescale 1ns $end\\n$scope module tb $end\\n$var wire 1 a other $end\\n"
           "$var real 64 b volts $end\\n$var string 1 c state $end\\n$var wire 1 d idle $end\\n"
           "$var wire 1 e twin $end\\n$var wire 1 f lcd_e $end\\n$var wire 1 g lcd_rs $end\\n"
           "$var wire 8 h lcd_db [7:0] $end\\n$var wire 1 i last $end\\n$upscope $end\\n$enddefinitions "
           "$end\\n"
           "#0\\n0a\\n0e\\n0f\\nzg\\nbxxxxzzzz h\\n0i\\nr1.5 b\\nsidle c\";"
           "for (i = 0; i < %d; i++) {t = 50000 + 100 * i; n = (i %% 9000) * 7919 %% 10007; bits = \"\";"
           "for (j = 0; j < 5; j++) bits = bits int(n / 2 ^ j) %% 2;"
           "printf \"#%%d000\\n1g\\nb010%%s h\\n#%%d200\\n1a\\n1e\\n1f\\n#%%d%%d\\n0a\\n0e\\n0f\\n\", t, "
           "bits, t, t, "
           "700 + n %% 200}}' > $T/a.vcd",
           strobes),
        0);
}

Test(fst, every_packing_of_vcd2fst_gives_the_verdict_of_the_vcd) {
    static const char *const PACKINGS[] = {"--fourpack", "--fastpack", "--zlibpack", "--compress"};
    static const int STROBES[] = {3, 900, 40000};
    for (size_t size = 0; size < sizeof STROBES / sizeof *STROBES; size++) {
        write_long_vcd(STROBES[size]);
        json_t *wanted = verdict_of("a.vcd");
        cr_assert_eq(json_integer_value(json_object_get(wanted, "transfers")), STROBES[size]);
        for (size_t i = 0; i < sizeof PACKINGS / sizeof *PACKINGS; i++) {
            assert_status(sh("vcd2fst %s $T/a.vcd $T/a.fst", PACKINGS[i]), 0);
            cr_assert(json_equal(verdict_of("a.fst"), wanted), "%s, %d strobes", PACKINGS[i], STROBES[size]);
        }
    }
}

Test(fst, names_that_are_packed_twice_are_read) {
    write_long_vcd(3);
    assert_status(
        sh("(awk 'BEGIN {for (i = 0; i < 30000; i++) printf \"$var wire 1 n%%d n%%0150d $end\\n\", i, i}'; "
           "cat $T/a.vcd) > $T/b.vcd; vcd2fst $T/b.vcd $T/b.fst"),
        0);
    cr_assert(json_equal(verdict_of("b.fst"), verdict_of("a.vcd")));
}

/* Both waves go through GTKWave's code, so that they come out in the same words. */
static void assert_same_wave_in_gtkwave(const char *command) {
    sh("%s --wave $T/ours.fst; %s --wave $T/ours.vcd; vcd2fst $T/ours.vcd $T/theirs.fst", command, command);
    assert_status(
        sh("cd $T; for each in ours theirs; do fst2vcd $each.fst | sed '1,/timescale/d; s/^s.000 /s /' | "
           "awk '/^#/ {time = $0} {print time, $0}' | sort > $each.txt; done; "
           "grep -q 'Write.*Data' ours.txt && cmp ours.txt theirs.txt"),
        0);
}

Test(fst, gtkwave_finds_in_our_fst_every_value_and_text_of_our_vcd) {
    assert_same_wave_in_gtkwave(RUN "--board typical");
}

Test(fst, a_wave_of_several_blocks_is_whole_for_gtkwave_and_for_us) {
    write_long_vcd(16000);
    assert_same_wave_in_gtkwave("lcdv check $T/a.vcd --module FDNC1602G");
    cr_assert_gt(atoi(sh("od -An -tu1 -j72 -N1 $T/ours.fst").out), 1, "the header counts the blocks");
    cr_assert(json_equal(verdict_of("ours.fst"), verdict_of("ours.vcd")));
}

Test(fst, fst_is_written_and_read_with_no_other_program) {
    assert_status(sh(RUN "--wave $T/a.vcd"), 0);
    assert_status(
        sh("L=$(command -v lcdv); PATH=/nowhere; $L check $T/a.vcd --module FM0802D --wave $T/a.fst && "
           "$L check $T/a.fst --module FM0802D --expect 1=Hello,"),
        0);
}

Test(fst, a_damaged_fst_never_crashes_the_reader) {
    static const char *const PACKINGS[] = {"--fourpack", "--fastpack", "--compress"};
    uint64_t seed = 1;
    int refused = 0;
    write_long_vcd(40);
    for (size_t i = 0; i < sizeof PACKINGS / sizeof *PACKINGS; i++) {
        unsigned size =
            (unsigned)atoi(sh("vcd2fst %s $T/a.vcd $T/a.fst >&2; wc -c < $T/a.fst", PACKINGS[i]).out);
        for (int round = 0; round < 25; round++) {
            unsigned place = size - 1 - lcdv_random_below(&seed, size / 2);
            outcome result =
                sh("cp $T/a.fst $T/b.fst; printf '\\%o' | dd of=$T/b.fst bs=1 seek=%u conv=notrunc "
                   "status=none; lcdv check $T/b.fst --module FM0802D",
                   lcdv_random_below(&seed, 256), place);
            cr_assert_leq(result.status, 2, "%s, byte %u: %s", PACKINGS[i], place, result.err);
            refused += strstr(result.err, "FST file is damaged") != NULL;
        }
    }
    cr_assert_gt(refused, 20);
}

Test(fst, an_fst_that_would_unpack_past_the_limit_is_refused) {
    outcome result = sh(
        "(printf '\\376\\0\\0\\0\\0\\0\\0\\1\\0\\0\\0\\1\\0\\0\\0\\0\\0'; gzip < README.md) | lcdv check -");
    assert_status(result, 2);
    assert_contains(result.err, "unpacks past the limit");
}
