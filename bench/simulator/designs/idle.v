// A system that mostly waits, on three unrelated clocks with asynchronous resets. Every 512 cycles
// a command wakes one of eight peripherals, each a timer, a serial loop, a CRC engine on a gated
// clock and a smoothing filter that has no enable.
module idle (
  input             clk,
  input             serial_clk,
  input             slow_clk,
  output reg [31:0] signature = 0,
  output reg [31:0] uptime = 0
);
  localparam COUNT = 8;

  reg [3:0] power_on = 0;
  always @(posedge clk) if (!power_on[3]) power_on <= power_on + 4'd1;
  wire rst_n, serial_rst_n, slow_rst_n;
  idle_reset bus_reset (.clk(clk), .in_n(power_on[3]), .out_n(rst_n));
  idle_reset serial_reset (.clk(serial_clk), .in_n(power_on[3]), .out_n(serial_rst_n));
  idle_reset slow_reset (.clk(slow_clk), .in_n(power_on[3]), .out_n(slow_rst_n));

  always @(posedge slow_clk or negedge slow_rst_n)
    if (!slow_rst_n) uptime <= 0;
    else uptime <= uptime + 1;

  reg [8:0] pause = 0;
  reg [31:0] command = 1;
  reg strobe = 0;
  wire [31:0] status [0:COUNT-1];
  always @(posedge clk or negedge rst_n)
    if (!rst_n) begin
      pause <= 0;
      command <= 1;
      strobe <= 0;
      signature <= 0;
    end else begin
      pause <= pause + 9'd1;
      strobe <= pause == 0;
      if (pause == 0) begin
        command <= command * 32'd1664525 + 32'd1013904223;
        signature <= {signature[30:0], signature[31]} ^ status[command[31:29]];
      end
    end

  genvar n;
  generate
    for (n = 0; n < COUNT; n = n + 1) begin : slot
      idle_peripheral peripheral (
        .clk(clk), .rst_n(rst_n), .serial_clk(serial_clk), .serial_rst_n(serial_rst_n),
        .write(strobe && command[31:29] == n), .address(command[28:27]), .data(command[23:8]),
        .status(status[n])
      );
    end
  endgenerate
endmodule

module idle_reset (input clk, input in_n, output reg out_n = 0);
  reg first = 0;
  always @(posedge clk or negedge in_n)
    if (!in_n) {out_n, first} <= 0;
    else {out_n, first} <= {first, 1'b1};
endmodule

module idle_peripheral (
  input         clk,
  input         rst_n,
  input         serial_clk,
  input         serial_rst_n,
  input         write,
  input   [1:0] address,
  input  [15:0] data,
  output [31:0] status
);
  reg [15:0] timer = 0, expiries = 0, level = 0, message = 0;
  reg [7:0] character = 0;
  reg [4:0] crc_steps = 0;
  reg request = 0;
  always @(posedge clk or negedge rst_n)
    if (!rst_n) begin
      timer <= 0;
      expiries <= 0;
      level <= 0;
      message <= 0;
      character <= 0;
      crc_steps <= 0;
      request <= 0;
    end else begin
      if (timer != 0) timer <= timer - 16'd1;
      if (timer == 1) expiries <= expiries + 16'd1;
      if (crc_steps != 0) crc_steps <= crc_steps - 5'd1;
      if (write)
        case (address)
          2'd0: timer <= {8'd0, data[7:0]};
          2'd1: level <= data;
          2'd2: begin
            character <= data[7:0];
            request <= !request;
          end
          default: begin
            message <= data;
            crc_steps <= 5'd16;
          end
        endcase
    end

  reg gate_open = 0;
  always @* if (!clk) gate_open = crc_steps != 0;
  wire crc_clk = clk & gate_open;
  reg [31:0] crc = 0;
  wire [3:0] position = crc_steps[3:0];
  always @(posedge crc_clk or negedge rst_n)
    if (!rst_n) crc <= 0;
    else crc <= (crc >> 1) ^ (crc[0] ^ message[position] ? 32'hedb8_8320 : 32'd0);

  wire [15:0] smoothed;
  wire [7:0] received;
  idle_filter filter (.clk(clk), .in(level), .out(smoothed));
  idle_serial serial (
    .clk(serial_clk), .rst_n(serial_rst_n),
    .request(request), .character(character), .received(received)
  );

  assign status = crc ^ {smoothed, expiries} ^ {24'd0, received};
endmodule

module idle_filter (input clk, input [15:0] in, output reg [15:0] out = 0);
  reg [15:0] t0 = 0, t1 = 0, t2 = 0, t3 = 0, t4 = 0, t5 = 0, t6 = 0, t7 = 0;
  reg [23:0] low = 0, high = 0;
  wire [23:0] sum = low + high;
  always @(posedge clk) begin
    t0 <= in; t1 <= t0; t2 <= t1; t3 <= t2; t4 <= t3; t5 <= t4; t6 <= t5; t7 <= t6;
    low <= t0 * 24'd5 + t1 * 24'd21 + t2 * 24'd43 + t3 * 24'd59;
    high <= t4 * 24'd59 + t5 * 24'd43 + t6 * 24'd21 + t7 * 24'd5;
    out <= sum[23:8];
  end
endmodule

// A transmitter wired to a receiver, at four cycles a bit.
module idle_serial (
  input            clk,
  input            rst_n,
  input            request,
  input      [7:0] character,
  output reg [7:0] received = 0
);
  localparam WAIT = 2'd0, START = 2'd1, DATA = 2'd2, STOP = 2'd3;

  reg [2:0] requests = 0;
  reg [8:0] sending = 9'h1ff;
  reg [5:0] send_time = 0;
  always @(posedge clk or negedge rst_n)
    if (!rst_n) begin
      requests <= 0;
      sending <= 9'h1ff;
      send_time <= 0;
    end else begin
      requests <= {requests[1:0], request};
      if (requests[2] != requests[1]) begin
        sending <= {character, 1'b0};
        send_time <= 6'd40;
      end else if (send_time != 0) begin
        send_time <= send_time - 6'd1;
        if (send_time[1:0] == 2'd1) sending <= {1'b1, sending[8:1]};
      end
    end

  wire line = sending[0];
  reg [1:0] state = WAIT;
  reg [4:0] ticks = 0;
  reg [7:0] bits = 0;
  always @(posedge clk or negedge rst_n)
    if (!rst_n) begin
      state <= WAIT;
      ticks <= 0;
      bits <= 0;
      received <= 0;
    end else
      case (state)
        WAIT: if (!line) state <= START;
        START: state <= DATA;
        DATA: begin
          ticks <= ticks + 5'd1;
          if (ticks[1:0] == 2'd3) bits <= {line, bits[7:1]};
          if (ticks == 5'd31) state <= STOP;
        end
        STOP: if (line) begin
          received <= bits;
          state <= WAIT;
        end
      endcase
endmodule
