// Takes the place of the register that counts the master's slots, so that a proof need not go
// through every slot of a long wait. At each fourth count, `jump` may set any higher bits.
//
// `jump` becomes an input. While it is 0 this is the register itself, so whatever is proved with
// it holds without it too.
`default_nettype none

module lcdv_jumping_counter #(
    parameter integer WIDTH        = 3,
    parameter         CLK_POLARITY = 1
) (
    input  wire             CLK,
    input  wire [WIDTH-1:0] D,
    output reg  [WIDTH-1:0] Q
);
  /* verilator lint_off UNDRIVEN */
  wire [WIDTH-1:2] jump;
  /* verilator lint_on UNDRIVEN */

  wire clock = CLK_POLARITY ? CLK : !CLK;
  wire carry = Q[1:0] == 2'b11 && D[1:0] == 2'b00 && D != 0;

  always @(posedge clock) Q <= carry ? D | {jump, 2'b00} : D;
endmodule

`default_nettype wire
