// The AC limits, as properties of the master's ports alone. Limits are in ns, and an interval is
// judged by the time that its clocks take; nothing here knows the master's counts.
`default_nettype none

// A rule is an assertion, and a cover to show that its condition occurs.
`define LCDV_RULE(name, condition, requirement) \
  if (condition) begin \
    name: assert (requirement); \
    cover (1'b1); \
  end

module lcdv_formal_rules #(
    parameter integer CLK_HZ          = 50000000,
    parameter integer BUS_WIDTH       = 8,
    parameter integer BUSY_POLL       = 1,
    parameter integer T_CYCLE_NS      = 0,
    parameter integer T_HIGH_NS       = 0,
    parameter integer T_LOW_NS        = 0,
    parameter integer T_ADDR_SETUP_NS = 0,
    parameter integer T_ADDR_HOLD_NS  = 0,
    parameter integer T_DATA_SETUP_NS = 0,
    parameter integer T_DATA_HOLD_NS  = 0,
    parameter integer T_READ_DELAY_NS = 0,
    parameter integer T_READ_HOLD_NS  = 0,
    parameter integer T_SKEW_NS       = 0
) (
    input wire       clk_i,
    input wire       rst_i,
    input wire       live_i,  // the first reset has happened
    input wire       e_i,
    input wire       rs_i,
    input wire       rw_i,
    input wire [7:0] db_i,
    input wire       db_oe_i,
    input wire [7:0] module_db_i,
    input wire       rsp_valid_i,
    input wire [7:0] rsp_data_i,

    // What this has observed, for the lemmas in lcdv_formal_top. Times are in clocks.
    output wire [11:0] since_rise_o,
    output wire [11:0] since_fall_o,
    output wire [11:0] since_addr_o,
    output wire [11:0] since_db_o,
    output reg         was_read_o,  // the last strobe
    output reg  [ 7:0] bus_byte_o   // the module's DB as the last one or two strobes ended
);
  // Do so many clocks last for a limit plus the allowance for skew? This is
  // clocks / CLK_HZ >= ns / 1e9, turned round so that the solver meets no multiplier.
  function lasts(input [11:0] clocks, input integer limit_ns);
    lasts = {52'd0, clocks} > ({32'd0, limit_ns + T_SKEW_NS} * CLK_HZ - 1) / 1000000000;
  endfunction

  reg live_q, rst_q, e_q, rsp_valid_q;
  reg [ 1:0] addr_q;
  reg [ 8:0] db_q;
  reg [11:0] since_rise_q;

  initial begin
    {live_q, rst_q, e_q, rsp_valid_q, addr_q, db_q, was_read_o, bus_byte_o} = 0;
    since_rise_q = 12'hFFF;
  end

  wire e = live_i && e_i;
  wire rise = e && !e_q;
  wire fall = !e && e_q;
  wire cut = fall && rst_q;  // a reset drops E at once; the other limits still hold
  wire write_ends = fall && !cut && !was_read_o;
  wire read_ends = fall && !cut && was_read_o;
  wire addr_changes = live_q && {rs_i, rw_i} != addr_q;
  wire db_changes = live_q && {db_oe_i, db_i} != db_q;
  wire responds = live_q && rsp_valid_i && !rsp_valid_q;

  always @(posedge clk_i) begin
    live_q       <= live_i;
    rst_q        <= rst_i;
    e_q          <= e;
    rsp_valid_q  <= rsp_valid_i;
    addr_q       <= {rs_i, rw_i};
    db_q         <= {db_oe_i, db_i};
    since_rise_q <= since_rise_o;
    if (e) was_read_o <= rw_i;
    if (e && BUS_WIDTH == 8) bus_byte_o <= module_db_i;
    if (e && BUS_WIDTH == 4) bus_byte_o[3:0] <= module_db_i[7:4];
    if (rise && BUS_WIDTH == 4) bus_byte_o[7:4] <= bus_byte_o[3:0];
  end

  lcdv_formal_age rise_age (.clk_i(clk_i), .event_i(rise), .age_o(since_rise_o));
  lcdv_formal_age fall_age (.clk_i(clk_i), .event_i(fall), .age_o(since_fall_o));
  lcdv_formal_age addr_age (.clk_i(clk_i), .event_i(addr_changes), .age_o(since_addr_o));
  lcdv_formal_age db_age (.clk_i(clk_i), .event_i(db_changes), .age_o(since_db_o));

  wire [11:0] cycle = &since_rise_q ? since_rise_q : since_rise_q + 12'd1;

  // One clock less of E would be too short.
  wire needed_for_width = !lasts(since_rise_q, T_HIGH_NS);
  wire needed_for_read = was_read_o && !lasts(since_rise_q, T_READ_DELAY_NS + T_SKEW_NS);

  always @* begin
    `LCDV_RULE(e_cycle, rise, lasts(cycle, T_CYCLE_NS))
    `LCDV_RULE(e_high, fall && !cut, lasts(since_rise_o, T_HIGH_NS))
    `LCDV_RULE(e_no_longer, fall, needed_for_width || needed_for_read)
    `LCDV_RULE(addr_setup, rise, lasts(since_addr_o, T_ADDR_SETUP_NS))
    `LCDV_RULE(addr_hold, addr_changes, !e && lasts(since_fall_o, T_ADDR_HOLD_NS))
    `LCDV_RULE(data_setup, write_ends, db_oe_i && lasts(since_db_o, T_DATA_SETUP_NS))
    `LCDV_RULE(data_hold, db_changes && !was_read_o, !e && lasts(since_fall_o, T_DATA_HOLD_NS))
    `LCDV_RULE(cut_holds, cut, !addr_changes && !db_changes)
  end

  generate
    if (T_LOW_NS != 0) begin : g_low
      always @* `LCDV_RULE(e_low, rise, lasts(since_fall_o, T_LOW_NS))
    end

    if (BUSY_POLL == 1) begin : g_reads
      always @* begin
        `LCDV_RULE(read_delay, read_ends, lasts(since_rise_o, T_READ_DELAY_NS + T_SKEW_NS))
        `LCDV_RULE(read_value, responds, rsp_data_i == bus_byte_o)
        `LCDV_RULE(contention, e && rw_i, !db_oe_i && lasts(since_db_o, T_ADDR_SETUP_NS))
        `LCDV_RULE(read_hold, was_read_o && db_oe_i, lasts(since_fall_o, T_READ_HOLD_NS))
      end
    end else begin : g_no_reads
      always @* `LCDV_RULE(never_reads, live_i, !rw_i)
    end
  endgenerate
endmodule

`undef LCDV_RULE
`default_nettype wire
