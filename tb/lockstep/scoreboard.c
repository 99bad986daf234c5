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

static void owe(lcdv_scoreboard *board, uint8_t instruction, bool one_strobe) {
    board->owed[board->owed_count++] = (lcdv_owed){{.byte = instruction}, one_strobe};
}

static void owe_start_up(lcdv_scoreboard *board, int64_t time_ps) {
    bool four_bit = board->contract.four_bit;
    *board = (lcdv_scoreboard){.contract = board->contract, .run = board->run, .progress_ps = time_ps};
    for (int i = 0; i < 3; i++)
        owe(board, LCDV_OP_FUNCTION | LCDV_FUNCTION_8_BIT, true);
    if (four_bit)
        owe(board, LCDV_OP_FUNCTION, true);
    owe(board, LCDV_OP_FUNCTION | LCDV_FUNCTION_2_LINE | (four_bit ? 0 : LCDV_FUNCTION_8_BIT), false);
    owe(board, LCDV_OP_DISPLAY, false);
    owe(board, LCDV_OP_CLEAR, false);
    owe(board, LCDV_OP_ENTRY_MODE | LCDV_ENTRY_INCREMENT, false);
    owe(board, LCDV_OP_DISPLAY | LCDV_DISPLAY_ON, false);
}

void lcdv_scoreboard_init(lcdv_scoreboard *board, const lcdv_contract *contract, lcdv_run *run) {
    *board = (lcdv_scoreboard){.contract = *contract, .run = run};
    owe_start_up(board, 0);
}

static void differ(lcdv_scoreboard *board, const lcdv_clocking *now, const char *field, const char *expected,
                   const char *observed) {
    lcdv_differ(&board->run->difference, now->time_ps, field, expected, observed);
}

static const lcdv_owed *next_owed(const lcdv_scoreboard *board) {
    return board->paid < board->owed_count ? &board->owed[board->paid] : NULL;
}

static lcdv_words asked(const lcdv_scoreboard *board) {
    const lcdv_owed *owed = next_owed(board);
    return lcdv_phrase("asked for %s", owed ? lcdv_access_name(owed->access).text : "nothing");
}

/* Polling may end only on BF=0, or with a time-out. */
static void check_wait_is_over(lcdv_scoreboard *board, const lcdv_clocking *now) {
    if (board->last_poll_busy && !now->after->timeout)
        differ(board, now, "polling", "BF=1 was the last answer", "the master went on");
    board->last_poll_busy = false;
}

static void take_transfer(lcdv_scoreboard *board, const lcdv_clocking *now) {
    const lcdv_owed *owed = next_owed(board);
    lcdv_access seen = board->seen;
    if (!owed || seen.rs != owed->access.rs || seen.read != owed->access.read ||
        (!seen.read && seen.byte != owed->access.byte)) {
        differ(board, now, "transfer on the bus", asked(board).text,
               lcdv_phrase("the master sent %s", lcdv_access_name(seen).text).text);
        return;
    }
    check_wait_is_over(board, now);
    board->paid++;
    board->progress_ps = now->time_ps;
    board->answer = seen.byte;
    board->run->compared.requests++;
}

static void take_strobe(lcdv_scoreboard *board, const lcdv_clocking *now) {
    const lcdv_master_out *pins = now->before;
    const lcdv_owed *owed = next_owed(board);
    if (!pins->rw && !pins->db_oe)
        differ(board, now, "DB enable", "a write drives DB", "the master did not");
    uint8_t db = pins->rw ? now->in->db : pins->db;
    bool is_poll = pins->rw && !pins->rs && !(owed && lcdv_is_status_read(owed->access));
    if (is_poll && !board->second_nibble)
        board->last_poll_busy = db & LCDV_STATUS_BUSY;
    if (board->second_nibble && (pins->rs != board->seen.rs || pins->rw != board->seen.read))
        differ(board, now, "second nibble", "RS and R/W as in the first", "the master changed them");
    if (board->second_nibble)
        board->seen.byte |= db >> 4;
    else
        board->seen = (lcdv_access){pins->rs, pins->rw, board->contract.four_bit ? db & LCDV_DB_HIGH : db, 0};
    board->second_nibble = board->contract.four_bit && !board->second_nibble && !(owed && owed->one_strobe);
    if (!board->second_nibble && !is_poll)
        take_transfer(board, now);
}

