// Bus master for HD44780-type LCD modules: valid/ready requests in, LCD pins out.
//
// It starts the module up after every reset and waits after each transfer, so req_ready_o means
// that the module is ready too. The defaults suit all five modules. See docs/rtl.md.
//
// This file checks the parameters and turns them into clocks; lcdv_master_sequencer does the work.
`default_nettype none

module lcdv_master #(
    parameter integer CLK_HZ    = 50000000,
    parameter integer BUS_WIDTH = 8,  // 4 or 8
    parameter integer BUSY_POLL = 1,  // 0: fixed delays, R/W tied low

    // The datasheet's AC limits
    parameter integer T_CYCLE_NS      = 1000,
    parameter integer T_HIGH_NS       = 450,
    parameter integer T_LOW_NS        = 220,  // 0: no limit
    parameter integer T_ADDR_SETUP_NS = 60,
    parameter integer T_ADDR_HOLD_NS  = 20,
    parameter integer T_DATA_SETUP_NS = 195,
    parameter integer T_DATA_HOLD_NS  = 10,
    parameter integer T_READ_DELAY_NS = 360,
    parameter integer T_READ_HOLD_NS  = 20,
    parameter integer T_SKEW_NS       = 10,   // added to each, for board skew and edges

    // Execution times at 270 kHz, and the slowest oscillator that fixed delays must suit
    parameter integer T_CLEAR_NS   = 1640000,
    parameter integer T_COMMAND_NS = 42000,
    parameter integer T_DATA_NS    = 46000,
    parameter integer FOSC_MIN_HZ  = 190000,

    // Start-up, and how long to poll
    parameter integer T_POWER_ON_NS   = 40000000,
    parameter integer T_WAKE_LONG_NS  = 4100000,
    parameter integer T_WAKE_SHORT_NS = 100000,
    parameter integer T_TIMEOUT_NS    = 10000000
) (
    input wire clk_i,
    input wire rst_i,  // synchronous

    input  wire       req_valid_i,
    output wire       req_ready_o,
    input  wire       req_rs_i,
    input  wire       req_read_i,
    input  wire [7:0] req_data_i,

    output wire       rsp_valid_o,
    input  wire       rsp_ready_i,
    output wire [7:0] rsp_data_o,
    output wire       rsp_error_o,  // with rsp_valid_o: this master cannot read

    output wire timeout_o,

    // A 4-bit bus uses bits 7:4
    output wire       lcd_e_o,
    output wire       lcd_rs_o,
    output wire       lcd_rw_o,
    output wire [7:0] lcd_db_o,
    output wire       lcd_db_oe_o,
    input  wire [7:0] lcd_db_i
);
  // A missing module is the one way to stop elaboration that every tool knows.
  generate
    if (CLK_HZ < 1000000 || CLK_HZ > 400000000) begin : g_clk_hz
      CLK_HZ_must_be_1_to_400_MHz refused ();
    end
    if (BUS_WIDTH != 4 && BUS_WIDTH != 8) begin : g_bus_width
      BUS_WIDTH_must_be_4_or_8 refused ();
    end
    if (BUSY_POLL != 0 && BUSY_POLL != 1) begin : g_busy_poll
      BUSY_POLL_must_be_0_or_1 refused ();
    end
    if (FOSC_MIN_HZ < 1000) begin : g_fosc_min_hz
      FOSC_MIN_HZ_must_be_1_kHz_or_more refused ();
    end
    if (T_CYCLE_NS < 0) begin : g_t_cycle_ns
      T_CYCLE_NS_must_not_be_negative refused ();
    end
    if (T_HIGH_NS < 0) begin : g_t_high_ns
      T_HIGH_NS_must_not_be_negative refused ();
    end
    if (T_LOW_NS < 0) begin : g_t_low_ns
      T_LOW_NS_must_not_be_negative refused ();
    end
    if (T_ADDR_SETUP_NS < 0) begin : g_t_addr_setup_ns
      T_ADDR_SETUP_NS_must_not_be_negative refused ();
    end
    if (T_ADDR_HOLD_NS < 0) begin : g_t_addr_hold_ns
      T_ADDR_HOLD_NS_must_not_be_negative refused ();
    end
    if (T_DATA_SETUP_NS < 0) begin : g_t_data_setup_ns
      T_DATA_SETUP_NS_must_not_be_negative refused ();
    end
    if (T_DATA_HOLD_NS < 0) begin : g_t_data_hold_ns
      T_DATA_HOLD_NS_must_not_be_negative refused ();
    end
    if (T_READ_DELAY_NS < 0) begin : g_t_read_delay_ns
      T_READ_DELAY_NS_must_not_be_negative refused ();
    end
    if (T_READ_HOLD_NS < 0) begin : g_t_read_hold_ns
      T_READ_HOLD_NS_must_not_be_negative refused ();
    end
    if (T_SKEW_NS < 0) begin : g_t_skew_ns
      T_SKEW_NS_must_not_be_negative refused ();
    end
    if (T_CLEAR_NS < 0) begin : g_t_clear_ns
      T_CLEAR_NS_must_not_be_negative refused ();
    end
    if (T_COMMAND_NS < 0) begin : g_t_command_ns
      T_COMMAND_NS_must_not_be_negative refused ();
    end
    if (T_DATA_NS < 0) begin : g_t_data_ns
      T_DATA_NS_must_not_be_negative refused ();
    end
    if (T_POWER_ON_NS < 0) begin : g_t_power_on_ns
      T_POWER_ON_NS_must_not_be_negative refused ();
    end
    if (T_WAKE_LONG_NS < 0) begin : g_t_wake_long_ns
      T_WAKE_LONG_NS_must_not_be_negative refused ();
    end
    if (T_WAKE_SHORT_NS < 0) begin : g_t_wake_short_ns
      T_WAKE_SHORT_NS_must_not_be_negative refused ();
    end
    if (T_TIMEOUT_NS < 1) begin : g_t_timeout_ns
      T_TIMEOUT_NS_must_be_positive refused ();
    end
  endgenerate

  // Hz times ns overflows an integer in silence, so all that follows is 64 bits wide.
  function [63:0] wide(input integer value);
    wide = {32'd0, value};
  endfunction

  function [63:0] max(input [63:0] a, input [63:0] b);
    max = a > b ? a : b;
  endfunction

  function [63:0] less(input [63:0] a, input [63:0] b);
    less = a > b ? a - b : 0;
  endfunction

  function [63:0] divide_up(input [63:0] a, input [63:0] b);
    divide_up = b == 0 ? 0 : (a + b - 1) / b;
  endfunction

  // A time plus so many allowances, in clocks; never 0, so that two edges never coincide.
  function [63:0] clocks(input integer time_ns, input [63:0] skews);
    clocks =
        max(1, divide_up((wide(time_ns) + skews * wide(T_SKEW_NS)) * wide(CLK_HZ), 1000000000));
  endfunction

  function [63:0] execution_clocks(input integer time_ns);
    execution_clocks = divide_up(clocks(time_ns, 1) * 270000, wide(FOSC_MIN_HZ));
  endfunction

  // Time runs in slots, each long enough for any one strobe:
  //
  //   RS, R/W, DB  X=====================================X
  //   E            ________/~~~~~~~~~~~~~~~\______________
  //                | SETUP |     HIGH      | hold, pause |
  localparam [63:0] WRITE_HIGH = clocks(T_HIGH_NS, 1);
  localparam [63:0] READ_HIGH = max(WRITE_HIGH, BUSY_POLL == 1 ? clocks(T_READ_DELAY_NS, 2) : 0);
  localparam [63:0] SETUP =
      max(clocks(T_ADDR_SETUP_NS, 1), less(clocks(T_DATA_SETUP_NS, 1), WRITE_HIGH));
  localparam [63:0] WRITE_HOLD = max(clocks(T_ADDR_HOLD_NS, 1), clocks(T_DATA_HOLD_NS, 1));
  localparam [63:0] READ_HOLD = max(clocks(T_ADDR_HOLD_NS, 1), clocks(T_READ_HOLD_NS, 1));
  localparam [63:0] LOW = T_LOW_NS == 0 ? 0 : clocks(T_LOW_NS, 1);
  localparam [63:0] SLOT = max(
      max(clocks(T_CYCLE_NS, 1), READ_HIGH + LOW),
      SETUP + max(WRITE_HIGH + WRITE_HOLD, BUSY_POLL == 1 ? READ_HIGH + READ_HOLD : 0));

  // The slot in which a wait may end, counting the transfer's own slots, from 0. The wait starts
  // as E falls, so the rest of that slot is part of it.
  function [63:0] last_slot(input [63:0] strobes, input [63:0] wait_clocks);
    last_slot = strobes - 1 + max(1, divide_up(less(wait_clocks, SLOT - SETUP - WRITE_HIGH), SLOT));
  endfunction

  localparam [63:0] STROBES = BUS_WIDTH == 4 ? 2 : 1;
  localparam [63:0] CLEAR = execution_clocks(T_CLEAR_NS);
  localparam [63:0] COMMAND = execution_clocks(T_COMMAND_NS);
  localparam [63:0] DATA = execution_clocks(T_DATA_NS);

  lcdv_master_sequencer #(
      .NIBBLES          (BUS_WIDTH == 4),
      .POLLS            (BUSY_POLL == 1),
      .SETUP_CLOCKS     (SETUP),
      .WRITE_HIGH_CLOCKS(WRITE_HIGH),
      .READ_HIGH_CLOCKS (READ_HIGH),
      .SLOT_CLOCKS      (SLOT),
      .POWER_ON_SLOT    (divide_up(clocks(T_POWER_ON_NS, 1), SLOT) - 1),
      // After a reset in mid-byte, the first wake-up strobe may complete a Return Home.
      .WAKE_LONG_SLOT   (last_slot(1, max(clocks(T_WAKE_LONG_NS, 1), CLEAR))),
      .WAKE_SHORT_SLOT  (last_slot(1, max(clocks(T_WAKE_SHORT_NS, 1), COMMAND))),
      .CLEAR_SLOT       (last_slot(STROBES, CLEAR)),
      .COMMAND_SLOT     (last_slot(STROBES, COMMAND)),
      .DATA_SLOT        (last_slot(STROBES, DATA)),
      // The last poll must begin after the time is up.
      .TIMEOUT_SLOT     (2 * STROBES - 1 + divide_up(clocks(T_TIMEOUT_NS, 1), SLOT))
  ) sequencer (
      .clk_i      (clk_i),
      .rst_i      (rst_i),
      .req_valid_i(req_valid_i),
      .req_ready_o(req_ready_o),
      .req_rs_i   (req_rs_i),
      .req_read_i (req_read_i),
      .req_data_i (req_data_i),
      .rsp_valid_o(rsp_valid_o),
      .rsp_ready_i(rsp_ready_i),
      .rsp_data_o (rsp_data_o),
      .timeout_o  (timeout_o),
      .lcd_e_o    (lcd_e_o),
      .lcd_rs_o   (lcd_rs_o),
      .lcd_rw_o   (lcd_rw_o),
      .lcd_db_o   (lcd_db_o),
      .lcd_db_oe_o(lcd_db_oe_o),
      .lcd_db_i   (lcd_db_i)
  );

  assign rsp_error_o = BUSY_POLL == 0;
endmodule

`default_nettype wire
