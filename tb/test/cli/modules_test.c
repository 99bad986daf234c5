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
