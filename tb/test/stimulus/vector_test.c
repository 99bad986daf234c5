#include "tb/test/support/lockstep.h"

Test(vector, a_wrong_line_is_refused_with_its_file_line_and_cause) {
    static const char *const CASES[][2] = {
        {"send 41", "there is no step 'send'"},
        {"set go=1", "set: this step is for a design of your own; play it with 'lcdv sim --vector'"},
        {"until done=1", "until: this step is for a design of your own"},
        {"write 4 0x41", "write: this step is for a design of your own"},
        {"set go", "= and a value must follow"},
        {"set go=1 stop=0", "unexpected 'stop=0'"},
        {"write 4", "an address and a value"},
        {"write 4 4F", "'4F' is not a number"},
        {"cmd", "a byte in hex must follow"},
        {"cmd 100", "'100' is not a byte"},
        {"data 4G", "'4G' is not a byte"},
        {"data -1", "'-1' is not a byte"},
        {"text Hello", "double quotes"},
        {"text \"Hello", "no closing quote"},
        {"text \"a\" b", "unexpected 'b'"},
        {"text \"\\xZZ\"", "\\x"},
        {"text \"Ж\"", "on FDNC1602G"},
        {"wait", "wait:"},
        {"wait 5", "wait:"},
        {"wait -1ms", "wait:"},
        {"wait 99999999999999999999s", "wait:"},
        {"reset now", "'reset after'"},
        {"expect 0 \"\"", "a row from 1 to 4"},
        {"expect 3 \"\"", "there is no row 3"},
        {"cmd 28", "on a 4-bit bus"},
        {"function N=2 F=0", "N=0|1"},
        {"pins E=2 for 1us", "cannot use 'E=2'"},
        {"pins E=1 E=0 for 1us", "cannot use 'E=0'"},
        {"pins E=1", "'for' and a time"},
        {"fault fire", "stuck-bf"},
        {"trips busy", "before the first step"},
    };
    for (size_t i = 0; i < sizeof CASES / sizeof *CASES; i++) {
        char text[128];
        snprintf(text, sizeof text, "cmd 01\n\n%s\n", CASES[i][0]);
        outcome refused = sh("lcdv run %s " QUICK, scratch_file("bad.vec", text));
        assert_status(refused, 2);
        assert_contains(refused.err, "bad.vec:3: ");
        assert_contains(refused.err, CASES[i][1]);
    }
}

Test(vector, a_wrong_header_is_refused_with_its_line) {
    static const char *const LINES[] = {"with bus=5", "with clock=1GHz",     "with colour=red",
                                        "with bus",   "with module=NOT-ONE", "trips no-such-rule"};
    for (size_t i = 0; i < sizeof LINES / sizeof *LINES; i++) {
        outcome refused = sh("printf '# x\\n%s\\ncmd 01\\n' >$T/bad.vec; lcdv run $T/bad.vec", LINES[i]);
        assert_status(refused, 2);
        assert_contains(refused.err, "bad.vec:2: ");
    }
}

Test(vector, what_is_no_vector_is_refused) {
    static const char *const FILES[] = {"$T/none.vec", "$T", "/dev/null", "$(command -v lcdv)", "/dev/zero"};
    for (size_t i = 0; i < sizeof FILES / sizeof *FILES; i++)
        cr_assert_eq(sh("timeout 20 lcdv run %s " QUICK, FILES[i]).status, 2, "%s", FILES[i]);
}

Test(vector, a_value_cannot_be_expected_of_a_master_that_cannot_read) {
    outcome refused = sh("echo 'status 00' | lcdv run - --pace delay " QUICK);
    assert_status(refused, 2);
    assert_contains(refused.err, "-:1: status: with --pace delay R/W is tied low");
}

Test(vector, files_as_people_save_them_give_the_same_result) {
    static const char *const SAVED[] = {
        "sed 's/$/\\r/'",
        "tr '\\n' '\\r'",
        "{ printf '\\357\\273\\277'; cat; }",
        "iconv -f UTF-8 -t UTF-16",
        "sed 's/^[a-z]*/\\U&/; s/c0/0XC0/; s/ms/MS/'",
        "sed 's/^/\\n\\t /; s/1\\.5/1,5 /'",
        "head -c -1",
    };
    scratch_file("clean.vec",
                 "cmd c0 # two\ntext \"#ｱ\\x01\"\nwait 1.5ms\nstatus 43\nexpect 2 \"#ｱ\\x01\"\n");
    outcome clean = sh("cat $T/clean.vec | lcdv run - --json - " QUICK);
    assert_status(clean, 0);
    assert_json_text(clean.out, "runs/0/rules/screen/verdict", "pass");
    for (size_t i = 0; i < sizeof SAVED / sizeof *SAVED; i++)
        cr_assert_str_eq(sh("%s <$T/clean.vec | lcdv run - --json - " QUICK, SAVED[i]).out, clean.out, "%s",
                         SAVED[i]);
}

Test(vector, options_come_before_the_with_line) {
    outcome ran = sh("printf 'with bus=4 fosc=190kHz module=FM0802D\\ncmd 01' | lcdv run - --bus 8 " QUICK);
    assert_contains(ran.out, "8-bit bus, busy polling, 1 MHz clock, 190 kHz oscillator");
    assert_lacks(ran.out, "FM0802D");
}
