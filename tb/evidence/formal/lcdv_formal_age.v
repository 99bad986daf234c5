// Clocks since an event. The count stops at its top, where it also starts, so it never overstates.
`default_nettype none

module lcdv_formal_age (
    input  wire        clk_i,
    input  wire        event_i,
    output wire [11:0] age_o     // 0 in the clock of an event
);
  localparam [11:0] LONG_AGO = 12'hFFF;

  reg [11:0] age_q;
  initial age_q = LONG_AGO;

  always @(posedge clk_i) age_q <= age_o == LONG_AGO ? LONG_AGO : age_o + 12'd1;

  assign age_o = event_i ? 12'd0 : age_q;
endmodule

`default_nettype wire
