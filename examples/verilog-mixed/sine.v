`include "sine.vh"

// One period of a sine wave, from a table that holds the first quarter.
module sine (
    input                        clk,
    input      [`PHASE_BITS-1:0] phase,
    output reg [            7:0] sample
);
  localparam STEPS = 1 << (`PHASE_BITS - 2);

  reg [6:0] quarter[0:STEPS-1];
  initial $readmemh("sine.hex", quarter);

  wire negative = phase[`PHASE_BITS-1];
  wire mirrored = phase[`PHASE_BITS-2];
  wire [`PHASE_BITS-3:0] step = mirrored ? ~phase : phase;

  always @(posedge clk) sample <= negative ? 8'd127 - quarter[step] : 8'd128 + quarter[step];
endmodule
