// A reusable core: it starts the module up, and then writes each byte that it is given.
//
// As it stands it shows any greeting, but it forgets that Return Home may be spelt 03 as well as 02.
// `lcdv sim writer.v` finds that, and with -G FIXED=1 it passes.
module writer #(
    parameter integer CLK_HZ = 50_000_000,
    parameter integer FIXED  = 0
) (
    input wire clk,
    input wire rst,

    input  wire       valid,
    output reg        ready,
    input  wire       is_data,
    input  wire [7:0] data,

    output reg       lcd_e,
    output reg       lcd_rs,
    output reg [7:0] lcd_db
);
  localparam integer US = CLK_HZ / 1_000_000;  // clocks
  localparam [3:0] POWER_ON = 0, LAST_OF_START_UP = 7, RUNNING = 8;

  reg [3:0] step;
  reg [31:0] count;

  wire is_slow = !lcd_rs && (FIXED != 0 ? lcd_db < 4 : lcd_db < 3);
  wire [31:0] length = step == POWER_ON ? 40_000 * US : step < 3 ? 4_200 * US : is_slow ? 2_400 * US : 70 * US;
  wire [7:0] next = step < 4 ? 8'h38 : step == 4 ? 8'h0C : step == 5 ? 8'h01 : 8'h06;

  always @(posedge clk) begin
    lcd_e <= !rst && step != POWER_ON && count >= US && count < 2 * US;
    if (rst) begin
      {step, count, ready, lcd_rs, lcd_db} <= 0;
    end else if (ready) begin
      if (valid) {ready, lcd_rs, lcd_db} <= {1'b0, is_data, data};
    end else if (count < length) begin
      count <= count + 1;
    end else if (step < LAST_OF_START_UP) begin
      {step, count, lcd_db} <= {step + 4'd1, 32'd0, next};
    end else begin
      {step, count, ready} <= {RUNNING, 32'd0, 1'b1};
    end
  end
endmodule
