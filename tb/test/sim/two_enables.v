// For a 40x4: starts both controllers together, and then writes to each in turn, polling it before each byte.
module two_enables (
    input clk,
    input poll_both,
    output reg [1:0] lcd_e = 0,
    output reg lcd_rs = 0,
    output reg lcd_rw = 0,
    inout [7:0] lcd_db
);
  localparam [79:0] BYTES = {48'h30_30_30_38_0C_01, "T", "b", "o", "t"};
  reg [3:0] step = 0;
  reg [15:0] wait_for = 50000;
  reg [1:0] phase = 0;
  reg ready = 1;
  wire [1:0] enables = step < 6 ? 3 : step == 6 ? 2'b01 : 2'b10;
  assign lcd_db = lcd_rw ? 8'bz : BYTES[72-8*step+:8];

  always @(posedge clk)
    if (wait_for != 0) wait_for <= wait_for - 1;
    else if (step < 10) begin
      phase <= phase + 1;
      case (phase)
        0: {lcd_rs, lcd_rw} <= {ready && step > 5, !ready};
        1: lcd_e <= lcd_rw && poll_both ? 3 : enables;
        2: begin
          lcd_e <= 0;
          ready <= lcd_rw ? !lcd_db[7] : step < 5;
        end
        3:
        if (!lcd_rw) begin
          step <= step + 1;
          wait_for <= step < 5 ? 5000 : 0;
        end
      endcase
    end
endmodule
