// Runs one transfer after another, each followed by its polls or its fixed delay.
// lcdv_master works out the parameters, and describes the ports.
`default_nettype none

module lcdv_master_sequencer #(
    parameter [0:0] NIBBLES = 1'b0,
    parameter [0:0] POLLS   = 1'b1,

    parameter [63:0] SETUP_CLOCKS      = 1,
    parameter [63:0] WRITE_HIGH_CLOCKS = 1,
    parameter [63:0] READ_HIGH_CLOCKS  = 1,
    parameter [63:0] SLOT_CLOCKS       = 3,

    // The first slot in which each wait may end; a transfer begins in slot 0
    parameter [63:0] POWER_ON_SLOT   = 2,
    parameter [63:0] WAKE_LONG_SLOT  = 2,
    parameter [63:0] WAKE_SHORT_SLOT = 2,
    parameter [63:0] CLEAR_SLOT      = 2,
    parameter [63:0] COMMAND_SLOT    = 2,
    parameter [63:0] DATA_SLOT       = 2,
    parameter [63:0] TIMEOUT_SLOT    = 2
) (
    input wire clk_i,
    input wire rst_i,

    input  wire       req_valid_i,
    output wire       req_ready_o,
    input  wire       req_rs_i,
    input  wire       req_read_i,
    input  wire [7:0] req_data_i,

    output wire       rsp_valid_o,
    input  wire       rsp_ready_i,
    output wire [7:0] rsp_data_o,

    output wire timeout_o,

    output wire       lcd_e_o,
    output wire       lcd_rs_o,
    output wire       lcd_rw_o,
    output wire [7:0] lcd_db_o,
    output wire       lcd_db_oe_o,
    input  wire [7:0] lcd_db_i
);
  // With neither idle_q nor strobe_q, a fixed delay is running.
  reg idle_q;
  reg strobe_q;  // this slot has a strobe
  reg second_q;  // which carries the low nibble
  reg poll_q;  // and is a poll, not a request
  reg rsp_valid_q;
  reg timeout_q;

  reg       rs_q;
  reg       rw_q;
  reg       drive_q;
  reg [7:0] write_q;
  reg [7:0] read_q;
  reg       busy_q;  // BF, as last read
  reg       slow_q;  // the transfer is Clear Display or Return Home

  initial begin
    idle_q = 1'b0;
    strobe_q = 1'b0;
    second_q = 1'b0;
    poll_q = 1'b0;
    rsp_valid_q = 1'b0;
    timeout_q = 1'b0;
    rs_q = 1'b0;
    rw_q = 1'b0;
    drive_q = 1'b0;
    write_q = 8'h00;
    read_q = 8'h00;
    busy_q = 1'b0;
    slow_q = 1'b0;
  end

  wire [7:0] startup_byte;
  wire started, power_on, wake_long, wake_short, awake, slot_end, expired;

  // What begins a transfer
  wire accept = req_valid_i && req_ready_o;
  wire refuse = accept && req_read_i && !POLLS;
  wire start = idle_q && !started || accept && !refuse;
  wire start_read = started && req_read_i && POLLS;

  // What ends a slot
  wire half_done = slot_end && strobe_q && NIBBLES && awake && !second_q;
  wire byte_done = slot_end && strobe_q && !half_done;
  wire status_request = rw_q && !rs_q && !poll_q;
  wire give_up = poll_q && busy_q && expired;
  wire poll = byte_done && POLLS && awake && (poll_q ? busy_q && !expired : !status_request);
  wire finish = POLLS && awake ? byte_done && !poll : slot_end && expired;

  always @(posedge clk_i) begin
    if (rst_i) begin
      idle_q      <= 1'b0;
      strobe_q    <= 1'b0;
      second_q    <= 1'b0;
      poll_q      <= 1'b0;
      rsp_valid_q <= 1'b0;
      timeout_q   <= 1'b0;
    end else begin
      idle_q      <= idle_q ? !start : finish;
      strobe_q    <= start || poll || strobe_q && !byte_done;
      second_q    <= half_done || second_q && !slot_end;
      poll_q      <= poll || poll_q && !byte_done;
      rsp_valid_q <= refuse || byte_done && rw_q && !poll_q || rsp_valid_q && !rsp_ready_i;
      timeout_q   <= byte_done && give_up || timeout_q && !accept;
    end
  end

  // A reset leaves these pins alone: a strobe that it cuts still gets its hold times.
  always @(posedge clk_i) begin
    if (!rst_i) begin
      if (start) begin
        rs_q    <= started && req_rs_i;
        rw_q    <= start_read;
        drive_q <= !start_read;
        write_q <= startup_byte | (started ? req_data_i : 8'h00);
      end else if (poll) begin
        rs_q    <= 1'b0;
        rw_q    <= 1'b1;
        drive_q <= 1'b0;
      end else if (half_done) begin
        write_q[7:4] <= write_q[3:0];
      end
    end
  end

  // The last sample, at the clock edge that drops E, is the one that stays. BF may change just
  // then, so one flip-flop takes it and has until the slot's end to settle.
  always @(posedge clk_i) begin
    if (lcd_e_o && !second_q) busy_q <= lcd_db_i[7];
    if (lcd_e_o && !poll_q) begin
      if (!second_q) read_q[7:4] <= lcd_db_i[7:4];
      read_q[3:0] <= NIBBLES ? lcd_db_i[7:4] : lcd_db_i[3:0];
    end
    if (strobe_q && !second_q) slow_q <= write_q[7:2] == 0 && write_q[1:0] != 0;
  end

  lcdv_master_startup #(
      .NIBBLES(NIBBLES)
  ) startup (
      .clk_i       (clk_i),
      .rst_i       (rst_i),
      .next_i      (idle_q),
      .byte_o      (startup_byte),
      .done_o      (started),
      .power_on_o  (power_on),
      .wake_long_o (wake_long),
      .wake_short_o(wake_short),
      .awake_o     (awake)
  );

  lcdv_master_strobe #(
      .SETUP_CLOCKS     (SETUP_CLOCKS),
      .WRITE_HIGH_CLOCKS(WRITE_HIGH_CLOCKS),
      .READ_HIGH_CLOCKS (READ_HIGH_CLOCKS),
      .SLOT_CLOCKS      (SLOT_CLOCKS)
  ) strobe (
      .clk_i     (clk_i),
      .stop_i    (rst_i || idle_q),
      .strobe_i  (strobe_q),
      .read_i    (rw_q),
      .e_o       (lcd_e_o),
      .slot_end_o(slot_end)
  );

  wire [2:0] delay = {rs_q, !rs_q && !slow_q, !rs_q && slow_q};

  lcdv_master_timer #(
      .WAITS(6),
      .SLOTS({
        POLLS ? {128'd0, TIMEOUT_SLOT} : {DATA_SLOT, COMMAND_SLOT, CLEAR_SLOT},
        WAKE_SHORT_SLOT,
        WAKE_LONG_SLOT,
        POWER_ON_SLOT
      })
  ) timer (
      .clk_i     (clk_i),
      .clear_i   (rst_i || idle_q),
      .slot_end_i(slot_end),
      .select_i  ({!awake ? 3'b000 : POLLS ? 3'b001 : delay, wake_short, wake_long, power_on}),
      .expired_o (expired)
  );

  assign req_ready_o = idle_q && started && !rsp_valid_q;
  assign rsp_valid_o = rsp_valid_q;
  assign rsp_data_o  = POLLS ? read_q : 8'h00;
  assign timeout_o   = POLLS && timeout_q;
  assign lcd_rs_o    = rs_q;
  assign lcd_rw_o    = POLLS && rw_q;
  assign lcd_db_o    = {write_q[7:4], NIBBLES ? 4'h0 : write_q[3:0]};
  assign lcd_db_oe_o = !POLLS || drive_q;
endmodule

`default_nettype wire
