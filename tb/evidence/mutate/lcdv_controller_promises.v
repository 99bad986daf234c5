// The controller, with each output hidden while it means nothing. A mutant that cannot be told
// from the controller through this is equivalent.
`default_nettype none

module lcdv_controller_promises (
    input wire       osc_i,
    input wire       rst_i,
    input wire       e_i,
    input wire       rs_i,
    input wire       rw_i,
    input wire [7:0] db_i,
    input wire [6:0] view_addr_i,
    input wire [3:0] view_row_i,

    output wire [ 9:0] always_o,
    output wire [ 7:0] db_o,
    output wire [14:0] state_o,
    output wire [15:0] view_o
);
  wire drive, busy, bus8;
  wire [6:0] ac;
  wire [7:0] db;
  wire [14:0] state;
  wire [15:0] view;

  // The glass has cells 00-27 and 40-67.
  wire [6:0] view_addr = view_addr_i[5:0] < 6'h28 ? view_addr_i : 7'h00;

  lcdv_controller controller (
      .osc_i           (osc_i),
      .rst_i           (rst_i),
      .e_i             (e_i),
      .rs_i            (rs_i),
      .rw_i            (rw_i),
      .db_i            (db_i),
      .db_o            (db),
      .db_oe_o         (drive),
      .busy_o          (busy),
      .ac_o            (ac),
      .bus8_o          (bus8),
      .cgram_selected_o(state[0]),
      .increment_o     (state[1]),
      .shift_on_write_o(state[2]),
      .display_on_o    (state[3]),
      .cursor_on_o     (state[4]),
      .blink_on_o      (state[5]),
      .two_lines_o     (state[6]),
      .tall_font_o     (state[7]),
      .shift_o         (state[14:8]),
      .view_addr_i     (view_addr),
      .view_row_i      (view_row_i),
      .view_code_o     (view[7:0]),
      .view_on_o       (view[8]),
      .view_custom_o   (view[9]),
      .view_dots_o     (view[14:10]),
      .view_mark_o     (view[15])
  );

  // A 4-bit bus has no DB3-0, and a data read while BF is 1 gives nothing in particular.
  wire [7:0] wires = !drive || rs_i && busy ? 8'h00 : bus8 ? 8'hFF : 8'hF0;

  assign always_o = {drive, busy, bus8, ac};
  assign db_o     = db & wires;
  assign state_o  = state;
  assign view_o   = busy ? 16'd0 : view;
endmodule

`default_nettype wire
