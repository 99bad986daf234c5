#include "model/lcdv.h"
#include "tb/test/support/shell.h"

Test(lcdv_command, help_lists_every_command_and_each_has_its_own) {
    static const char *const COMMANDS[] = {"check", "sim", "run", "modules", "gen", "verify", "soak"};
    outcome help = sh("lcdv --help");
    assert_status(help, 0);
    for (size_t i = 0; i < sizeof COMMANDS / sizeof *COMMANDS; i++) {
        assert_status(sh("lcdv --help | grep '^  %s '", COMMANDS[i]), 0);
        assert_status(sh("lcdv %s --help | grep '^usage: lcdv %s '", COMMANDS[i], COMMANDS[i]), 0);
    }
    cr_assert_str_eq(sh("lcdv --version").out, "lcdv " LCDV_VERSION "\n");
}

Test(lcdv_command, a_wrong_command_line_exits_2_and_says_what_is_wrong) {
    static const char *const WRONG[][2] = {
        {"", "usage: lcdv COMMAND"},
        {"judge", "there is no command 'judge'"},
        {"check", "usage: lcdv check TRACE"},
        {"sim", "usage: lcdv sim FILE"},
        {"check a.vcd --colour", "cannot use the option '--colour'"},
        {"check a.vcd --fosc", "no value follows '--fosc'"},
        {"gen -x", "cannot use the option '-x'"},
        {"gen >/dev/full", "cannot write standard output"},
    };
    for (size_t i = 0; i < sizeof WRONG / sizeof *WRONG; i++) {
        outcome ran = sh("lcdv %s", WRONG[i][0]);
        assert_status(ran, 2);
        assert_contains(ran.err, WRONG[i][1]);
    }
}
