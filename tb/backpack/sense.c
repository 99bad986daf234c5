#include "tb/backpack/sense.h"

#include "model/chip/chip.h"

enum { START_UP_POINTS = 16, LEAST_CHARACTERS = 2, FIRST_NATIONAL_CODE = 0xA0 };

typedef struct edges {
    size_t enables, db;    /* of all those pins together */
    size_t busiest, spare; /* the most on any other pin, and on one with no wire; not the backlight's */
} edges;

static edges count_edges(const lcdv_backpack *backpack, const lcdv_port_log *log) {
    edges found = {0};
    for (int pin = 1; pin <= 0x80; pin <<= 1) {
        uint16_t wire = lcdv_backpack_wires(backpack, (uint8_t)pin);
        size_t count = 0;
        for (size_t i = 1; pin != backpack->pins[LCDV_BACKPACK_LIGHT] && i < log->count; i++)
            count += ((log->bytes[i] ^ log->bytes[i - 1]) & pin) != 0;
        found.db += wire & LCDV_DB ? count : 0;
        if (wire & LCDV_ENABLES)
            found.enables += count;
        else if (count > found.busiest)
            found.busiest = count;
        if (!wire && count > found.spare)
            found.spare = count;
    }
    return found;
}

/* RS, R/W and DB7-4 just before each fall of E, but for those of status reads. */
typedef struct strobes {
    uint16_t at[LCDV_LOGGED_BYTES / 2];
    size_t count;
} strobes;

static void find_strobes(const lcdv_backpack *backpack, const lcdv_port_log *log, uint16_t enable,
                         strobes *found) {
    for (size_t i = 1; i < log->count; i++) {
        uint16_t before = lcdv_backpack_wires(backpack, log->bytes[i - 1]);
        if ((before & ~lcdv_backpack_wires(backpack, log->bytes[i]) & enable) &&
            (before & LCDV_ADDRESS_WIRES) != LCDV_RW)
            found->at[found->count++] = before & (LCDV_ADDRESS_WIRES | LCDV_DB_HIGH);
    }
}

/* 3, 3, 2; or the lone 2 and then the Function Set, of a master that trusts the chip's own reset. A master
 * that never leaves the 8-bit mode still sends three 3s. */
static bool has_start_up(const strobes *all) {
    for (const uint16_t *at = all->at; at + 2 < all->at + all->count; at++) {
        if (at[0] == 0x30 && at[1] == 0x30 && (at[2] == 0x20 || at[2] == 0x30))
            return true;
        if (at < all->at + 3 && at[0] == 0x20 && at[1] == 0x20 && (at[2] & ~0xC0) == 0)
            return true;
    }
    return false;
}

static bool is_usual_instruction(unsigned byte) {
    if (byte & LCDV_OP_DDRAM_ADDRESS)
        return lcdv_ddram_address_valid(byte & 0x7F, true);
    return byte && (byte & LCDV_DB_HIGH) != (LCDV_OP_FUNCTION | LCDV_FUNCTION_8_BIT);
}

/* ASCII; and once an address has been set, a glyph's dots, a custom glyph or a national letter. */
static bool is_usual_data(unsigned byte, uint8_t address_set) {
    if (address_set == LCDV_OP_CGRAM_ADDRESS)
        return byte < ' ';
    return (byte >= ' ' && byte <= '~') || (address_set && (byte < 8 || byte >= FIRST_NATIONAL_CODE));
}

typedef struct tally {
    size_t data, usual_data, instructions, nonsense;
} tally;

/* A change of RS or R/W between two strobes puts the pairs back in step. */
static tally pair_up(const strobes *all, size_t first) {
    tally found = {0};
    uint8_t address_set = 0;
    for (size_t i = first; i + 1 < all->count; i += 2) {
        uint8_t byte = (uint8_t)((all->at[i] & LCDV_DB_HIGH) | (all->at[i + 1] & LCDV_DB_HIGH) >> 4);
        if ((all->at[i] ^ all->at[i + 1]) & LCDV_ADDRESS_WIRES) {
            found.nonsense++;
            i--;
        } else if ((all->at[i] & LCDV_ADDRESS_WIRES) == LCDV_RS) {
            found.data++;
            found.usual_data += is_usual_data(byte, address_set);
        } else if (!(all->at[i] & LCDV_RS)) {
            ++*(is_usual_instruction(byte) ? &found.instructions : &found.nonsense);
            address_set = byte >= LCDV_OP_CGRAM_ADDRESS ? lcdv_opcode((lcdv_access){.byte = byte}) : 0;
        }
    }
    return found;
}

static size_t sense_on(const lcdv_backpack *backpack, const lcdv_port_log *log, uint16_t enable,
                       bool needs_start_up) {
    strobes all = {0};
    find_strobes(backpack, log, enable, &all);
    bool starts_up = has_start_up(&all);
    size_t best = 0;
    for (size_t first = 0; first < 2; first++) {
        tally found = pair_up(&all, first);
        size_t good = found.data + found.instructions;
        bool is_text = !needs_start_up && found.usual_data >= LEAST_CHARACTERS &&
                       4 * found.usual_data >= found.data && 4 * found.nonsense < good;
        size_t points = good + found.usual_data + (starts_up ? START_UP_POINTS : 0);
        if ((starts_up || is_text) && points > best)
            best = points;
    }
    return best;
}

/* E changes twice for each nibble. No other pin does so more often, and those of DB far less on average,
 * which tells an LCD's bytes from random ones. A busy spare pin may be the DB of another wiring. */
size_t lcdv_sense(const lcdv_backpack *backpack, const lcdv_port_log *log, bool on_each) {
    edges seen = count_edges(backpack, log);
    if (4 * seen.enables < 3 * seen.busiest || 3 * seen.enables < seen.db)
        return 0;
    bool doubtful = seen.spare > 1 + seen.enables / 32;
    size_t first = sense_on(backpack, log, LCDV_E, doubtful);
    if (!lcdv_has_two_enables(backpack))
        return first;
    size_t second = sense_on(backpack, log, LCDV_E2, doubtful);
    return on_each && !(first && second) ? 0 : first + second;
}