static void take_request(lcdv_scoreboard *board, const lcdv_clocking *now) {
    const lcdv_master_in *in = now->in;
    board->owed[0] = (lcdv_owed){{in->req_rs, in->req_read, in->req_data, in->req_read ? 0xFF : 0}, false};
    board->owed_count = !in->req_read || board->contract.polls;
    board->paid = 0;
    board->response_owed = in->req_read;
    board->progress_ps = now->time_ps;
}

static void check_response(lcdv_scoreboard *board, const lcdv_clocking *now) {
    const lcdv_master_out *out = now->after;
    if (now->before->rsp_valid && now->in->rsp_ready) {
        board->response_owed = false;
        board->run->compared.responses++;
    } else if (now->before->rsp_valid && !out->rsp_valid) {
        differ(board, now, "response", "it stays until it is taken", "the master withdrew it");
    }
    if (!out->rsp_valid)
        return;
    if (!board->response_owed || next_owed(board))
        differ(board, now, "response", "none is due", "the master gave one");
    else if (out->rsp_error == board->contract.polls)
        differ(board, now, "rsp_error_o", board->contract.polls ? "0 is due" : "1 is due",
               "the master gave the other");
    else if (board->contract.polls && out->rsp_data != board->answer)
        differ(board, now, "response", lcdv_phrase("the module gave %02X", board->answer).text,
               lcdv_phrase("the master returned %02X", out->rsp_data).text);
}

static void check_timeout(lcdv_scoreboard *board, const lcdv_clocking *now, bool accepted) {
    int64_t waited_ps = now->time_ps - board->progress_ps;
    if (now->after->timeout && (accepted || !now->before->timeout)) {
        bool due = board->last_poll_busy && waited_ps >= board->contract.timeout_ps;
        if (!due)
            differ(
                board, now, "timeout_o",
                lcdv_phrase("0 until BF has been 1 for %s", lcdv_time(board->contract.timeout_ps).text).text,
                lcdv_phrase("1 after %s", lcdv_time(waited_ps).text).text);
    } else if (now->before->timeout && !now->after->timeout && !accepted) {
        differ(board, now, "timeout_o", "1 until the next request", "it fell before");
    }
}

static void check_ready(lcdv_scoreboard *board, const lcdv_clocking *now) {
    const char *unfinished = now->after->e          ? "E is high"
                             : board->second_nibble ? "half a byte is on the bus"
                             : board->response_owed ? "a response is owed"
                                                    : NULL;
    if (next_owed(board))
        differ(board, now, "transfer on the bus", asked(board).text, "the master was ready again without it");
    else if (unfinished)
        differ(board, now, "req_ready_o", lcdv_phrase("0 while %s", unfinished).text, "the master gave 1");
    check_wait_is_over(board, now);
}

void lcdv_scoreboard_clocked(lcdv_scoreboard *board, const lcdv_clocking *now) {
    const lcdv_master_out *out = now->after;
    lcdv_cover_master(&board->run->coverage, board, now);
    if (out->unregistered)
        differ(board, now, "master's outputs", "registered", "one changed without a rising clock edge");
    if (out->rw && !board->contract.polls)
        differ(board, now, "R/W", "tied low", "the master raised it");
    if (now->in->rst) {
        if (out->e || out->req_ready || out->rsp_valid || out->timeout)
            differ(board, now, "reset", "E, ready, valid and timeout go low", "one stayed high");
        owe_start_up(board, now->time_ps);
        board->reset_edge = now->edge;
        return;
    }
    bool accepted = now->in->req_valid && now->before->req_ready;
    if (accepted)
        take_request(board, now);
    if (!out->e && now->before->e)
        take_strobe(board, now);
    check_response(board, now);
    check_timeout(board, now, accepted);
    if (out->req_ready)
        check_ready(board, now);
    else if (now->before->req_ready && !accepted)
        differ(board, now, "req_ready_o", "1 until the next request", "it fell before");
}

void lcdv_scoreboard_hung(lcdv_scoreboard *board, int64_t time_ps) {
    lcdv_differ(&board->run->difference, time_ps, "watchdog",
                next_owed(board)       ? asked(board).text
                : board->response_owed ? "a response is due"
                                       : "req_ready_o is due",
                lcdv_phrase("the master hung for %s", lcdv_time(time_ps - board->progress_ps).text).text);
}
