// The wires between the master, which here is Python, and the LCD module.
`timescale 1ns / 1ps

module board;
  reg e = 0, rs = 0, rw = 0;
  reg  [7:0] db_out = 0;
  wire [7:0] db = rw ? 8'bzzzzzzzz : db_out;

  lcdv lcd (.e(e), .rs(rs), .rw(rw), .db(db));
endmodule
