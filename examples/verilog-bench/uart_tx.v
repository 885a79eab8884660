// Sends a byte on one wire: a start bit, eight data bits from the lowest, and a stop bit.
module uart_tx #(
    parameter CLOCKS_PER_BIT = 4
) (
    input        clk,
    input        rst,
    input  [7:0] data,
    input        send,
    output       busy,
    output       tx
);
  reg [9:0] frame;
  reg [3:0] bits_left;
  reg [$clog2(CLOCKS_PER_BIT)-1:0] clocks_left;

  assign busy = bits_left != 0;
  assign tx   = busy ? frame[0] : 1'b1;

  always @(posedge clk) begin
    // Take this reset away, and ask in the waves why tx stays x.
    if (rst) bits_left <= 0;
    else if (!busy) begin
      frame       <= {1'b1, data, 1'b0};
      bits_left   <= send ? 10 : 0;
      clocks_left <= CLOCKS_PER_BIT - 1;
    end else if (clocks_left != 0) clocks_left <= clocks_left - 1;
    else begin
      frame       <= frame >> 1;
      bits_left   <= bits_left - 1;
      clocks_left <= CLOCKS_PER_BIT - 1;
    end
  end
endmodule
