// The master, with each output hidden while it means nothing. A mutant that cannot be told from
// the master through this is equivalent.
`default_nettype none

module lcdv_master_promises #(
    parameter [0:0] DL = 1'b1  // of a Function Set that keeps the bus width
) (
    input wire       clk_i,
    input wire       rst_i,
    input wire       req_valid_i,
    input wire       req_rs_i,
    input wire       req_read_i,
    input wire [7:0] req_data_i,
    input wire       rsp_ready_i,
    input wire [7:0] lcd_db_i,

    output wire [2:0] handshake_o,
    output wire [8:0] response_o,
    output wire [3:0] control_o,
    output wire [7:0] db_o
);
  wire ready, valid, timeout, error, e, rs, rw, drive;
  wire [7:0] data, db;

  wire function_set = !req_rs_i && req_data_i[7:5] == 3'b001;
  wire [7:0] request = {req_data_i[7:5], function_set ? DL : req_data_i[4], req_data_i[3:0]};

  lcdv_master master (
      .clk_i      (clk_i),
      .rst_i      (rst_i),
      .req_valid_i(req_valid_i),
      .req_ready_o(ready),
      .req_rs_i   (req_rs_i),
      .req_read_i (req_read_i),
      .req_data_i (request),
      .rsp_valid_o(valid),
      .rsp_ready_i(rsp_ready_i),
      .rsp_data_o (data),
      .rsp_error_o(error),
      .timeout_o  (timeout),
      .lcd_e_o    (e),
      .lcd_rs_o   (rs),
      .lcd_rw_o   (rw),
      .lcd_db_o   (db),
      .lcd_db_oe_o(drive),
      .lcd_db_i   (lcd_db_i)
  );

  assign handshake_o = {ready, valid, timeout};
  assign response_o  = valid ? {error, error ? 8'h00 : data} : 9'h000;
  assign control_o   = {e, rs, rw, drive};
  assign db_o        = drive ? db : 8'h00;
endmodule

`default_nettype wire
