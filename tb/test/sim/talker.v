// A master for the tests of `lcdv sim` and `lcdv check`: it starts a module and writes two characters.
// At 10 MHz its defaults suit all five modules.
module talker #(
    parameter integer POLL   = 1,
    parameter integer HIGH   = 6,  // clocks for which E is high
    parameter integer SAMPLE = 5   // clocks after the rise of E at which BF is taken
) (
    input  wire        clk,
    input  wire        rst,
    input  wire [15:0] text,
    output reg         e,
    output reg         rs,
    output reg         rw,
    output reg  [ 7:0] db_o,
    output wire        db_oe,
    input  wire [ 7:0] db_i
);
  localparam integer SLOT = 12;

  integer step, count, pause;
  reg [8:0] word;
  reg       busy;
  wire unused = &db_i[6:0];

  assign db_oe = !rw;

  always @* begin
    pause = POLL != 0 ? 0 : 700;
    case (step)
      0: {word, pause} = {9'h030, 32'd400_000};
      1: {word, pause} = {9'h030, 32'd42_000};
      2: {word, pause} = {9'h030, 32'd1_100};
      3: {word, pause} = {9'h038, 32'd700};
      4: word = 9'h001;
      5: {word, pause} = {9'h00c, POLL != 0 ? 32'd0 : 32'd24_000};
      6: word = {1'b1, text[15:8]};
      default: word = {1'b1, text[7:0]};
    endcase
  end

  initial {step, count, busy, e, rs, rw, db_o} = 0;

  always @(posedge clk) begin
    if (rst) begin
      {step, count, busy, e, rs, rw, db_o} <= 0;
    end else if (step < 8) begin
      count <= count + 1;
      if (count == pause) {rw, rs, db_o} <= busy ? {2'b10, db_o} : {1'b0, word};
      if (count == pause + 1) e <= 1;
      if (count == pause + 1 + SAMPLE && rw) busy <= db_i[7];
      if (count == pause + 1 + HIGH) e <= 0;
      if (count == pause + SLOT) begin
        count <= 0;
        if (!rw) {step, busy} <= {step + 32'd1, POLL != 0 && step >= 3};
      end
    end
  end
endmodule
