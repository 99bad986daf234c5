/* Small VCD files of an 8-bit bus, written from a script, and what `lcdv check` makes of them. */
#ifndef LCDV_TEST_DUMP_H
#define LCDV_TEST_DUMP_H

#include "tb/test/support/shell.h"

/* A simulator's header. The codes are ! for E, " for RS, ' for R/W and % for DB. */
#define DUMP_WIRES                                                                                           \
    "$scope module tb $end $var wire 1 ! e $end $var wire 1 \" rs $end $var wire 1 ' rw $end $var wire 8 % " \
    "db [7:0] $end $upscope $end $enddefinitions $end\n"
#define DUMP_HEAD "$version Icarus Verilog $end $timescale 1ns $end " DUMP_WIRES

#define DUMP_START_UP " c38 c38 c38 c38 c0C c01 c06 "
#define DUMP_HI       " @0 idle @50000 " DUMP_START_UP " d48 d69 "

/* Writes $T/a.vcd. The script's words are:
 *   @N          the time is now N us
 *   idle        every wire goes low
 *   cXX, dXX    a command or data: E is high for 1 us, from 1 us after the other wires change; then 5 ms pass
 *   sXX, sZZ    a status read, likewise, and what DB shows
 * Any other word is copied, at the present time. */
const char *dump(const char *head, const char *script);

/* Checks that file on the FDNC1602G. The output is JSON. */
outcome check_dump(const char *options);

#define assert_verdict(result, rule, verdict)                                                                \
    assert_json_text((result).out, "runs/0/rules/" rule "/verdict", verdict)

#endif
