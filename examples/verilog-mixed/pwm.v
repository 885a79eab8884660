// Pulse-width modulation: out is high for `level` of every 2**WIDTH cycles.
module pwm #(
    parameter WIDTH = 8
) (
    input                  clk,
    input                  rst,
    input      [WIDTH-1:0] level,
    output reg             out,
    output                 last    // high in the last cycle of each period
);
  reg [WIDTH-1:0] count;

  assign last = &count;

  always @(posedge clk) begin
    if (rst) begin
      count <= 0;
      out   <= 0;
    end else begin
      count <= count + 1;
      out   <= count < level;
    end
  end
endmodule
