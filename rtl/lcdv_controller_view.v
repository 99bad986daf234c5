// What one dot row of one cell of the glass shows. A pipeline of two clocks: the first reads the
// cell's code from DDRAM, the second that code's row from CGRAM.
`default_nettype none

module lcdv_controller_view (
    input wire osc_i,
    input wire rst_i,

    input wire [6:0] ac_cell_i,
    input wire       cgram_selected_i,
    input wire       display_on_i,
    input wire       cursor_on_i,
    input wire       blink_on_i,
    input wire       two_lines_i,
    input wire       tall_font_i,
    input wire [6:0] shift_i,

    output wire [6:0] ram_cell_o,
    input  wire [7:0] ram_code_i,
    output wire [5:0] ram_glyph_addr_o,
    input  wire [4:0] ram_dots_i,

    // See lcdv_controller
    input  wire [6:0] addr_i,
    input  wire [3:0] row_i,
    output wire [7:0] code_o,
    output wire       on_o,
    output wire       custom_o,
    output wire [4:0] dots_o,
    output wire       mark_o
);
  localparam [7:0] CELLS = 8'd80;
  localparam [6:0] LINE_CELLS = 7'd40;
  localparam [7:0] SPACE = 8'h20;
  localparam [16:0] BLINK_PERIODS = 17'd102400;

  reg [16:0] blink_count_q;
  reg        all_on_q;

  initial begin
    blink_count_q = 17'd0;
    all_on_q = 1'b0;
  end

  always @(posedge osc_i or posedge rst_i) begin
    if (rst_i) begin
      blink_count_q <= 17'd0;
      all_on_q      <= 1'b0;
    end else if (blink_count_q == BLINK_PERIODS - 17'd1) begin
      blink_count_q <= 17'd0;
      all_on_q      <= !all_on_q;
    end else begin
      blink_count_q <= blink_count_q + 17'd1;
    end
  end

  // The shift turns one ring of 80 cells, or two of 40.
  wire       second_line = addr_i[6];
  wire [7:0] turned = {2'b00, addr_i[5:0]} + {1'b0, shift_i};
  wire [6:0] in_80 = turned >= CELLS ? turned[6:0] - CELLS[6:0] : turned[6:0];
  wire [6:0] in_40 = in_80 >= LINE_CELLS ? in_80 - LINE_CELLS : in_80;
  assign ram_cell_o = !two_lines_i ? in_80 : second_line ? in_40 + LINE_CELLS : in_40;

  wire       blank = second_line && !two_lines_i;
  wire       tall = tall_font_i && !two_lines_i;
  wire [3:0] last_row = tall ? 4'd10 : 4'd7;
  wire       on = display_on_i && !blank && row_i <= last_row;
  wire       at_cursor = !cgram_selected_i && ram_cell_o == ac_cell_i;
  wire       lit = cursor_on_i && row_i == last_row || blink_on_i && all_on_q;

  reg       blank_q;
  reg [3:0] row_q;
  reg [7:0] code_q;
  reg [1:0] on_q;
  reg [1:0] mark_q;

  initial begin
    blank_q = 1'b1;
    row_q = 4'd0;
    code_q = SPACE;
    on_q = 2'b00;
    mark_q = 2'b00;
  end

  always @(posedge osc_i) begin
    blank_q <= blank;
    row_q   <= row_i;
    code_q  <= blank_q ? SPACE : ram_code_i;
    on_q    <= {on_q[0], on};
    mark_q  <= {mark_q[0], on && at_cursor && lit};
  end

  assign ram_glyph_addr_o = tall ? {ram_code_i[2:1], row_q} : {ram_code_i[2:0], row_q[2:0]};

  assign code_o   = code_q;
  assign on_o     = on_q[1];
  assign custom_o = code_q[7:4] == 4'h0;
  assign dots_o   = on_o && custom_o ? ram_dots_i : 5'b00000;
  assign mark_o   = mark_q[1];
endmodule

`default_nettype wire
