// The start-up sequence: which byte is next, and which wait follows the one last sent.
`default_nettype none

module lcdv_master_startup #(
    parameter [0:0] NIBBLES = 1'b0
) (
    input  wire       clk_i,
    input  wire       rst_i,
    input  wire       next_i,        // byte_o is being sent
    output wire [7:0] byte_o,        // 0 once done
    output wire       done_o,
    output wire       power_on_o,    // nothing is sent yet
    output wire       wake_long_o,   // the first lone strobe was sent last
    output wire       wake_short_o,  // a later lone strobe was sent last
    output wire       awake_o        // whole bytes are being sent, and BF may be polled
);
  localparam integer WAKES = NIBBLES ? 4 : 3;
  localparam integer STEPS = WAKES + 5;

  localparam [7:0] EIGHT_BITS = 8'h30;
  localparam [7:0] FOUR_BITS = 8'h20;
  localparam [7:0] TWO_LINES = 8'h08;
  localparam [7:0] DISPLAY_OFF = 8'h08;
  localparam [7:0] CLEAR = 8'h01;
  localparam [7:0] INCREMENT = 8'h06;
  localparam [7:0] DISPLAY_ON = 8'h0C;

  // Bit n is set once step n is sent. Unlike a binary count, this needs no adder and no decoder.
  reg [STEPS-1:0] sent_q;

  initial sent_q = 0;

  always @(posedge clk_i) begin
    if (rst_i) sent_q <= 0;
    else if (next_i) sent_q <= {sent_q[STEPS-2:0], 1'b1};
  end

  wire [4:0] due = sent_q[WAKES-1+:5] & ~sent_q[WAKES+:5];

  assign byte_o = (!sent_q[2] ? EIGHT_BITS : 8'h00)
      | (!sent_q[WAKES] ? (NIBBLES ? FOUR_BITS : EIGHT_BITS) : 8'h00)
      | (due[0] ? TWO_LINES : 8'h00)
      | (due[1] ? DISPLAY_OFF : 8'h00)
      | (due[2] ? CLEAR : 8'h00)
      | (due[3] ? INCREMENT : 8'h00)
      | (due[4] ? DISPLAY_ON : 8'h00);

  assign done_o       = sent_q[STEPS-1];
  assign power_on_o   = !sent_q[0];
  assign wake_long_o  = sent_q[0] && !sent_q[1];
  assign wake_short_o = sent_q[1] && !sent_q[WAKES];
  assign awake_o      = sent_q[WAKES];
endmodule

`default_nettype wire
