// lcdv_master on a 4-bit bus, with the `lcdv` module at the other end. Put your own master in its place.
`timescale 1ns / 1ns

module bench;
  localparam integer LENGTH = 8;
  localparam [8*LENGTH-1:0] TEXT = "Hi, HDL!";

  reg clk = 0;
  always #500 clk = !clk;

  wire e, rs, rw;
  wire [3:0] db;

  lcdv #(.BUS_WIDTH(4), .STRICT(1)) lcd (.e(e), .rs(rs), .rw(rw), .db(db));

  integer sent = 0;
  wire valid = sent < LENGTH;
  wire ready, drive;
  wire [7:0] db_out;
  assign db = drive ? db_out[7:4] : 4'bzzzz;

  lcdv_master #(.CLK_HZ(1000000), .BUS_WIDTH(4)) master (
      .clk_i(clk), .rst_i(1'b0),
      .req_valid_i(valid), .req_ready_o(ready), .req_rs_i(1'b1), .req_read_i(1'b0),
      .req_data_i(TEXT[8*(LENGTH-1-sent%LENGTH)+:8]),
      .rsp_valid_o(), .rsp_ready_i(1'b1), .rsp_data_o(), .rsp_error_o(), .timeout_o(),
      .lcd_e_o(e), .lcd_rs_o(rs), .lcd_rw_o(rw),
      .lcd_db_o(db_out), .lcd_db_oe_o(drive), .lcd_db_i({db, 4'h0}));

  always @(posedge clk) if (valid && ready) sent <= sent + 1;

  // A fixed time, so that a master which hangs fails the expectation.
  initial begin
    #50_000_000;
    lcd.expect_row(1, "Hi, HDL!");
    $finish;
  end
endmodule
