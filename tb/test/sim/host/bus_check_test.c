#include "tb/sim/host/bus_check.h"
#include "tb/test/support/shell.h"

static lcdv_core core;
static lcdv_bus_check check;
static lcdv_run run;

static void ask(bool rs, bool read, uint8_t byte) {
    lcdv_bus_check_request(&check, (lcdv_expected){{rs, read, byte, 0}, false});
}

static void strobe(bool rs, bool read, uint8_t byte) {
    lcdv_bus_check_strobe(&check, 1, (lcdv_access){rs, read, byte, 0}, false);
}

static void respond(uint8_t byte) {
    lcdv_bus_check_response(&check, byte);
    lcdv_bus_check_settle(&check, 1);
}

Test(bus_check, a_response_may_come_before_e_falls_and_must_be_what_the_module_gave) {
    lcdv_bus_check_init(&check, &core, &run);
    ask(true, true, 0);
    respond(0x40);
    cr_assert(!run.difference.found && !lcdv_bus_check_is_drained(&check));
    strobe(true, true, 0x41);
    lcdv_bus_check_settle(&check, 1);
    cr_assert_str_eq(run.difference.observed, "the master returned 40");
}

Test(bus_check, a_status_may_be_that_of_any_poll_since_it_was_asked_for_and_no_other) {
    lcdv_bus_check_init(&check, &core, &run);
    ask(false, true, 0);
    strobe(false, true, 0x85);
    strobe(false, true, 0x05);
    respond(0x05);
    cr_assert(!run.difference.found && lcdv_bus_check_is_drained(&check));
    ask(false, true, 0);
    strobe(false, true, 0x06);
    respond(0x05);
    cr_assert_str_eq(run.difference.field, "response");
}

Test(bus_check, only_as_many_writes_as_the_start_up_has_go_unasked) {
    core.start_up_writes = 2;
    lcdv_bus_check_init(&check, &core, &run);
    strobe(false, false, 0x38);
    strobe(false, true, 0x00);
    strobe(false, false, 0x0C);
    cr_assert(!run.difference.found);
    strobe(false, false, 0x0C);
    cr_assert_str_eq(run.difference.expected, "asked for nothing");
}

Test(bus_check, half_a_byte_at_the_end_was_not_asked_for) {
    core.needs.four_bit = true;
    lcdv_bus_check_init(&check, &core, &run);
    strobe(true, false, 0x40);
    lcdv_bus_check_finish(&check, 1);
    cr_assert_str_eq(run.difference.observed, "the master sent half a byte");
}

Test(bus_check, a_core_that_takes_only_characters_may_act_on_a_control_code_but_not_write_text_to_cgram) {
    core.needs.characters_only = true;
    lcdv_bus_check_init(&check, &core, &run);
    ask(true, false, 'a');
    ask(true, false, '\n');
    ask(true, false, 'b');
    strobe(true, false, 'a');
    strobe(false, false, 0xC0);
    strobe(true, false, 'b');
    cr_assert(!run.difference.found && lcdv_bus_check_is_drained(&check));
    ask(true, false, 'c');
    strobe(false, false, 0x40);
    strobe(true, false, 'c');
    assert_contains(run.difference.observed, "CGRAM");
}
