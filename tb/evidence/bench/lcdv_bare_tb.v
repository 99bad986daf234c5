// A plain Icarus bench around lcdv_bare, at 50 MHz and 270 kHz.
`timescale 1ns / 1ps

module lcdv_bare_tb;
  reg clk = 1'b0, osc = 1'b0, rst = 1'b1;
  wire done;
  wire [15:0] sent;
  wire [6:0] ac;

  initial forever #10 clk = !clk;
  initial forever #1851.852 osc = !osc;
  initial #15 rst = 1'b0;

  lcdv_bare bare (
      .clk_i (clk),
      .osc_i (osc),
      .rst_i (rst),
      .done_o(done),
      .sent_o(sent),
      .ac_o  (ac)
  );

  always @(negedge clk) begin
    if (done) begin
      $display("%0d requests, AC %02x", sent, ac);
      $finish;
    end
  end
endmodule
