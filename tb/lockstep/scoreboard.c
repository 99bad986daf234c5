#include "tb/lockstep/scoreboard.h"

#include "model/checker/pacing.h"
#include "tb/lockstep/cover.h"

lcdv_contract lcdv_contract_of(const lcdv_parameters *parameters) {
#define PS(name) (lcdv_master_parameter(parameters, name) * LCDV_NS)
    int64_t execution_ps = lcdv_max(PS("T_CLEAR_NS"), lcdv_max(PS("T_COMMAND_NS"), PS("T_DATA_NS")));
    int64_t slowest_hz = lcdv_max(lcdv_master_parameter(parameters, "FOSC_MIN_HZ"), 1);
    return (lcdv_contract){
        .four_bit = lcdv_master_parameter(parameters, "BUS_WIDTH") == 4,
        .polls = lcdv_master_parameter(parameters, "BUSY_POLL"),
        .timeout_ps = PS("T_TIMEOUT_NS"),
        .patience_ps =
            3 * PS("T_TIMEOUT_NS") +
            2 * (PS("T_POWER_ON_NS") + PS("T_WAKE_LONG_NS") + PS("T_WAKE_SHORT_NS") + PS("T_CYCLE_NS") +
                 PS("T_HIGH_NS") + PS("T_SKEW_NS") + lcdv_at_fosc(execution_ps, slowest_hz)),
    };
#undef PS
}

static void expect(lcdv_scoreboard *scoreboard, uint8_t instruction, bool one_strobe) {
    scoreboard->expected[scoreboard->expected_count++] = (lcdv_expected){{.byte = instruction}, one_strobe};
}

static void expect_start_up(lcdv_scoreboard *scoreboard, int64_t time_ps) {
    bool four_bit = scoreboard->contract.four_bit;
    *scoreboard =
        (lcdv_scoreboard){.contract = scoreboard->contract, .run = scoreboard->run, .progress_ps = time_ps};
    for (int i = 0; i < 3; i++)
        expect(scoreboard, LCDV_OP_FUNCTION | LCDV_FUNCTION_8_BIT, true);
    if (four_bit)
        expect(scoreboard, LCDV_OP_FUNCTION, true);
    expect(scoreboard, LCDV_OP_FUNCTION | LCDV_FUNCTION_2_LINE | (four_bit ? 0 : LCDV_FUNCTION_8_BIT), false);
    expect(scoreboard, LCDV_OP_DISPLAY, false);
    expect(scoreboard, LCDV_OP_CLEAR, false);
    expect(scoreboard, LCDV_OP_ENTRY_MODE | LCDV_ENTRY_INCREMENT, false);
    expect(scoreboard, LCDV_OP_DISPLAY | LCDV_DISPLAY_ON, false);
}

void lcdv_scoreboard_init(lcdv_scoreboard *scoreboard, const lcdv_contract *contract, lcdv_run *run) {
    *scoreboard = (lcdv_scoreboard){.contract = *contract, .run = run};
    expect_start_up(scoreboard, 0);
}

static void differ(lcdv_scoreboard *scoreboard, const lcdv_clocking *now, const char *field,
                   const char *expected, const char *observed) {
    lcdv_differ(&scoreboard->run->difference, now->time_ps, field, expected, observed);
}

static const lcdv_expected *next_expected(const lcdv_scoreboard *scoreboard) {
    return scoreboard->matched < scoreboard->expected_count ? &scoreboard->expected[scoreboard->matched]
                                                            : NULL;
}

static lcdv_words asked(const lcdv_scoreboard *scoreboard) {
    const lcdv_expected *expected = next_expected(scoreboard);
    return lcdv_phrase("asked for %s", expected ? lcdv_access_name(expected->access).text : "nothing");
}

/* Polling may end only on BF=0, or with a time-out. */
static void check_wait_is_over(lcdv_scoreboard *scoreboard, const lcdv_clocking *now) {
    if (scoreboard->last_poll_busy && !now->after->timeout)
        differ(scoreboard, now, "polling", "BF=1 was the last answer", "the master went on");
    scoreboard->last_poll_busy = false;
}

static void take_transfer(lcdv_scoreboard *scoreboard, const lcdv_clocking *now) {
    const lcdv_expected *expected = next_expected(scoreboard);
    lcdv_access seen = scoreboard->seen;
    if (!expected || seen.rs != expected->access.rs || seen.read != expected->access.read ||
        (!seen.read && seen.byte != expected->access.byte)) {
        differ(scoreboard, now, "transfer on the bus", asked(scoreboard).text,
               lcdv_phrase("the master sent %s", lcdv_access_name(seen).text).text);
        return;
    }
    check_wait_is_over(scoreboard, now);
    scoreboard->matched++;
    scoreboard->progress_ps = now->time_ps;
    scoreboard->answer = seen.byte;
    scoreboard->run->compared.requests++;
}

static void take_strobe(lcdv_scoreboard *scoreboard, const lcdv_clocking *now) {
    const lcdv_master_out *pins = now->before;
    const lcdv_expected *expected = next_expected(scoreboard);
    if (!pins->rw && !pins->db_oe)
        differ(scoreboard, now, "DB enable", "a write drives DB", "the master did not");
    uint8_t db = pins->rw ? now->in->db : pins->db;
    bool is_poll = pins->rw && !pins->rs && !(expected && lcdv_is_status_read(expected->access));
    if (is_poll && !scoreboard->second_nibble)
        scoreboard->last_poll_busy = db & LCDV_STATUS_BUSY;
    if (scoreboard->second_nibble && (pins->rs != scoreboard->seen.rs || pins->rw != scoreboard->seen.read))
        differ(scoreboard, now, "second nibble", "RS and R/W as in the first", "the master changed them");
    if (scoreboard->second_nibble)
        scoreboard->seen.byte |= db >> 4;
    else
        scoreboard->seen =
            (lcdv_access){pins->rs, pins->rw, scoreboard->contract.four_bit ? db & LCDV_DB_HIGH : db, 0};
    scoreboard->second_nibble =
        scoreboard->contract.four_bit && !scoreboard->second_nibble && !(expected && expected->one_strobe);
    if (!scoreboard->second_nibble && !is_poll)
        take_transfer(scoreboard, now);
}

