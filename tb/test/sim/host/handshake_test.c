/* Each protocol's rules for a master, against a slave that answers at random. */
#include "tb/sim/host/handshake.h"
#include "tb/support/random.h"
#include "tb/test/support/shell.h"

#define AT(role)   h.values[LCDV_PORT_##role]
#define WAS(role)  before.values[LCDV_PORT_##role]
#define KEPT(role) (AT(role) == WAS(role))

enum { CLOCKS = 4000, ANSWER = 0x5A };

static lcdv_request_port port;
static lcdv_handshake h, before; /* after an edge, and at it */
static uint64_t seed;
static int offered, taken, answered;

static void play(lcdv_protocol protocol, const lcdv_port_role *roles, size_t count, void (*slave)(void),
                 void (*check)(void)) {
    port = (lcdv_request_port){.protocol = protocol};
    for (size_t i = 0; i < count; i++)
        port.fields[roles[i]].width = 1;
    h.port = &port;
    lcdv_handshake_restart(&h);
    AT(RSP_DATA) = ANSWER;
    for (int clock = 0; clock < CLOCKS; clock++) {
        slave();
        before = h;
        lcdv_handshake_clocked(&h);
        taken += h.taken;
        answered += h.answered && h.answer == ANSWER;
        h.taken = h.answered = false;
        if (lcdv_handshake_may_offer(&h) && lcdv_one_in(&seed, 2)) {
            offered++;
            lcdv_handshake_offer(&h, &(lcdv_port_request){.read = lcdv_one_in(&seed, 3),
                                                          .value = (uint8_t)offered,
                                                          .address = 4,
                                                          .other_address = 8,
                                                          .variant = (unsigned)lcdv_random(&seed)});
        }
        cr_assert(!h.breach, "%s", h.breach);
        check();
    }
    cr_assert(taken > 100 && offered - taken <= 1 && answered > 20, "%d offered, %d taken, %d answered",
              offered, taken, answered);
    cr_assert_leq(taken, offered);
}

#define PLAY(protocol, slave, check, ...)                                                                    \
    play(protocol, (lcdv_port_role[]){__VA_ARGS__}, LCDV_COUNT(((lcdv_port_role[]){__VA_ARGS__})), slave,    \
         check)

static void is_ready_at_random(void) {
    AT(READY) = lcdv_one_in(&seed, 3);
}

static void stream_rules(void) {
    if (WAS(VALID) && !WAS(READY))
        cr_assert(AT(VALID) && KEPT(DATA) && KEPT(READ));
    if (WAS(VALID) && WAS(READY))
        cr_assert(!KEPT(DATA), "the data must change once it is taken");
}

Test(handshake, valid_and_its_data_stay_until_ready_and_no_longer) {
    PLAY(LCDV_VALID_READY, is_ready_at_random, stream_rules, LCDV_PORT_READY);
}

static void apb_rules(void) {
    bool in_access = WAS(SELECT) && WAS(VALID);
    if (WAS(SELECT) && !(in_access && WAS(READY)))
        cr_assert(AT(SELECT) && AT(VALID) && KEPT(DATA) && KEPT(ADDRESS) && KEPT(WRITE));
    else
        cr_assert(!(AT(SELECT) && AT(VALID)), "an access with no setup phase");
}

Test(handshake, an_apb_access_has_a_setup_phase_and_stays_until_pready) {
    PLAY(LCDV_APB, is_ready_at_random, apb_rules, LCDV_PORT_SELECT, LCDV_PORT_READY);
}

static void acknowledges_at_random(void) {
    AT(ACK) = AT(SELECT) && AT(VALID) && lcdv_one_in(&seed, 3);
}

static void classic_rules(void) {
    cr_assert(AT(SELECT) || !AT(VALID), "STB without CYC");
    if (WAS(VALID) && !WAS(ACK))
        cr_assert(AT(VALID) && KEPT(DATA) && KEPT(ADDRESS) && KEPT(WRITE));
}

Test(handshake, a_classic_wishbone_cycle_stays_until_ack) {
    PLAY(LCDV_WISHBONE, acknowledges_at_random, classic_rules, LCDV_PORT_SELECT, LCDV_PORT_ACK);
}

