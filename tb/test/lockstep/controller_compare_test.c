/* A scripted controller, right but for one thing in each test. */
#include "tb/lockstep/controller_compare.h"
#include "tb/test/support/shell.h"

static lcdv_compare compare;
static lcdv_module module;
static lcdv_run run;
static lcdv_controller_in in;
static lcdv_controller_out out;
static uint8_t ddram[80], cgram[64];
static int64_t now_ps;

static void observe(int64_t after_ps) {
    now_ps += after_ps;
    lcdv_compare_observe(&compare, now_ps, &in, &out);
}

static void power_on(void) {
    lcdv_error error;
    cr_assert(lcdv_module_find(&module, "FDNC1602G", &error));
    lcdv_compare_init(&compare, &module, 270000, &run);
    memset(ddram, 0x20, sizeof ddram);
    out = (lcdv_controller_out){.increment = 1, .bus8 = 1, .ddram = ddram, .cgram = cgram};
    observe(10 * LCDV_MS);
    cr_assert(!run.difference.found);
    cr_assert_eq(run.compared.states, 1);
}

static void put(uint8_t rs, uint8_t db) {
    lcdv_compare_strobe(&compare, now_ps, &(lcdv_controller_in){.e = 1, .rs = rs, .db = db}, &out);
    out.busy = 1;
}

static void finish(int64_t after_ps) {
    out.busy = 0;
    observe(after_ps);
}

static void get(uint8_t rs, uint8_t db) {
    in = (lcdv_controller_in){.e = 1, .rs = rs, .rw = 1};
    out.db_oe = 1;
    out.db = db;
    observe(LCDV_US);
    lcdv_compare_strobe(&compare, now_ps, &in, &out);
    in.e = out.db_oe = 0;
}

static void differs(const char *field, const char *observed) {
    cr_assert(run.difference.found);
    cr_assert_str_eq(run.difference.field, field);
    assert_contains(run.difference.observed, observed);
}

TestSuite(controller_compare, .init = power_on);

Test(controller_compare, every_register_is_compared) {
    struct {
        uint8_t *port;
        const char *field;
    } ports[] = {{&out.ac, "AC"},          {&out.cgram_selected, "CGRAM selected"},
                 {&out.increment, "I/D"},  {&out.shift_on_write, "SH"},
                 {&out.display_on, "D"},   {&out.cursor_on, "C"},
                 {&out.blink_on, "B"},     {&out.bus8, "DL"},
                 {&out.two_lines, "N"},    {&out.tall_font, "F"},
                 {&out.busy, "BF"},        {&out.shift, "display shift"},
                 {&out.db_oe, "DB enable"}};
    for (size_t i = 0; i < LCDV_COUNT(ports); i++) {
        run.difference.found = false;
        *ports[i].port ^= 1;
        observe(1);
        differs(ports[i].field, "RTL");
        *ports[i].port ^= 1;
    }
}

Test(controller_compare, all_of_ddram_is_compared_after_any_transfer) {
    ddram[79] = 0x21;
    get(0, 0x00);
    differs("DDRAM[4F]", "RTL 21");
}

Test(controller_compare, cgram_is_compared_once_it_is_written) {
    put(0, 0x7F);
    out.ac = 0x3F;
    out.cgram_selected = 1;
    cgram[0x3F] = 0x15;
    finish(38 * LCDV_US);
    cr_assert(!run.difference.found);
    put(1, 0x95);
    out.ac = 0;
    finish(38 * LCDV_US);
    differs("CGRAM[3F]", "RTL 15");
}

Test(controller_compare, bf_may_fall_up_to_two_periods_early) {
    put(0, 0x80);
    finish(38 * LCDV_US - 7407408);
    cr_assert(!run.difference.found);
    put(0, 0x80);
    finish(38 * LCDV_US - 7407409);
    differs("BF window", "sooner");
}

Test(controller_compare, bf_may_not_fall_late) {
    put(0, 0x80);
    finish(38 * LCDV_US + 1);
    differs("BF window", "longer");
}

Test(controller_compare, the_address_may_not_move_within_a_strobe) {
    put(0, 0x85);
    in = (lcdv_controller_in){.e = 1, .rw = 1};
    out.db_oe = 1;
    out.db = 0x80;
    observe(LCDV_US);
    cr_assert(!run.difference.found);
    out.db = 0x85;
    observe(LCDV_US);
    differs("status read", "RTL 85");
}

Test(controller_compare, a_busy_status_gives_the_old_address_or_the_new) {
    put(0, 0xA5);
    get(0, 0x80);
    get(0, 0xA5);
    cr_assert(!run.difference.found);
    get(0, 0xA0);
    differs("status read", "RTL A0");
}

Test(controller_compare, two_nibbles_may_not_mix_the_old_address_and_the_new) {
    put(0, 0x20);
    out.bus8 = 0;
    finish(38 * LCDV_US);
    put(0, 0xA0);
    put(0, 0x50);
    get(0, 0x80);
    cr_assert(!run.difference.found);
    get(0, 0x50);
    differs("status read", "RTL 50");
}

Test(controller_compare, read_data_is_compared) {
    put(0, 0x80);
    finish(38 * LCDV_US);
    get(1, 0x21);
    differs("data read", "RTL 21");
}

Test(controller_compare, the_view_port_is_compared) {
    out.view_code = 0x21;
    for (int i = 0; i < 3; i++)
        lcdv_compare_tick(&compare, now_ps, &in, &out);
    differs("view_code_o of cell 00, dot row 0", "RTL 21");
}
