// The baseline of `make bench`: both cores wired together and fed a list of requests, with nothing checked.
`default_nettype none

module lcdv_bare #(
    parameter integer CLK_HZ    = 50000000,
    parameter integer BUS_WIDTH = 8,
    parameter integer BUSY_POLL = 1
) (
    input  wire        clk_i,
    input  wire        osc_i,
    input  wire        rst_i,
    output wire        done_o,
    output wire [15:0] sent_o,
    output wire [ 6:0] ac_o
);
  // From +requests=FILE: {last, RS, read, byte}
  reg [10:0] requests[0:65535];
  reg [8*1024-1:0] file;
  initial if ($value$plusargs("requests=%s", file)) $readmemh(file, requests);

  reg [15:0] sent_q;
  initial sent_q = 0;

  wire [10:0] request = requests[sent_q];
  wire ready, e, rs, rw, master_drives, module_drives;
  wire [7:0] master_db, module_db;
  wire [7:0] db = (master_drives ? master_db : 8'hFF) & (module_drives ? module_db : 8'hFF);

  always @(posedge clk_i) if (ready && !request[10]) sent_q <= sent_q + 1;

  assign done_o = ready && request[10];
  assign sent_o = sent_q;

  // verilator lint_off PINMISSING
  lcdv_master #(
      .CLK_HZ   (CLK_HZ),
      .BUS_WIDTH(BUS_WIDTH),
      .BUSY_POLL(BUSY_POLL),
      `include "timing.vh"
  ) master (
      .clk_i      (clk_i),
      .rst_i      (rst_i),
      .req_valid_i(!request[10]),
      .req_ready_o(ready),
      .req_rs_i   (request[9]),
      .req_read_i (request[8]),
      .req_data_i (request[7:0]),
      .rsp_ready_i(1'b1),
      .lcd_e_o    (e),
      .lcd_rs_o   (rs),
      .lcd_rw_o   (rw),
      .lcd_db_o   (master_db),
      .lcd_db_oe_o(master_drives),
      .lcd_db_i   (db)
  );

  lcdv_controller controller (
      .osc_i      (osc_i),
      .rst_i      (1'b0),
      .e_i        (e),
      .rs_i       (rs),
      .rw_i       (rw),
      .db_i       (db),
      .db_o       (module_db),
      .db_oe_o    (module_drives),
      .ac_o       (ac_o),
      .view_addr_i(7'h00),
      .view_row_i (4'h0)
  );
  // verilator lint_on PINMISSING
endmodule

`default_nettype wire
