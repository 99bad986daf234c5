// Counts slots, and says when the chosen one of several waits is over.
`default_nettype none

module lcdv_master_timer #(
    parameter integer        WAITS = 1,
    parameter [64*WAITS-1:0] SLOTS = 1   // for each wait, the first slot in which it may end
) (
    input  wire             clk_i,
    input  wire             clear_i,
    input  wire             slot_end_i,
    input  wire [WAITS-1:0] select_i,   // one-hot
    output wire             expired_o   // from a slot's second clock until cleared
);
  function integer width(input integer waits);
    integer index;
    begin
      width = 1;
      for (index = 0; index < waits; index = index + 1) begin
        while ((SLOTS[64*index+:64] >> width) != 0) width = width + 1;
      end
    end
  endfunction

  localparam integer WIDTH = width(WAITS);

  reg  [WIDTH-1:0] slot_q;
  reg              expired_q;
  wire [WAITS-1:0] reached;

  initial begin
    slot_q = 0;
    expired_q = 1'b0;
  end

  // A rising count equals a mark when it first has all of the mark's ones.
  genvar i;
  generate
    for (i = 0; i < WAITS; i = i + 1) begin : g_wait
      localparam [WIDTH-1:0] MARK = SLOTS[64*i+:WIDTH];
      assign reached[i] = (slot_q & MARK) == MARK;
    end
  endgenerate

  always @(posedge clk_i) begin
    if (clear_i) begin
      slot_q    <= 0;
      expired_q <= 1'b0;
    end else begin
      if (slot_end_i) slot_q <= slot_q + 1'b1;
      expired_q <= expired_q || |(reached & select_i);
    end
  end

  assign expired_o = expired_q;
endmodule

`default_nettype wire
