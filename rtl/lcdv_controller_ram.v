// DDRAM and CGRAM, each with a port for the core and a read port for the view. Reads take one
// clock, so that both fit block RAM.
`default_nettype none

module lcdv_controller_ram (
    input wire osc_i,

    input  wire       write_ddram_i,
    input  wire       write_cgram_i,
    input  wire [6:0] cell_i,
    input  wire [5:0] glyph_addr_i,
    input  wire [7:0] data_i,
    output reg  [7:0] ddram_data_o,
    output reg  [7:0] cgram_data_o,

    input  wire [6:0] view_cell_i,
    input  wire [5:0] view_glyph_addr_i,
    output reg  [7:0] view_code_o,
    output reg  [4:0] view_dots_o
);
  (* ram_style = "block" *) reg [7:0] ddram_q[0:79];
  (* ram_style = "block" *) reg [7:0] cgram_q[0:63];

  always @(posedge osc_i) begin
    if (write_ddram_i) ddram_q[cell_i] <= data_i;
    else ddram_data_o <= ddram_q[cell_i];
    view_code_o <= ddram_q[view_cell_i];
  end

  always @(posedge osc_i) begin
    if (write_cgram_i) cgram_q[glyph_addr_i] <= data_i;
    else cgram_data_o <= cgram_q[glyph_addr_i];
    view_dots_o <= cgram_q[view_glyph_addr_i][4:0];
  end
endmodule

`default_nettype wire