static void take_request(lcdv_scoreboard *scoreboard, const lcdv_clocking *now) {
    const lcdv_master_in *in = now->in;
    scoreboard->expected[0] =
        (lcdv_expected){{in->req_rs, in->req_read, in->req_data, in->req_read ? 0xFF : 0}, false};
    scoreboard->expected_count = !in->req_read || scoreboard->contract.polls;
    scoreboard->matched = 0;
    scoreboard->response_due = in->req_read;
    scoreboard->progress_ps = now->time_ps;
}

static void check_response(lcdv_scoreboard *scoreboard, const lcdv_clocking *now) {
    const lcdv_master_out *out = now->after;
    if (now->before->rsp_valid && now->in->rsp_ready) {
        scoreboard->response_due = false;
        scoreboard->run->compared.responses++;
    } else if (now->before->rsp_valid && !out->rsp_valid) {
        differ(scoreboard, now, "response", "it stays until it is taken", "the master withdrew it");
    }
    if (!out->rsp_valid)
        return;
    if (!scoreboard->response_due || next_expected(scoreboard))
        differ(scoreboard, now, "response", "none is due", "the master gave one");
    else if (out->rsp_error == scoreboard->contract.polls)
        differ(scoreboard, now, "rsp_error_o", scoreboard->contract.polls ? "0 is due" : "1 is due",
               "the master gave the other");
    else if (scoreboard->contract.polls && out->rsp_data != scoreboard->answer)
        differ(scoreboard, now, "response", lcdv_phrase("the module gave %02X", scoreboard->answer).text,
               lcdv_phrase("the master returned %02X", out->rsp_data).text);
}

static void check_timeout(lcdv_scoreboard *scoreboard, const lcdv_clocking *now, bool accepted) {
    int64_t waited_ps = now->time_ps - scoreboard->progress_ps;
    if (now->after->timeout && (accepted || !now->before->timeout)) {
        bool due = scoreboard->last_poll_busy && waited_ps >= scoreboard->contract.timeout_ps;
        if (!due)
            differ(
                scoreboard, now, "timeout_o",
                lcdv_phrase("0 until BF has been 1 for %s", lcdv_time(scoreboard->contract.timeout_ps).text)
                    .text,
                lcdv_phrase("1 after %s", lcdv_time(waited_ps).text).text);
    } else if (now->before->timeout && !now->after->timeout && !accepted) {
        differ(scoreboard, now, "timeout_o", "1 until the next request", "it fell before");
    }
}

static void check_ready(lcdv_scoreboard *scoreboard, const lcdv_clocking *now) {
    const char *unfinished = now->after->e               ? "E is high"
                             : scoreboard->second_nibble ? "half a byte is on the bus"
                             : scoreboard->response_due  ? "a response is due"
                                                         : NULL;
    if (next_expected(scoreboard))
        differ(scoreboard, now, "transfer on the bus", asked(scoreboard).text,
               "the master was ready again without it");
    else if (unfinished)
        differ(scoreboard, now, "req_ready_o", lcdv_phrase("0 while %s", unfinished).text,
               "the master gave 1");
    check_wait_is_over(scoreboard, now);
}

void lcdv_scoreboard_clocked(lcdv_scoreboard *scoreboard, const lcdv_clocking *now) {
    const lcdv_master_out *out = now->after;
    lcdv_cover_master(&scoreboard->run->coverage, scoreboard, now);
    if (out->unregistered)
        differ(scoreboard, now, "master's outputs", "registered", "one changed without a rising clock edge");
    if (out->rw && !scoreboard->contract.polls)
        differ(scoreboard, now, "R/W", "tied low", "the master raised it");
    if (now->in->rst) {
        if (out->e || out->req_ready || out->rsp_valid || out->timeout)
            differ(scoreboard, now, "reset", "E, ready, valid and timeout go low", "one stayed high");
        expect_start_up(scoreboard, now->time_ps);
        scoreboard->reset_edge = now->edge;
        return;
    }
    bool accepted = now->in->req_valid && now->before->req_ready;
    if (accepted)
        take_request(scoreboard, now);
    if (!out->e && now->before->e)
        take_strobe(scoreboard, now);
    check_response(scoreboard, now);
    check_timeout(scoreboard, now, accepted);
    if (out->req_ready)
        check_ready(scoreboard, now);
    else if (now->before->req_ready && !accepted)
        differ(scoreboard, now, "req_ready_o", "1 until the next request", "it fell before");
}

void lcdv_scoreboard_hung(lcdv_scoreboard *scoreboard, int64_t time_ps) {
    lcdv_differ(
        &scoreboard->run->difference, time_ps, "watchdog",
        next_expected(scoreboard)  ? asked(scoreboard).text
        : scoreboard->response_due ? "a response is due"
                                   : "req_ready_o is due",
        lcdv_phrase("the master hung for %s", lcdv_time(time_ps - scoreboard->progress_ps).text).text);
}
