#include "tb/stimulus/scoreboard.h"

void lcdv_scoreboard_restart(lcdv_scoreboard *scoreboard, int64_t time_ps) {
    scoreboard->expected_count = scoreboard->matched = 0;
    scoreboard->second_nibble = false;
    scoreboard->progress_ps = time_ps;
}

void lcdv_scoreboard_expect(lcdv_scoreboard *scoreboard, lcdv_access request, bool one_strobe) {
    request.unknown = request.read ? LCDV_DB : 0;
    scoreboard->expected[scoreboard->expected_count++ % LCDV_SCOREBOARD_DEPTH] =
        (lcdv_expected){request, one_strobe};
}

const lcdv_expected *lcdv_scoreboard_next(const lcdv_scoreboard *scoreboard) {
    return scoreboard->matched < scoreboard->expected_count
               ? &scoreboard->expected[scoreboard->matched % LCDV_SCOREBOARD_DEPTH]
               : NULL;
}

lcdv_words lcdv_scoreboard_asked(const lcdv_scoreboard *scoreboard) {
    const lcdv_expected *expected = lcdv_scoreboard_next(scoreboard);
    return lcdv_phrase("asked for %s", expected ? lcdv_access_name(expected->access).text : "nothing");
}

bool lcdv_scoreboard_is_poll(const lcdv_scoreboard *scoreboard, lcdv_access access) {
    const lcdv_expected *expected = lcdv_scoreboard_next(scoreboard);
    return lcdv_is_status_read(access) && !(expected && lcdv_is_status_read(expected->access));
}

bool lcdv_scoreboard_strobe(lcdv_scoreboard *scoreboard, int64_t time_ps, lcdv_access strobe) {
    const lcdv_expected *expected = lcdv_scoreboard_next(scoreboard);
    lcdv_access *seen = &scoreboard->seen;
    if (!scoreboard->second_nibble) {
        *seen = strobe;
        seen->byte &= scoreboard->four_bit ? LCDV_DB_HIGH : LCDV_DB;
        scoreboard->second_nibble =
            scoreboard->four_bit && (strobe.read || !(expected && expected->one_strobe));
    } else {
        if (strobe.rs != seen->rs || strobe.read != seen->read)
            lcdv_differ(&scoreboard->run->difference, time_ps, "second nibble", "RS and R/W as in the first",
                        "the master changed them");
        seen->byte |= strobe.byte >> 4;
        scoreboard->second_nibble = false;
    }
    return !scoreboard->second_nibble && !lcdv_scoreboard_is_poll(scoreboard, strobe);
}

bool lcdv_scoreboard_match(lcdv_scoreboard *scoreboard, int64_t time_ps) {
    const lcdv_expected *expected = lcdv_scoreboard_next(scoreboard);
    lcdv_access seen = scoreboard->seen;
    if (!expected || seen.rs != expected->access.rs || seen.read != expected->access.read ||
        (!seen.read && seen.byte != expected->access.byte)) {
        lcdv_differ(&scoreboard->run->difference, time_ps, "transfer on the bus",
                    lcdv_scoreboard_asked(scoreboard).text,
                    lcdv_phrase("the master sent %s", lcdv_access_name(seen).text).text);
        return false;
    }
    scoreboard->matched++;
    scoreboard->progress_ps = time_ps;
    scoreboard->answer = seen.byte;
    scoreboard->run->compared.requests++;
    return true;
}

void lcdv_scoreboard_response(lcdv_scoreboard *scoreboard, int64_t time_ps, uint8_t byte) {
    if (byte != scoreboard->answer)
        lcdv_differ(&scoreboard->run->difference, time_ps, "response",
                    lcdv_phrase("the module gave %02X", scoreboard->answer).text,
                    lcdv_phrase("the master returned %02X", byte).text);
}

size_t lcdv_start_up(bool four_bit, lcdv_expected writes[LCDV_START_UP_WRITES]) {
    const uint8_t rest[] = {LCDV_OP_FUNCTION | LCDV_FUNCTION_2_LINE | (four_bit ? 0 : LCDV_FUNCTION_8_BIT),
                            LCDV_OP_DISPLAY, LCDV_OP_CLEAR, LCDV_OP_ENTRY_MODE | LCDV_ENTRY_INCREMENT,
                            LCDV_OP_DISPLAY | LCDV_DISPLAY_ON};
    size_t count = 0;
    while (count < 3)
        writes[count++] = (lcdv_expected){{.byte = LCDV_OP_FUNCTION | LCDV_FUNCTION_8_BIT}, true};
    if (four_bit)
        writes[count++] = (lcdv_expected){{.byte = LCDV_OP_FUNCTION}, true};
    for (size_t i = 0; i < LCDV_COUNT(rest); i++)
        writes[count++] = (lcdv_expected){{.byte = rest[i]}, false};
    return count;
}
