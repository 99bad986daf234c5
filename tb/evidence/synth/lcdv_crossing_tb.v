// The controller's clock crossing, with E falling at every phase of the oscillator: exactly on its
// rising edge, 1 ps to each side, and in 24 steps between. One unit of time is 1 ps.
`default_nettype none
/* verilator lint_off ZERODLY */  // its delays are worked out as it runs, under Icarus Verilog

module lcdv_crossing_tb;
  localparam [63:0] T_CLEAR_NS = 1520000;
  localparam [63:0] T_COMMAND_NS = 38000;
  localparam [63:0] T_DATA_NS = 46000;
  localparam [63:0] T_RESET_NS = 10000000;
  localparam [63:0] STEPS = 24;
  localparam [63:0] STROBE_PS = 1000000;
  localparam [63:0] FALL_PS = 520000;  // into a strobe

  reg osc = 1'b0, rst = 1'b1, e = 1'b0, rs = 1'b0, rw = 1'b0, nibbles = 1'b0;
  reg [7:0] db = 8'h00;
  reg [6:0] ac = 7'h00;  // as it should be
  reg [63:0] period_ps = 3703704, phase_ps = 0, fall_ps = 0, ready_ps = 0, accesses = 0;
  wire [7:0] module_db;
  wire busy;

  /* verilator lint_off PINMISSING */
  lcdv_controller #(
      .T_DATA_NS(T_DATA_NS[31:0])
  ) controller (
      .osc_i      (osc),
      .rst_i      (rst),
      .e_i        (e),
      .rs_i       (rs),
      .rw_i       (rw),
      .db_i       (db),
      .db_o       (module_db),
      .busy_o     (busy),
      .view_addr_i(7'h00),
      .view_row_i (4'h0)
  );
  /* verilator lint_on PINMISSING */

  initial forever #(period_ps / 2) osc = !osc;
  initial forever @(negedge busy) ready_ps = $time;

  task check(input ok, input [8*40-1:0] what);
    if (ok !== 1'b1)
      $fatal(1, "%0s: period %0d ps, phase %0d ps, 4-bit %b", what, period_ps, phase_ps, nibbles);
  endtask

  task strobe(input [7:0] out, output [7:0] in);
    begin
      db = out;
      #60000 e = 1'b1;
      #400000 in = module_db;
      #(FALL_PS - 460000) e = 1'b0;
      fall_ps = $time;
      #(STROBE_PS - FALL_PS);
    end
  endtask

  task transfer(input data, input read, input [7:0] out, output [7:0] in);
    reg [3:0] unused_low;
    begin
      {rs, rw} = {data, read};
      strobe(out, in);
      if (nibbles) strobe({out[3:0], 4'hF}, {in[3:0], unused_low});
    end
  endtask

  // Returns so that the phase is reached after lead_ps.
  task align(input [63:0] lead_ps);
    @(posedge osc) #(period_ps + phase_ps - lead_ps);
  endtask

  // BF falls no later than the scaled time, and at most two periods before it.
  task check_window(input [63:0] start_ps, input [63:0] time_ns);
    reg [63:0] limit_ps;
    begin
      limit_ps = time_ns * 270 * period_ps / 1000000;
      if (busy) #(start_ps + limit_ps + 1 - $time);
      check(!busy && ready_ps - start_ps <= limit_ps, "BF fell late");
      check(ready_ps - start_ps + 2 * period_ps >= limit_ps, "BF fell early");
    end
  endtask

  // One access at the phase, a write that must be refused, and polls across the change of AC
  task access(input data, input read, input [7:0] value, input [6:0] new_ac, input [63:0] time_ns);
    reg [63:0] start_ps;
    reg [7:0] in;
    begin
      align(FALL_PS + (nibbles ? STROBE_PS : 0));
      transfer(data, read, read ? 8'hFF : value, in);
      start_ps = fall_ps;
      check(!read || in == value, "wrong data read");
      transfer(1'b0, 1'b0, 8'h95, in);
      in = 8'h80;
      repeat (60) begin
        if (in[7]) transfer(1'b0, 1'b1, 8'hFF, in);
        check(in[6:0] == new_ac || in == {1'b1, ac}, "AC is neither old nor new");
      end
      check_window(start_ps, time_ns);
      ac = new_ac;
      accesses = accesses + 1;
    end
  endtask

  // 3F and 40 differ in every bit, so any mix of the two shows.
  task exercise(input [7:0] value);
    begin
      access(1'b0, 1'b0, 8'hBF, 7'h3F, T_COMMAND_NS);
      access(1'b1, 1'b1, 8'h20, 7'h40, T_DATA_NS);
      access(1'b0, 1'b0, 8'h10, 7'h3F, T_COMMAND_NS);
      access(1'b1, 1'b0, value, 7'h40, T_DATA_NS);
      access(1'b0, 1'b0, 8'h10, 7'h3F, T_COMMAND_NS);
      access(1'b1, 1'b1, value, 7'h40, T_DATA_NS);
      access(1'b0, 1'b0, 8'h01, 7'h00, T_CLEAR_NS);
    end
  endtask

  task sweep(input [63:0] new_period_ps);
    reg [63:0] step;
    reg [7:0] unused_in;
    begin
      period_ps = new_period_ps;
      for (step = 0; step < STEPS + 2; step = step + 1) begin
        phase_ps = step == STEPS ? 1 : step > STEPS ? period_ps - 1 : period_ps * step / STEPS;
        {rst, nibbles} = 2'b10;
        align(0);
        rst = 1'b0;
        check_window($time, T_RESET_NS);
        exercise(8'h80 + step[7:0]);

        transfer(1'b0, 1'b0, 8'h20, unused_in);
        check_window(fall_ps, T_COMMAND_NS);
        nibbles = 1'b1;
        exercise(8'h7F - step[7:0]);
      end
    end
  endtask

  initial begin
    sweep(5263158);  // 190 kHz
    sweep(3703704);  // 270 kHz
    sweep(2857142);  // 350 kHz
    $display("crossing ok: %0d accesses at %0d phases of 3 oscillators", accesses, STEPS + 2);
    $finish;
  end
endmodule

`default_nettype wire
