#include "model/checker/miswiring.h"

size_t lcdv_miswirings(uint16_t db_wires, uint16_t ever_high, uint16_t ever_low,
                       lcdv_miswiring list[LCDV_MOST_MISWIRINGS]) {
    size_t count = 0;
    list[count++] = (lcdv_miswiring){LCDV_REVERSED, LCDV_DB_HIGH};
    if (db_wires == LCDV_DB) {
        list[count++] = (lcdv_miswiring){LCDV_REVERSED, LCDV_DB};
        list[count++] = (lcdv_miswiring){LCDV_HALVES_EXCHANGED, LCDV_DB};
    }
    for (unsigned one = 1; one < LCDV_RS; one <<= 1)
        for (unsigned other = one << 1; other < LCDV_RS; other <<= 1)
            if ((one & db_wires) && (other & db_wires))
                list[count++] = (lcdv_miswiring){LCDV_EXCHANGED, (uint16_t)(one | other)};
    list[count++] = (lcdv_miswiring){LCDV_EXCHANGED, LCDV_ADDRESS_WIRES};
    for (unsigned wire = 1; wire <= LCDV_RS; wire <<= 1)
        if (wire & (db_wires | LCDV_RS) & ~(unsigned)(ever_high & ever_low))
            list[count++] =
                (lcdv_miswiring){wire & ever_high ? LCDV_STUCK_HIGH : LCDV_STUCK_LOW, (uint16_t)wire};
    return count;
}

static unsigned exchange(unsigned level, unsigned two_wires) {
    return __builtin_popcount(level & two_wires) == 1 ? level ^ two_wires : level;
}

static unsigned reverse(unsigned level, unsigned wires) {
    for (unsigned low = wires & -wires, high = 0x80; low < high; low <<= 1, high >>= 1)
        level = exchange(level, low | high);
    return level;
}

uint16_t lcdv_miswire(lcdv_miswiring fault, uint16_t level) {
    switch (fault.kind) {
    case LCDV_EXCHANGED: return (uint16_t)exchange(level, fault.wires);
    case LCDV_REVERSED: return (uint16_t)reverse(level, fault.wires);
    case LCDV_HALVES_EXCHANGED:
        return (uint16_t)((level & ~LCDV_DB) | (level & LCDV_DB_LOW) << 4 | (level & LCDV_DB_HIGH) >> 4);
    case LCDV_STUCK_LOW: return level & (uint16_t)~fault.wires;
    default: return level | fault.wires;
    }
}

lcdv_words lcdv_miswiring_name(lcdv_miswiring fault) {
    static const char *const NAMES[] = {"DB0", "DB1", "DB2", "DB3", "DB4", "DB5", "DB6", "DB7", "RS", "R/W"};
    const char *first = NAMES[__builtin_ctz(fault.wires)];
    switch (fault.kind) {
    case LCDV_EXCHANGED:
        return lcdv_phrase("%s and %s exchanged", first,
                           NAMES[__builtin_ctz(fault.wires & (fault.wires - 1U))]);
    case LCDV_REVERSED: return lcdv_phrase("DB7-%d in reverse order", __builtin_ctz(fault.wires));
    case LCDV_HALVES_EXCHANGED: return lcdv_phrase("DB7-4 and DB3-0 exchanged");
    default: return lcdv_phrase("%s stuck %s", first, fault.kind == LCDV_STUCK_LOW ? "low" : "high");
    }
}
