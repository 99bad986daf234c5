// For the tests and benchmarks of skipping: writes a K, and before 60 ms it comes to rest, or only polls.
module resting #(
    parameter integer MHZ   = 1,
    parameter integer POLLS = 0,
    parameter integer ALARM = 0   // the clock, unless 0, at which it strobes E once more, while the module is busy
) (
    input  wire       clk,
    output reg        lcd_e,
    output wire       lcd_rs,
    output wire       lcd_rw,
    inout  wire [7:0] lcd_db
);
  integer count, step, age;
  wire [8:0] word = step < 12 ? 9'h038 : step == 12 ? 9'h00c : 9'h14b;
  wire polling = POLLS != 0 && step == 14;
  wire alarm = ALARM != 0 && (age == ALARM || age == ALARM + 2);

  assign {lcd_rs, lcd_rw} = polling ? 2'b01 : {word[8], 1'b0};
  assign lcd_db = polling ? 8'bz : word[7:0];

  initial {count, step, age, lcd_e} = 0;

  always @(posedge clk) begin
    count <= count + 1;
    lcd_e <= (step >= 10 && step < 14 || polling) && count >= 2 * MHZ && count < 3 * MHZ || alarm;
    if (ALARM != 0) age <= age + 1;
    if (count == (polling ? 7 : 4120) * MHZ - 1) {count, step} <= {32'd0, step < 14 ? step + 32'd1 : step};
  end
endmodule
