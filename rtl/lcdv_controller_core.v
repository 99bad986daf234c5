// The controller's registers, and what each instruction does to them.
`default_nettype none

module lcdv_controller_core #(
    parameter [0:0] TWO_LINES_AT_RESET = 1'b0
) (
    input wire osc_i,
    input wire rst_i,

    // The access, never a status read, and its two steps
    input  wire       rs_i,
    input  wire       read_i,
    input  wire [7:0] byte_i,
    input  wire       execute_i,
    input  wire       fetch_i,    // the RAMs now answer for the new AC
    output wire       slow_o,     // it is Clear Display or Return Home
    output wire       clear_o,    // it is Clear Display

    output wire [6:0] ac_cell_o,  // the DDRAM cell that AC names
    output wire       write_ddram_o,
    output wire       write_cgram_o,
    input  wire [7:0] ddram_data_i,
    input  wire [7:0] cgram_data_i,

    output wire [7:0] data_o,  // the data register
    output wire [6:0] ac_o,
    output wire       cgram_selected_o,
    output wire       increment_o,
    output wire       shift_on_write_o,
    output wire       display_on_o,
    output wire       cursor_on_o,
    output wire       blink_on_o,
    output wire       two_lines_o,
    output wire       tall_font_o,
    output wire [6:0] shift_o
);
  localparam [6:0] LINE_1_LAST = 7'h27;
  localparam [6:0] LINE_2_FIRST = 7'h40;
  localparam [6:0] LINE_2_LAST = 7'h67;
  localparam [6:0] LINE_CELLS = 7'd40;
  localparam [6:0] LAST_CELL = 7'd79;

  // Instruction bits
  localparam integer SC = 3;
  localparam integer RL = 2;
  localparam integer N = 3;
  localparam integer F = 2;

  reg [7:0] data_q;
  reg [6:0] ac_q;
  reg       cgram_q;
  reg       increment_q;
  reg       shift_on_write_q;
  reg       display_on_q;
  reg       cursor_on_q;
  reg       blink_on_q;
  reg       two_lines_q;
  reg       tall_font_q;
  reg [6:0] shift_q;

  initial begin
    data_q = 8'h00;
    ac_q = 7'h00;
    cgram_q = 1'b0;
    increment_q = 1'b1;
    shift_on_write_q = 1'b0;
    display_on_q = 1'b0;
    cursor_on_q = 1'b0;
    blink_on_q = 1'b0;
    two_lines_q = TWO_LINES_AT_RESET;
    tall_font_q = 1'b0;
    shift_q = 7'd0;
  end

  wire write_data = rs_i && !read_i;
  wire read_data = rs_i && read_i;
  wire set_ddram_address = !rs_i && byte_i[7];
  wire set_cgram_address = !rs_i && byte_i[7:6] == 1;
  wire function_set = !rs_i && byte_i[7:5] == 1;
  wire display_shift = !rs_i && byte_i[7:4] == 1 && byte_i[SC];
  wire cursor_shift = !rs_i && byte_i[7:4] == 1 && !byte_i[SC];
  wire display_control = !rs_i && byte_i[7:3] == 1;
  wire entry_mode_set = !rs_i && byte_i[7:2] == 1;
  wire return_home = !rs_i && byte_i[7:1] == 1;
  wire clear_display = !rs_i && byte_i == 1;

  // An address in a gap becomes the next one that exists, which also wraps a step up.
  function [6:0] valid_address(input [6:0] address, input two_lines);
    if (address > (two_lines ? LINE_2_LAST : LAST_CELL)) valid_address = 7'h00;
    else if (two_lines && address > LINE_1_LAST && address < LINE_2_FIRST)
      valid_address = LINE_2_FIRST;
    else valid_address = address;
  endfunction

  wire ac_up = rs_i ? increment_q : byte_i[RL];
  wire [6:0] ac_counted = ac_up ? ac_q + 7'd1 : ac_q - 7'd1;
  wire [6:0] ac_stepped =
      cgram_q ? {1'b0, ac_counted[5:0]} :
      ac_up ? valid_address(ac_counted, two_lines_q) :
      ac_q == 7'h00 ? (two_lines_q ? LINE_2_LAST : LAST_CELL) :
      ac_q == LINE_2_FIRST && two_lines_q ? LINE_1_LAST : ac_counted;

  wire shift_left = rs_i ? increment_q : !byte_i[RL];
  wire [6:0] shift_stepped = shift_left ? (shift_q == LAST_CELL ? 7'd0 : shift_q + 7'd1)
                                        : (shift_q == 7'd0 ? LAST_CELL : shift_q - 7'd1);

  wire reloads = read_data || set_ddram_address || set_cgram_address || cursor_shift && !cgram_q;

  always @(posedge osc_i or posedge rst_i) begin
    if (rst_i) begin
      ac_q             <= 7'h00;
      cgram_q          <= 1'b0;
      increment_q      <= 1'b1;
      shift_on_write_q <= 1'b0;
      display_on_q     <= 1'b0;
      cursor_on_q      <= 1'b0;
      blink_on_q       <= 1'b0;
      two_lines_q      <= TWO_LINES_AT_RESET;
      tall_font_q      <= 1'b0;
      shift_q          <= 7'd0;
    end else if (execute_i) begin
      if (clear_display) increment_q <= 1'b1;
      if (clear_display || return_home) begin
        ac_q    <= 7'h00;
        cgram_q <= 1'b0;
        shift_q <= 7'd0;
      end
      if (entry_mode_set) {increment_q, shift_on_write_q} <= byte_i[1:0];
      if (display_control) {display_on_q, cursor_on_q, blink_on_q} <= byte_i[2:0];
      if (cursor_shift || write_data || read_data) ac_q <= ac_stepped;
      if (display_shift || write_data && shift_on_write_q && !cgram_q) shift_q <= shift_stepped;
      if (function_set) begin
        two_lines_q <= byte_i[N];
        tall_font_q <= byte_i[F];
        if (!cgram_q) ac_q <= valid_address(ac_q, byte_i[N]);
      end
      if (set_cgram_address) begin
        ac_q    <= {1'b0, byte_i[5:0]};
        cgram_q <= 1'b1;
      end
      if (set_ddram_address) begin
        ac_q    <= valid_address(byte_i[6:0], two_lines_q);
        cgram_q <= 1'b0;
      end
    end
  end

  always @(posedge osc_i or posedge rst_i) begin
    if (rst_i) data_q <= 8'h00;
    else if (fetch_i && reloads) data_q <= cgram_q ? cgram_data_i : ddram_data_i;
    else if (execute_i && write_data) data_q <= byte_i;
  end

  assign slow_o           = clear_display || return_home;
  assign clear_o          = clear_display;
  assign ac_cell_o        = two_lines_q && ac_q[6] ? {1'b0, ac_q[5:0]} + LINE_CELLS : ac_q;
  assign write_ddram_o    = execute_i && write_data && !cgram_q;
  assign write_cgram_o    = execute_i && write_data && cgram_q;
  assign data_o           = data_q;
  assign ac_o             = ac_q;
  assign cgram_selected_o = cgram_q;
  assign increment_o      = increment_q;
  assign shift_on_write_o = shift_on_write_q;
  assign display_on_o     = display_on_q;
  assign cursor_on_o      = cursor_on_q;
  assign blink_on_o       = blink_on_q;
  assign two_lines_o      = two_lines_q;
  assign tall_font_o      = tall_font_q;
  assign shift_o          = shift_q;
endmodule

`default_nettype wire
