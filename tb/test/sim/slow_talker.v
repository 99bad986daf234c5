// A master for the tests of the engines: at 100 kHz, so that the slow ones are quick. It starts a module and
// writes two characters.
module slow_talker #(
    parameter [0:0] POLL = 1,
    parameter integer SAMPLE = 1  // clocks after the rise of E at which BF is taken
) (
    input  wire        clk,
    input  wire        rst,
    input  wire [15:0] text,
    output reg         e,
    output reg         rs,
    output reg         rw,
    inout  wire [ 7:0] db
);
  integer step, count;
  reg busy;
  wire [31:0] pause = step == 0 ? 4100 : POLL && step > 3 ? 0 : 500;
  wire [8:0] word = step < 3 ? 9'h030 : step == 3 ? 9'h038 : step == 4 ? 9'h001 : step == 5 ? 9'h00c :
      {1'b1, step == 6 ? text[15:8] : text[7:0]};
  wire unused = &db[6:0];

  assign db = rw ? 8'bz : word[7:0];

  always @(posedge clk) begin
    if (rst) begin
      {step, count, busy, e, rs, rw} <= 0;
    end else if (step < 8) begin
      count <= count + 1;
      if (count == pause) {rw, rs} <= {busy, word[8] && !busy};
      if (count == pause + 1) e <= 1;
      if (count == pause + 1 + SAMPLE && rw) busy <= db[7];
      if (count == pause + 2) e <= 0;
      if (count == pause + 4) begin
        count <= 0;
        if (!rw) {step, busy} <= {step + 32'd1, POLL && step >= 3};
      end
    end
  end
endmodule
