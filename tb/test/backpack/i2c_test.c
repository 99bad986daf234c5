/* From the lines to bytes, and from names to the lines. */
#include "tb/backpack/i2c_pins.h"
#include "tb/support/random.h"
#include "tb/test/support/i2c_bus.h"

static void send_random_traffic(uint64_t seed) {
    bus_begin("ywrobot", 0);
    for (int message = 0; message < 200; message++) {
        bus.quarter_ns = 500 * (1 + (int64_t)lcdv_random_below(&seed, 5));
        bus_start();
        for (uint64_t bytes = 1 + lcdv_random_below(&seed, 5); bytes--;)
            bus_byte((unsigned)lcdv_random_below(&seed, 256), lcdv_random_below(&seed, 4) ? '0' : '1');
        bus_bits(1, (int)lcdv_random_below(&seed, 8) / 3); /* a cut byte, now and then */
        if (lcdv_random_below(&seed, 3))
            bus_stop();
        else
            bus_bits(1, 1);
    }
    bus_stop();
    bus_end();
}

static void describe(FILE *out, const lcdv_i2c *i2c, lcdv_i2c_event event, bool repeated) {
    const lcdv_i2c_byte *byte = &i2c->byte;
    if (event == LCDV_I2C_START || event == LCDV_I2C_STOP)
        fputs(event == LCDV_I2C_STOP ? "Stop\n" : repeated ? "Start repeat\n" : "Start\n", out);
    else if (event == LCDV_I2C_BYTE)
        fprintf(out, "%s %s: %02X\n%s\n", byte->index ? "Data" : "Address", byte->read ? "read" : "write",
                byte->index ? byte->value : byte->address, byte->ack == LCDV_ACK ? "ACK" : "NACK");
}

Test(i2c, our_decoder_agrees_with_sigroks_on_random_traffic) {
    send_random_traffic(15);
    FILE *out = fopen(scratch("ours"), "w");
    lcdv_i2c i2c = {0};
    for (const char *at = slurp(scratch("bus.vcd")); (at = strchr(at + 1, '#')) && strchr(at, 'c');) {
        char *rest = NULL;
        int64_t time_ps = strtoll(at + 1, &rest, 10) * LCDV_NS;
        bool repeated = i2c.in_message;
        lcdv_i2c_lines lines = {.level = (uint8_t)((rest[1] - '0') | (rest[4] - '0') << 1)};
        describe(out, &i2c, lcdv_i2c_step(&i2c, time_ps, lines), repeated);
    }
    fclose(out);
    outcome result =
        sh("cd $T && sigrok-cli -I vcd:downsample=500 -i bus.vcd -P i2c:scl=scl:sda=sda -A i2c=addr-data"
           " | sed -e 's/^i2c-1: //' -e '/^Write$/d' -e '/^Read$/d' | diff - ours && grep -c ACK ours");
    assert_status(result, 0);
    cr_assert_gt(strtol(result.out, NULL, 10), 500);
}

/* "role=signal ...", or the error. A name that begins with < or > is an input or an output. */
static const char *pins_among(const char *names, const char *option) {
    static lcdv_error text;
    static lcdv_source_info info;
    static char copy[256];
    lcdv_signal signals[16];
    size_t count = 0;
    LCDV_SET(copy, "%s", names);
    for (char *rest = copy, *name; (name = strsep(&rest, ","));) {
        lcdv_direction direction = *name == '<' ? LCDV_INPUT : *name == '>' ? LCDV_OUTPUT : LCDV_UNDIRECTED;
        signals[count++] = (lcdv_signal){.name = name + !!direction, .width = 1, .direction = direction};
    }
    lcdv_pin_options options = {.given = {option}, .count = option != NULL};
    lcdv_i2c_pins pins;
    if (!lcdv_i2c_pins_wanted((lcdv_signals){signals, count}, &options))
        return "not I2C";
    if (!lcdv_i2c_pins_find(&pins, (lcdv_signals){signals, count}, &options, &text))
        return text.text;
    *text.text = '\0';
    info.pin_count = 0;
    lcdv_i2c_pins_describe(&pins, signals, &info);
    for (size_t i = 0; i < info.pin_count; i++)
        LCDV_ADD(text.text, "%s=%s ", info.pins[i].role, info.pins[i].signal);
    return text.text;
}

Test(i2c, the_lines_are_found_by_their_usual_names) {
    static const char *const CASES[][3] = {
        {"SCL (A5),SDA (A4)", NULL, "scl=SCL (A5) sda=SDA (A4) "},
        {"I2C_SCLK,I2C_SDAT", NULL, "scl=I2C_SCLK sda=I2C_SDAT "},
        {"rtc_scl,rtc_sda,lcd_scl,lcd_sda", NULL, "scl=lcd_scl sda=lcd_sda "},
        {"tb.scl,tb.sda,tb.dut.sda_oe,tb.dut.rs", NULL, "scl=tb.scl sda=tb.sda "},
        {">scl,>sda_oe,<sda_i", NULL, "scl=scl sda_oe=sda_oe sda_in=sda_i "},
        {">scl_o,>sda_o,>sda_t,<sda_i", NULL, "scl=scl_o sda=sda_o sda_oe_n=sda_t sda_in=sda_i "},
        {">scl_pad_o,>scl_padoen_o,>sda_pad_o,>sda_padoen_o,<sda_pad_i", NULL,
         "scl=scl_pad_o scl_oe_n=scl_padoen_o sda=sda_pad_o sda_oe_n=sda_padoen_o sda_in=sda_pad_i "},
        {">scl,>sda", "sda_oe_n=sda", "scl=scl sda_oe_n=sda "},
        {"scl,D1", "sda=D1", "scl=scl sda=D1 "},
        {">scl,sda,<rs,<en", NULL, "scl=scl sda=sda "},
        {"scl,sda,rs,i2c_en", NULL, "scl=scl sda=sda "},
        {"scl,sda,lcd_rs,lcd_e", NULL, "not I2C"},
        {"scl,sda,x", "e=x", "not I2C"},
    };
    for (size_t i = 0; i < LCDV_COUNT(CASES); i++)
        cr_expect_str_eq(pins_among(CASES[i][0], CASES[i][1]), CASES[i][2]);
    assert_contains(pins_among("scl1,sda1,scl2,sda2", NULL), "--pin scl=scl1\n  --pin scl=scl2");
    assert_contains(pins_among("D0,D1", "scl=D0"), "Add --pin scl=SIGNAL --pin sda=SIGNAL");
}
