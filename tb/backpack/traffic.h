/* What a master sent to each address, kept to find the backpack by. Of a fixed size. */
#ifndef LCDV_BACKPACK_TRAFFIC_H
#define LCDV_BACKPACK_TRAFFIC_H

#include "tb/backpack/expander.h"

enum { LCDV_LOGGED_BYTES = 6144, LCDV_LOGGED_ADDRESSES = 16 };

/* The first values that were meant for a port, each different from the one before. */
typedef struct lcdv_port_log {
    uint8_t bytes[LCDV_LOGGED_BYTES];
    size_t count;
} lcdv_port_log;

/* The writes to one address that an expander can have. */
typedef struct lcdv_writes {
    lcdv_port_log plain;            /* every byte, as a PCF8574 takes them */
    lcdv_port_log addressed;        /* those after an MCP23008's pointer to its pins */
    uint64_t messages;              /* that had data; and of those, */
    uint64_t to_registers, to_pins; /* how many began as an MCP23008's do */
    uint8_t first;                  /* the first data byte of the last */
    uint64_t length;
} lcdv_writes;

/* Large, and starts all zero. */
typedef struct lcdv_traffic {
    lcdv_i2c i2c;
    struct {
        uint64_t messages, acknowledged, bytes;
        uint64_t refused; /* SDA was 1, and not Z */
    } addresses[LCDV_I2C_ADDRESSES];
    lcdv_writes writes[LCDV_LOGGED_ADDRESSES];
    uint64_t starts, cut_bytes, scl_edges, sda_edges;
    int64_t logged; /* in all logs */
    size_t full_logs;
} lcdv_traffic;

/* Takes the lines at the end of an instant, and returns what traffic->i2c made of them. */
lcdv_i2c_event lcdv_traffic_add(lcdv_traffic *traffic, int64_t time_ps, lcdv_i2c_lines lines);

/* For an address that an expander can have. */
const lcdv_writes *lcdv_traffic_writes(const lcdv_traffic *traffic, unsigned address);

/* Whether the messages are shaped for an MCP23008: nearly all name a register, and many the pins. */
bool lcdv_writes_name_registers(const lcdv_writes *writes);

#endif
