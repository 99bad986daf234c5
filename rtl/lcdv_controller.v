// An HD44780-type LCD controller: the bus, the eleven instructions, the RAMs, and a port through
// which a display driver reads the glass. It holds no font ROM. See docs/rtl.md.
//
// As in the chip, E clocks the bus side and the oscillator clocks the rest. One access at a time
// crosses between them by a toggle handshake, and BF is that handshake being open.
`default_nettype none

module lcdv_controller #(
    // At 270 kHz; they scale with the oscillator
    parameter integer T_CLEAR_NS   = 1520000,
    parameter integer T_COMMAND_NS = 38000,
    parameter integer T_DATA_NS    = 38000,
    parameter integer T_RESET_NS   = 10000000,

    parameter integer RESET_LINES = 1  // 2 for a chip whose reset sets N=1
) (
    input wire osc_i,
    input wire rst_i,  // power-on reset, asynchronous

    // In 4-bit mode the nibble is on bits 7:4
    input  wire       e_i,
    input  wire       rs_i,
    input  wire       rw_i,
    input  wire [7:0] db_i,
    output wire [7:0] db_o,
    output wire       db_oe_o,

    output wire       busy_o,
    output wire [6:0] ac_o,
    output wire       cgram_selected_o,
    output wire       increment_o,
    output wire       shift_on_write_o,
    output wire       display_on_o,
    output wire       cursor_on_o,
    output wire       blink_on_o,
    output wire       bus8_o,
    output wire       two_lines_o,
    output wire       tall_font_o,
    output wire [6:0] shift_o,           // left shifts, modulo 80

    // Answers two rising edges of osc_i later
    input  wire [6:0] view_addr_i,    // a cell, by the address that it shows when unshifted
    input  wire [3:0] view_row_i,     // a dot row, from the top
    output wire [7:0] view_code_o,
    output wire       view_on_o,      // the row is driven
    output wire       view_custom_o,  // the glyph comes from CGRAM
    output wire [4:0] view_dots_o,    // that glyph's row
    output wire       view_mark_o     // the cursor or the blink lights the whole row
);
  // Rounded down: BF must never outlast the datasheet's time.
  function integer periods(input integer time_ns);
    periods = time_ns / 100000 * 27 + time_ns % 100000 * 27 / 100000;
  endfunction

  // An access needs 3 periods to cross and execute, then 3 to reload the data register or 80 to
  // clear DDRAM. A missing module is the one way to stop elaboration that every tool knows.
  generate
    if (periods(T_CLEAR_NS) < 83) begin : g_t_clear_ns
      T_CLEAR_NS_must_be_307408_or_more refused ();
    end
    if (periods(T_COMMAND_NS) < 6) begin : g_t_command_ns
      T_COMMAND_NS_must_be_22223_or_more refused ();
    end
    if (periods(T_DATA_NS) < 6) begin : g_t_data_ns
      T_DATA_NS_must_be_22223_or_more refused ();
    end
    if (periods(T_RESET_NS) < 83) begin : g_t_reset_ns
      T_RESET_NS_must_be_307408_or_more refused ();
    end
    if (RESET_LINES != 1 && RESET_LINES != 2) begin : g_reset_lines
      RESET_LINES_must_be_1_or_2 refused ();
    end
  endgenerate

  wire request, executed, finished;
  wire access_rs, access_read;
  wire [7:0] access_byte, data;
  wire execute, fetch, slow, clear, sweep;
  wire [6:0] sweep_cell, ac_cell, view_cell;
  wire [5:0] view_glyph_addr;
  wire write_ddram, write_cgram;
  wire [7:0] ddram_data, cgram_data, view_code;
  wire [4:0] view_dots;

  lcdv_controller_bus bus (
      .rst_i        (rst_i),
      .e_i          (e_i),
      .rs_i         (rs_i),
      .rw_i         (rw_i),
      .db_i         (db_i),
      .db_o         (db_o),
      .db_oe_o      (db_oe_o),
      .busy_o       (busy_o),
      .bus8_o       (bus8_o),
      .request_o    (request),
      .access_rs_o  (access_rs),
      .access_read_o(access_read),
      .access_byte_o(access_byte),
      .executed_i   (executed),
      .finished_i   (finished),
      .ac_i         (ac_o),
      .data_i       (data)
  );

  lcdv_controller_timer #(
      .CLEAR_PERIODS  (periods(T_CLEAR_NS)),
      .COMMAND_PERIODS(periods(T_COMMAND_NS)),
      .DATA_PERIODS   (periods(T_DATA_NS)),
      .RESET_PERIODS  (periods(T_RESET_NS))
  ) timer (
      .osc_i       (osc_i),
      .rst_i       (rst_i),
      .request_i   (request),
      .executed_o  (executed),
      .finished_o  (finished),
      .data_i      (access_rs),
      .slow_i      (slow),
      .execute_o   (execute),
      .fetch_o     (fetch),
      .sweep_o     (sweep),
      .sweep_cell_o(sweep_cell)
  );

  lcdv_controller_core #(
      .TWO_LINES_AT_RESET(RESET_LINES == 2)
  ) core (
      .osc_i           (osc_i),
      .rst_i           (rst_i),
      .rs_i            (access_rs),
      .read_i          (access_read),
      .byte_i          (access_byte),
      .execute_i       (execute),
      .fetch_i         (fetch),
      .slow_o          (slow),
      .clear_o         (clear),
      .ac_cell_o       (ac_cell),
      .write_ddram_o   (write_ddram),
      .write_cgram_o   (write_cgram),
      .ddram_data_i    (ddram_data),
      .cgram_data_i    (cgram_data),
      .data_o          (data),
      .ac_o            (ac_o),
      .cgram_selected_o(cgram_selected_o),
      .increment_o     (increment_o),
      .shift_on_write_o(shift_on_write_o),
      .display_on_o    (display_on_o),
      .cursor_on_o     (cursor_on_o),
      .blink_on_o      (blink_on_o),
      .two_lines_o     (two_lines_o),
      .tall_font_o     (tall_font_o),
      .shift_o         (shift_o)
  );

  localparam [7:0] SPACE = 8'h20;
  wire blank = clear && sweep;

  lcdv_controller_ram ram (
      .osc_i            (osc_i),
      .write_ddram_i    (write_ddram || blank),
      .write_cgram_i    (write_cgram),
      .cell_i           (blank ? sweep_cell : ac_cell),
      .glyph_addr_i     (ac_o[5:0]),
      .data_i           (blank ? SPACE : access_byte),
      .ddram_data_o     (ddram_data),
      .cgram_data_o     (cgram_data),
      .view_cell_i      (view_cell),
      .view_glyph_addr_i(view_glyph_addr),
      .view_code_o      (view_code),
      .view_dots_o      (view_dots)
  );

  lcdv_controller_view view (
      .osc_i           (osc_i),
      .rst_i           (rst_i),
      .ac_cell_i       (ac_cell),
      .cgram_selected_i(cgram_selected_o),
      .display_on_i    (display_on_o),
      .cursor_on_i     (cursor_on_o),
      .blink_on_i      (blink_on_o),
      .two_lines_i     (two_lines_o),
      .tall_font_i     (tall_font_o),
      .shift_i         (shift_o),
      .ram_cell_o      (view_cell),
      .ram_code_i      (view_code),
      .ram_glyph_addr_o(view_glyph_addr),
      .ram_dots_i      (view_dots),
      .addr_i          (view_addr_i),
      .row_i           (view_row_i),
      .code_o          (view_code_o),
      .on_o            (view_on_o),
      .custom_o        (view_custom_o),
      .dots_o          (view_dots_o),
      .mark_o          (view_mark_o)
  );
endmodule

`default_nettype wire
