#include "tb/test/support/shell.h"

Test(modules, a_part_number_in_any_case_finds_its_module) {
    outcome shown = sh("lcdv modules fdcc0802b-nswbbw-90lr");
    assert_status(shown, 0);
    assert_contains(shown.out, "e-high       >= 450 ns (tPW)");
}

Test(modules, parameters_for_several_modules_are_the_worst_of_each) {
    outcome shown = sh("lcdv modules FDCC0802B FM0802D --params");
    assert_status(shown, 0);
    assert_contains(shown.out, ".T_HIGH_NS(450),\n.T_LOW_NS(220),");
    assert_contains(shown.out, ".T_POWER_ON_NS(40000000),\n.T_CLEAR_NS(1640000),");
}

Test(modules, an_unknown_name_is_refused_with_the_names_that_exist) {
    outcome shown = sh("lcdv modules FDCC9999");
    assert_status(shown, 2);
    assert_contains(shown.err, "FDNC1602G");
}

Test(modules, the_list_sets_the_five_apart_from_the_others) {
    outcome shown = sh("lcdv modules | sed '/^$/q' | tr -s ' '");
    assert_contains(shown.out, "\nFDCC0802B 8x2 3 V cyrillic 450 ns 1000 ns ");
    assert_lacks(shown.out, "HD44780U");
    assert_contains(sh("lcdv modules | sed '1,/^Not in/d'").out, "HD44780U");
}

Test(modules, parameters_come_as_verilog_vhdl_or_flags) {
    assert_contains(sh("lcdv modules FM0802D --format vhdl").out, "\nT_HIGH_NS => 220,\n");
    assert_contains(sh("lcdv modules FM0802D --format flags").out, " T_HIGH_NS=220 ");
    assert_status(sh("lcdv modules --format json"), 2);
}

Test(modules, a_limit_of_0_and_what_is_not_known_are_shown) {
    assert_contains(sh("lcdv modules ST7066U").out, "VIH 2.2 V or up to 3.5 V");
    const char *shown = sh("lcdv modules ST7066U-3V").out;
    assert_contains(shown, "addr-setup   >= 0 ns");
    assert_contains(shown, ">= 480 ns in a read");
}

/* The least times are those of the RTL, which builds with them; and it resets to two lines as the model does.
 */
Test(modules, times_that_the_rtl_cannot_keep_are_refused_with_their_line, .timeout = 300) {
    static const char *const SHORT[][2] = {{"s/reset = .*/reset = 307.407 us/", "m.ini:36: reset: "},
                                           {"s/clear = .*/clear = 307.407 us/", "m.ini:37: clear: "},
                                           {"s/command = .*/command = 22.222 us/", "m.ini:38: command: "},
                                           {"s/data = .*/data = 22.222 us/", "m.ini:39: data: "}};
    const char *run =
        "sed '/^clear/,$d' model/modules/other/S6A0069.ini > $T/m.ini; "
        "printf 'reset = 307.408 us\\nclear = 307.408 us\\ncommand = 22.223 us\\ndata = 22.223 us\\n' | "
        "sed '%s' >> $T/m.ini; lcdv run vectors/hello.vec --clock 1MHz --module $T/m.ini";
    outcome result = sh(run, "");
    assert_status(result, 0);
    for (size_t i = 0; i < sizeof SHORT / sizeof *SHORT; i++) {
        result = sh(run, SHORT[i][0]);
        assert_status(result, 2);
        assert_contains(result.err, SHORT[i][1]);
    }
}
