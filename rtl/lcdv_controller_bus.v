// The controller's bus side, clocked by E: joins nibbles, accepts or refuses accesses, and answers
// reads.
`default_nettype none

module lcdv_controller_bus (
    input wire rst_i,

    input  wire       e_i,
    input  wire       rs_i,
    input  wire       rw_i,
    input  wire [7:0] db_i,
    output wire [7:0] db_o,
    output wire       db_oe_o,
    output wire       busy_o,
    output wire       bus8_o,

    // To the oscillator's side. The access is steady from a toggle of request_o until BF falls.
    output wire       request_o,
    output wire       access_rs_o,
    output wire       access_read_o,
    output wire [7:0] access_byte_o,

    // From it. Each toggle follows request_o.
    input wire       executed_i,  // ac_i is final
    input wire       finished_i,  // everything is
    input wire [6:0] ac_i,
    input wire [7:0] data_i
);
  localparam [7:0] CLEAR_DISPLAY = 8'h01;
  localparam [2:0] FUNCTION_SET = 3'b001;
  localparam integer DL = 4;

  reg       request_q;
  reg       rs_q;
  reg       read_q;
  reg [7:0] byte_q;
  reg [6:0] old_ac_q;  // AC before that access
  reg       bus8_q;
  reg       second_q;  // the next strobe carries a low nibble

  // Kept from the first strobe for the second
  reg       was_busy_q;
  reg [3:0] high_nibble_q;
  reg [3:0] low_ac_q;

  reg       ac_moving_q;

  // Power-on leaves a Clear Display pending.
  initial begin
    request_q = 1'b1;
    rs_q = 1'b0;
    read_q = 1'b0;
    byte_q = CLEAR_DISPLAY;
    old_ac_q = 7'h00;
    bus8_q = 1'b1;
    second_q = 1'b0;
    was_busy_q = 1'b0;
    high_nibble_q = 4'h0;
    low_ac_q = 4'h0;
    ac_moving_q = 1'b0;
  end

  wire [7:0] whole_byte = second_q ? {high_nibble_q, db_i[7:4]} : db_i;
  wire status_read = rw_i && !rs_i;
  wire accept = !status_read && (second_q ? !was_busy_q : bus8_q && !busy_o);

  always @(negedge e_i or posedge rst_i) begin
    if (rst_i) begin
      request_q <= 1'b1;
      rs_q      <= 1'b0;
      read_q    <= 1'b0;
      byte_q    <= CLEAR_DISPLAY;
      old_ac_q  <= 7'h00;
      bus8_q    <= 1'b1;
      second_q  <= 1'b0;
    end else begin
      second_q <= !bus8_q && !second_q;
      if (accept) begin
        request_q <= !request_q;
        rs_q      <= rs_i;
        read_q    <= rw_i;
        byte_q    <= whole_byte;
        old_ac_q  <= ac_i;
        if (!rs_i && whole_byte[7:5] == FUNCTION_SET) bus8_q <= whole_byte[DL];
      end
    end
  end

  // AC changes on the other clock. A strobe that begins before it has done so is shown the old
  // value, so that neither a byte nor a pair of nibbles mixes the two.
  always @(posedge e_i) ac_moving_q <= request_q != executed_i;

  wire [6:0] shown_ac = ac_moving_q && busy_o ? old_ac_q : ac_i;

  always @(negedge e_i) begin
    was_busy_q    <= busy_o;
    high_nibble_q <= rw_i ? 4'hF : db_i[7:4];
    low_ac_q      <= shown_ac[3:0];
  end

  wire [7:0] answer = rs_i ? data_i : {busy_o, shown_ac};
  wire [3:0] low_answer = rs_i ? data_i[3:0] : low_ac_q;

  assign db_o          = {second_q ? low_answer : answer[7:4], answer[3:0]};
  assign db_oe_o       = e_i && rw_i;
  assign busy_o        = request_q != finished_i;
  assign bus8_o        = bus8_q;
  assign request_o     = request_q;
  assign access_rs_o   = rs_q;
  assign access_read_o = read_q;
  assign access_byte_o = byte_q;
endmodule

`default_nettype wire
