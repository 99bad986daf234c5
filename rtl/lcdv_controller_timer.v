// Brings an access over to the oscillator's clock, and paces it. Counting rising edges of osc_i
// from the fall of E: 1 and 2 synchronize, 3 executes, 4 reads the RAM, 5 loads the data register,
// and the one that the parameter names drops BF.
`default_nettype none

module lcdv_controller_timer #(
    parameter integer CLEAR_PERIODS   = 410,
    parameter integer COMMAND_PERIODS = 10,
    parameter integer DATA_PERIODS    = 10,
    parameter integer RESET_PERIODS   = 2700
) (
    input wire osc_i,
    input wire rst_i,

    // Toggles; see lcdv_controller_bus
    input  wire request_i,
    output wire executed_o,
    output wire finished_o,

    input wire data_i,  // a data write or read
    input wire slow_i,  // Clear Display or Return Home

    output wire       execute_o,
    output wire       fetch_o,
    output wire       sweep_o,      // sweep_cell_o visits each DDRAM cell once
    output wire [6:0] sweep_cell_o
);
  function integer max(input integer a, input integer b);
    max = a > b ? a : b;
  endfunction

  localparam integer WIDTH = $clog2(
      max(max(max(CLEAR_PERIODS, RESET_PERIODS), max(COMMAND_PERIODS, DATA_PERIODS)), 128));
  localparam [WIDTH-1:0] EXECUTE_EDGE = 3;
  localparam [WIDTH-1:0] FETCH_STEP = 2;
  localparam [WIDTH-1:0] CELLS = 80;

  // Only sync_q[0] can change at the first edge after a reset, so the release of rst_i needs no
  // synchronizer of its own.
  reg [      1:0] sync_q;
  reg             executed_q;
  reg             finished_q;
  reg             power_on_q;
  reg [WIDTH-1:0] step_q;  // 0 at the edge that executes

  initial begin
    sync_q = 2'b00;
    executed_q = 1'b0;
    finished_q = 1'b0;
    power_on_q = 1'b1;
    step_q = 0;
  end

  wire pending = sync_q[1] != finished_q;
  wire [WIDTH-1:0] last_step =
      power_on_q ? RESET_PERIODS[WIDTH-1:0] - EXECUTE_EDGE :
      data_i     ? DATA_PERIODS[WIDTH-1:0] - EXECUTE_EDGE :
      slow_i     ? CLEAR_PERIODS[WIDTH-1:0] - EXECUTE_EDGE :
                   COMMAND_PERIODS[WIDTH-1:0] - EXECUTE_EDGE;

  always @(posedge osc_i or posedge rst_i) begin
    if (rst_i) begin
      sync_q     <= 2'b00;
      executed_q <= 1'b0;
      finished_q <= 1'b0;
      power_on_q <= 1'b1;
      step_q     <= 0;
    end else begin
      sync_q     <= {sync_q[0], request_i};
      executed_q <= sync_q[1];
      if (pending) begin
        step_q <= step_q + 1'b1;
        if (step_q == last_step) begin
          finished_q <= !finished_q;
          power_on_q <= 1'b0;
          step_q     <= 0;
        end
      end
    end
  end

  assign executed_o   = executed_q;
  assign finished_o   = finished_q;
  assign execute_o    = sync_q[1] != executed_q;
  assign fetch_o      = step_q == FETCH_STEP;
  assign sweep_o      = pending && step_q < CELLS;
  assign sweep_cell_o = step_q[6:0];
endmodule

`default_nettype wire
