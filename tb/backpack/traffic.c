#include "tb/backpack/traffic.h"

static size_t place_of(unsigned address) {
    return address % LCDV_ADDRESSES_A_CHIP +
           (lcdv_expander_can_be_at(LCDV_PCF8574A, address) ? LCDV_ADDRESSES_A_CHIP : 0);
}

const lcdv_writes *lcdv_traffic_writes(const lcdv_traffic *traffic, unsigned address) {
    return &traffic->writes[place_of(address)];
}

bool lcdv_writes_name_registers(const lcdv_writes *writes) {
    return writes->addressed.count >= 2 && writes->to_registers >= writes->messages - writes->messages / 16 &&
           writes->to_pins >= writes->messages / 8;
}

static void add_to_log(lcdv_traffic *traffic, lcdv_port_log *log, uint8_t value) {
    if (log->count == LCDV_LOGGED_BYTES || (log->count && log->bytes[log->count - 1] == value))
        return;
    log->bytes[log->count++] = value;
    traffic->logged++;
    traffic->full_logs += log->count == LCDV_LOGGED_BYTES;
}

static void add_write(lcdv_traffic *traffic, const lcdv_i2c_byte *byte) {
    lcdv_writes *writes = &traffic->writes[place_of(byte->address)];
    writes->length = byte->index;
    add_to_log(traffic, &writes->plain, byte->value);
    if (byte->index == 1) {
        writes->first = byte->value;
        writes->messages++;
        writes->to_registers += byte->value < LCDV_MCP_REGISTERS;
    } else if (writes->first == LCDV_MCP_GPIO || writes->first == LCDV_MCP_OLAT) {
        writes->to_pins += byte->index == 2;
        add_to_log(traffic, &writes->addressed, byte->value);
    }
}

lcdv_i2c_event lcdv_traffic_add(lcdv_traffic *traffic, int64_t time_ps, lcdv_i2c_lines lines) {
    const lcdv_i2c_byte *byte = &traffic->i2c.byte;
    uint8_t before = traffic->i2c.high;
    bool begun = traffic->i2c.begun;
    lcdv_i2c_event event = lcdv_i2c_step(&traffic->i2c, time_ps, lines);
    traffic->scl_edges += begun && ((before ^ traffic->i2c.high) & LCDV_SCL);
    traffic->sda_edges += begun && ((before ^ traffic->i2c.high) & LCDV_SDA);
    traffic->starts += event == LCDV_I2C_START;
    traffic->cut_bytes += (event == LCDV_I2C_START || event == LCDV_I2C_STOP) && traffic->i2c.cut;
    if (event != LCDV_I2C_BYTE)
        return event;
    traffic->addresses[byte->address].bytes += byte->index > 0;
    if (!byte->index) {
        traffic->addresses[byte->address].messages++;
        traffic->addresses[byte->address].acknowledged += lcdv_is_acknowledged(byte);
        traffic->addresses[byte->address].refused += byte->ack == LCDV_NACK;
    } else if (!byte->read && lcdv_is_expander_address(byte->address)) {
        add_write(traffic, byte);
    }
    return event;
}
