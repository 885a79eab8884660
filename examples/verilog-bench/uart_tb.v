`timescale 1ns / 1ns

// One process sends a word, and another listens on the wire as a receiver would.
module uart_tb;
  localparam PERIOD = 10, BIT = 4 * PERIOD;
  localparam [8*3-1:0] WORD = "Hi!";

  reg clk = 0, rst = 0, send = 0;
  reg [7:0] data, received;
  wire busy, tx;
  integer sent, heard;

  uart_tx dut (.clk(clk), .rst(rst), .data(data), .send(send), .busy(busy), .tx(tx));

  always #(PERIOD / 2) clk = !clk;

  initial begin
    // Until the reset, the design's registers are x.
    #40 rst = 1;
    #20 rst = 0;
    for (sent = 2; sent >= 0; sent = sent - 1) begin
      @(negedge clk) {send, data} = {1'b1, WORD[8*sent+:8]};
      @(negedge clk) send = 0;
      wait (!busy);
    end
  end

  initial begin
    for (heard = 2; heard >= 0; heard = heard - 1) begin
      wait (tx === 1'b0) #(BIT / 2);
      repeat (8) #BIT received = {tx, received[7:1]};
      if (received === WORD[8*heard+:8]) $display("received %c", received);
      else $error("received %h, not %h", received, WORD[8*heard+:8]);
      #BIT;
    end
    $finish;
  end

  initial #2000 $fatal(1, "timed out");
endmodule