static int outstanding;

static void stalls_at_random(void) {
    AT(BUSY) = lcdv_one_in(&seed, 2);
    AT(ACK) = outstanding && lcdv_one_in(&seed, 3);
}

static void pipelined_rules(void) {
    outstanding += (WAS(VALID) && !WAS(BUSY)) - (int)WAS(ACK);
    cr_assert(outstanding <= 1 && (AT(SELECT) || !outstanding));
    if (WAS(VALID) && WAS(BUSY))
        cr_assert(AT(VALID) && KEPT(DATA) && KEPT(ADDRESS));
}

Test(handshake, a_pipelined_wishbone_strobe_is_taken_once_and_cyc_stays_until_ack) {
    PLAY(LCDV_WISHBONE, stalls_at_random, pipelined_rules, LCDV_PORT_SELECT, LCDV_PORT_ACK, LCDV_PORT_BUSY);
}

static void avalon_rules(void) {
    cr_assert(!(AT(VALID) && AT(READ_STROBE)));
    if ((WAS(VALID) || WAS(READ_STROBE)) && WAS(BUSY))
        cr_assert(KEPT(VALID) && KEPT(READ_STROBE) && KEPT(DATA) && KEPT(ADDRESS));
}

Test(handshake, an_avalon_transfer_stays_while_waitrequest_is_high) {
    PLAY(LCDV_AVALON, stalls_at_random, avalon_rules, LCDV_PORT_BUSY, LCDV_PORT_READ_STROBE);
}

static bool has_address, has_data, has_read, address_led, data_led, response_waited;

/* Each ready waits for its valid, as AXI allows. */
static void is_an_axi_slave(void) {
    AT(READY) = AT(VALID) && lcdv_one_in(&seed, 2);
    AT(W_READY) = AT(W_VALID) && lcdv_one_in(&seed, 2);
    AT(AR_READY) = AT(READ_STROBE) && lcdv_one_in(&seed, 2);
    AT(B_VALID) = has_address && has_data;
    AT(RSP_VALID) = has_read;
}

static void axi_rules(void) {
    cr_assert(!(has_address && WAS(VALID)) && !(has_data && WAS(W_VALID)) && !(has_read && WAS(READ_STROBE)));
    cr_assert(!WAS(VALID) || WAS(READY) || (AT(VALID) && KEPT(ADDRESS)));
    cr_assert(!WAS(W_VALID) || WAS(W_READY) || (AT(W_VALID) && KEPT(DATA)));
    cr_assert(!WAS(READ_STROBE) || WAS(AR_READY) || (AT(READ_STROBE) && KEPT(READ_ADDRESS)));
    address_led |= WAS(VALID) && !WAS(W_VALID) && !has_data;
    data_led |= WAS(W_VALID) && !WAS(VALID) && !has_address;
    response_waited |= WAS(B_VALID) && !WAS(B_READY);
    bool is_over = WAS(B_VALID) && WAS(B_READY);
    has_address = (has_address || WAS(READY)) && !is_over;
    has_data = (has_data || WAS(W_READY)) && !is_over;
    has_read = has_read ? !WAS(RSP_READY) : WAS(AR_READY);
}

Test(handshake, axi_channels_keep_their_valids_and_come_in_either_order) {
    PLAY(LCDV_AXI_LITE, is_an_axi_slave, axi_rules, LCDV_PORT_READ_STROBE, LCDV_PORT_B_READY,
         LCDV_PORT_RSP_VALID, LCDV_PORT_RSP_READY);
    cr_assert(address_led && data_led && response_waited);
}

static int age = 100;

/* Busy rises three clocks late. */
static void is_busy_late(void) {
    age++;
    AT(BUSY) = age >= 3 && age < 8;
}

static void start_rules(void) {
    cr_assert(!WAS(VALID) || (age >= 8 && !AT(VALID)));
    age = WAS(VALID) ? 0 : age;
}

Test(handshake, a_start_is_one_clock_long_and_waits_for_a_busy_that_rises_late) {
    PLAY(LCDV_START_BUSY, is_busy_late, start_rules, LCDV_PORT_BUSY);
}
