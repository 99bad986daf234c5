#include "tb/lockstep/tempo.h"

#include "tb/lockstep/clock.h"

#include <inttypes.h>

/* A time and so many allowances for skew, rounded up to one clock or more. */
static int64_t clocks(const lcdv_parameters *parameters, const char *name, int64_t skews) {
    int64_t time_ns =
        lcdv_master_parameter(parameters, name) + skews * lcdv_master_parameter(parameters, "T_SKEW_NS");
    return lcdv_max(1, lcdv_edge_from(lcdv_master_parameter(parameters, "CLK_HZ"), time_ns * LCDV_NS));
}

static int64_t execution_clocks(const lcdv_parameters *parameters, const char *name) {
    return lcdv_scale_up(clocks(parameters, name, 1), LCDV_FOSC_HZ,
                         lcdv_max(lcdv_master_parameter(parameters, "FOSC_MIN_HZ"), 1));
}

static void lay_out_slot(lcdv_tempo *tempo, const lcdv_parameters *parameters) {
    bool reads = lcdv_master_parameter(parameters, "BUSY_POLL");
    int64_t low = lcdv_master_parameter(parameters, "T_LOW_NS") ? clocks(parameters, "T_LOW_NS", 1) : 0;
    tempo->write_high = clocks(parameters, "T_HIGH_NS", 1);
    tempo->read_high = lcdv_max(tempo->write_high, reads ? clocks(parameters, "T_READ_DELAY_NS", 2) : 0);
    tempo->setup = lcdv_max(clocks(parameters, "T_ADDR_SETUP_NS", 1),
                            clocks(parameters, "T_DATA_SETUP_NS", 1) - tempo->write_high);
    const int64_t needs[] = {
        clocks(parameters, "T_CYCLE_NS", 1),
        tempo->read_high + low,
        tempo->setup + tempo->read_high + clocks(parameters, "T_ADDR_HOLD_NS", 1),
        tempo->setup + tempo->write_high + clocks(parameters, "T_DATA_HOLD_NS", 1),
        reads ? tempo->setup + tempo->read_high + clocks(parameters, "T_READ_HOLD_NS", 1) : 0,
    };
    for (size_t i = 0; i < LCDV_COUNT(needs); i++)
        tempo->slot = lcdv_max(tempo->slot, needs[i]);
}

void lcdv_tempo_init(lcdv_tempo *tempo, const lcdv_parameters *parameters) {
    *tempo = (lcdv_tempo){
        .power_on = clocks(parameters, "T_POWER_ON_NS", 1),
        .clear = execution_clocks(parameters, "T_CLEAR_NS"),
        .command = execution_clocks(parameters, "T_COMMAND_NS"),
        .data = execution_clocks(parameters, "T_DATA_NS"),
        .timeout = clocks(parameters, "T_TIMEOUT_NS", 1),
    };
    tempo->wake_long = lcdv_max(clocks(parameters, "T_WAKE_LONG_NS", 1), tempo->clear);
    tempo->wake_short = lcdv_max(clocks(parameters, "T_WAKE_SHORT_NS", 1), tempo->command);
    lay_out_slot(tempo, parameters);
}

/* The fewest whole slots, and at least one, that last so many clocks. */
static int64_t whole_slots(const lcdv_tempo *tempo, int64_t count) {
    return lcdv_scale_up(lcdv_max(count, 1), 1, tempo->slot) * tempo->slot;
}

static void strobe_from(lcdv_tempo *tempo, int64_t edge) {
    tempo->rise_edge = edge + tempo->setup;
    tempo->fall_edge = tempo->ready_edge = LCDV_NEVER;
}

/* In its start-up the master takes a clock to ask itself for the next byte. */
static void free_from(lcdv_tempo *tempo, const lcdv_scoreboard *board, int64_t edge) {
    tempo->polling = false;
    strobe_from(tempo, edge + 1);
    if (board->paid == board->owed_count) {
        tempo->rise_edge = LCDV_NEVER;
        tempo->ready_edge = edge;
    }
}

static int64_t delay_after(const lcdv_tempo *tempo, lcdv_access access) {
    uint8_t opcode = lcdv_opcode(access);
    return access.rs                                           ? tempo->data
           : opcode == LCDV_OP_CLEAR || opcode == LCDV_OP_HOME ? tempo->clear
                                                               : tempo->command;
}

/* E has fallen at `edge`, in a slot that lasts until `end`. */
static void plan_next(lcdv_tempo *tempo, const lcdv_scoreboard *board, int64_t edge, int64_t end) {
    bool lone = board->paid && board->owed[board->paid - 1].one_strobe;
    if (board->second_nibble || (tempo->polling && board->last_poll_busy && !tempo->last_poll)) {
        strobe_from(tempo, end);
    } else if (tempo->polling || lcdv_is_status_read(board->seen)) {
        free_from(tempo, board, end);
    } else if (board->contract.polls && !lone) {
        tempo->polling = true;
        tempo->give_up_edge = end + tempo->timeout;
        strobe_from(tempo, end);
    } else {
        int64_t wait = !lone              ? delay_after(tempo, board->seen)
                       : board->paid == 1 ? tempo->wake_long
                                          : tempo->wake_short;
        free_from(tempo, board, end + whole_slots(tempo, edge + wait - end));
    }
}

static void require(const lcdv_scoreboard *board, const lcdv_clocking *now, const char *event,
                    int64_t due_edge) {
    if (now->edge != due_edge)
        lcdv_differ(&board->run->difference, now->time_ps, event,
                    due_edge == LCDV_NEVER ? "none is due"
                                           : lcdv_phrase("due at clock %" PRId64, due_edge).text,
                    lcdv_phrase("the master's came at clock %" PRId64, now->edge).text);
}

static bool pins_moved(const lcdv_master_out *before, const lcdv_master_out *after) {
    return before->rs != after->rs || before->rw != after->rw || before->db_oe != after->db_oe ||
           (after->db_oe && before->db != after->db);
}

void lcdv_tempo_clocked(lcdv_tempo *tempo, const lcdv_scoreboard *board, const lcdv_clocking *now) {
    const lcdv_master_out *before = now->before;
    const lcdv_master_out *after = now->after;
    int64_t high = after->rw ? tempo->read_high : tempo->write_high;
    if (now->in->rst) {
        free_from(tempo, board, now->edge + whole_slots(tempo, tempo->power_on));
    } else if (now->in->req_valid && before->req_ready) {
        if (board->owed_count)
            strobe_from(tempo, now->edge);
    } else if (after->e && !before->e) {
        require(board, now, "rise of E", tempo->rise_edge);
        tempo->fall_edge = now->edge + high;
        if (!board->second_nibble)
            tempo->last_poll = now->edge - tempo->setup >= tempo->give_up_edge;
    } else if (!after->e && before->e) {
        require(board, now, "fall of E", tempo->fall_edge);
        plan_next(tempo, board, now->edge, now->edge - high - tempo->setup + tempo->slot);
    } else if (after->req_ready && !before->req_ready) {
        /* Ready also waits for the response to be taken. */
        require(board, now, "rise of req_ready_o",
                before->rsp_valid ? lcdv_max(tempo->ready_edge, now->edge) : tempo->ready_edge);
    }
    /* Only as a strobe's slot begins; so not in a reset either, which may have cut one. */
    if (pins_moved(before, after))
        require(board, now, "change of RS, R/W or DB",
                tempo->rise_edge == LCDV_NEVER ? LCDV_NEVER : tempo->rise_edge - tempo->setup);
}
