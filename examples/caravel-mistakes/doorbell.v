// A doorbell that passes its own tests, and would be dead in silicon.
// The Caravel panel says why. Mend this file and the pads' modes until it is quiet.
module doorbell (
    input             wb_clk_i,
    input             wb_rst_i,
    input             wbs_cyc_i,
    input             wbs_stb_i,
    output reg        wbs_ack_o,
    output     [31:0] wbs_dat_o,
    input      [37:0] io_in,
    output     [37:0] io_out,
    output     [37:0] io_oeb
);
  wire pressed = ~io_in[8];  // a button to ground, with the pad's pull-up
  wire muted = io_in[9];

  reg [7:0] ticks;
  always @(posedge wb_clk_i) begin
    ticks <= wb_rst_i ? 8'd0 : ticks + 8'd1;
    wbs_ack_o <= wbs_cyc_i & wbs_stb_i & ~wbs_ack_o;
  end
  assign wbs_dat_o = {31'd0, pressed};

  wire buzzer = pressed & ~muted & ticks[2];  // pad 12
  wire lamp = pressed;  // pad 13
  wire heartbeat = ticks[7];  // pad 14

  assign io_out = {23'd0, heartbeat, lamp, buzzer, 12'd0};
  assign io_oeb[13:0] = 14'h0fff;
  assign io_oeb[37:15] = {23{1'b1}};
endmodule
