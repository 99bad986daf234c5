/* Holds the RTL master to the times in docs/rtl.md, to the clock. The rules find a time that is too short for
 * the module; this also finds one that has lost its allowance for skew, or is longer than it need be. */
#ifndef LCDV_LOCKSTEP_TEMPO_H
#define LCDV_LOCKSTEP_TEMPO_H

#include "tb/lockstep/scoreboard.h"

/* All in clocks. */
typedef struct lcdv_tempo {
    int64_t setup, write_high, read_high, slot;
    int64_t power_on, wake_long, wake_short, clear, command, data, timeout;

    int64_t rise_edge, fall_edge, ready_edge; /* when each is due, or LCDV_NEVER */
    int64_t give_up_edge;                     /* a poll that begins then or later is the last */
    bool polling, last_poll;
} lcdv_tempo;

void lcdv_tempo_init(lcdv_tempo *tempo, const lcdv_parameters *parameters);

/* Call after each lcdv_scoreboard_clocked; the first call must be of a reset. */
void lcdv_tempo_clocked(lcdv_tempo *tempo, const lcdv_scoreboard *board, const lcdv_clocking *now);

#endif
