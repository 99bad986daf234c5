/* The usual wrong wirings: which are tried, what each does to the levels, and its name. */
#include "model/checker/miswiring.h"
#include "tb/test/support/rig.h"

Test(miswiring, on_four_wires_only_those_are_moved_and_only_a_wire_that_never_changed_is_stuck) {
    lcdv_miswiring faults[LCDV_MOST_MISWIRINGS];
    size_t count = lcdv_miswirings(LCDV_DB_HIGH, 0x0E0, 0x170, faults);
    char names[512] = "";
    for (size_t i = 0; i < count; i++)
        LCDV_ADD(names, "%s; ", lcdv_miswiring_name(faults[i]).text);
    assert_text(names, "DB7-4 in reverse order; DB4 and DB5 exchanged; DB4 and DB6 exchanged; "
                       "DB4 and DB7 exchanged; DB5 and DB6 exchanged; DB5 and DB7 exchanged; "
                       "DB6 and DB7 exchanged; RS and R/W exchanged; DB4 stuck low; DB7 stuck high; "
                       "RS stuck low; ");
}

Test(miswiring, each_changes_its_own_wires_and_no_others) {
    static const struct {
        lcdv_miswiring fault;
        uint16_t sent, arrived;
        const char *name;
    } CASES[] = {
        {{LCDV_EXCHANGED, 0x06}, 0x142, 0x144, "DB1 and DB2 exchanged"},
        {{LCDV_EXCHANGED, 0x06}, 0x146, 0x146, "DB1 and DB2 exchanged"},
        {{LCDV_EXCHANGED, LCDV_ADDRESS_WIRES}, 0x141, 0x241, "RS and R/W exchanged"},
        {{LCDV_REVERSED, LCDV_DB}, 0x1C9, 0x193, "DB7-0 in reverse order"},
        {{LCDV_REVERSED, LCDV_DB_HIGH}, 0x1C9, 0x139, "DB7-4 in reverse order"},
        {{LCDV_HALVES_EXCHANGED, LCDV_DB}, 0x1C9, 0x19C, "DB7-4 and DB3-0 exchanged"},
        {{LCDV_STUCK_LOW, 0x08}, 0x1C9, 0x1C1, "DB3 stuck low"},
        {{LCDV_STUCK_HIGH, 0x20}, 0x1C9, 0x1E9, "DB5 stuck high"},
    };
    for (size_t i = 0; i < LCDV_COUNT(CASES); i++) {
        assert_number(lcdv_miswire(CASES[i].fault, CASES[i].sent), CASES[i].arrived);
        assert_text(lcdv_miswiring_name(CASES[i].fault).text, CASES[i].name);
    }
}
