// Cuts time into slots and, where asked, puts one pulse of E in a slot.
`default_nettype none

module lcdv_master_strobe #(
    parameter [63:0] SETUP_CLOCKS      = 1,
    parameter [63:0] WRITE_HIGH_CLOCKS = 1,
    parameter [63:0] READ_HIGH_CLOCKS  = 1,
    parameter [63:0] SLOT_CLOCKS       = 3
) (
    input  wire clk_i,
    input  wire stop_i,      // drops E; a slot begins as this ends
    input  wire strobe_i,    // steady over a slot
    input  wire read_i,      // steady over a slot
    output wire e_o,
    output wire slot_end_o   // the last clock of a slot
);
  localparam integer WIDTH = $clog2(SLOT_CLOCKS);
  localparam [63:0] RISE = SETUP_CLOCKS - 1;
  localparam [63:0] WRITE_FALL = RISE + WRITE_HIGH_CLOCKS;
  localparam [63:0] READ_FALL = RISE + READ_HIGH_CLOCKS;
  localparam [63:0] LAST_BUT_ONE = SLOT_CLOCKS - 2;

  reg [WIDTH-1:0] clock_q;
  reg             e_q;
  reg             slot_end_q;

  initial begin
    clock_q = 0;
    e_q = 1'b0;
    slot_end_q = 1'b0;
  end

  // A count that rises from 0 equals `mark` when it first has all of mark's ones, so the zeros
  // need no comparing where a later match does no harm.
  function reached(input [WIDTH-1:0] count, input [WIDTH-1:0] mark);
    reached = (count & mark) == mark;
  endfunction

  wire rise = strobe_i && clock_q == RISE[WIDTH-1:0];
  wire fall = reached(clock_q, read_i ? READ_FALL[WIDTH-1:0] : WRITE_FALL[WIDTH-1:0]);

  always @(posedge clk_i) begin
    if (stop_i || slot_end_q) begin
      clock_q    <= 0;
      e_q        <= 1'b0;
      slot_end_q <= 1'b0;
    end else begin
      clock_q    <= clock_q + 1'b1;
      e_q        <= e_q ? !fall : rise;
      slot_end_q <= reached(clock_q, LAST_BUT_ONE[WIDTH-1:0]);
    end
  end

  assign e_o        = e_q;
  assign slot_end_o = slot_end_q;
endmodule

`default_nettype wire
