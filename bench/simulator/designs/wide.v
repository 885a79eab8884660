// A 256-bit datapath in three stages, running pseudo-random instructions on eight registers.
module wide (
  input              clk,
  output reg [255:0] total = 0,
  output reg [255:0] result = 0
);
  reg [31:0] instruction = 32'h9e37_79b9;
  reg [255:0] fresh = {8{32'h8088_405b}};
  reg [255:0] registers [0:7];
  integer i;
  initial for (i = 0; i < 8; i = i + 1) registers[i] = 0;

  reg [255:0] a = 0, b = 0;
  reg [2:0] op = 0, target = 0, written = 0;
  reg [7:0] distance = 0;

  always @(posedge clk) begin
    instruction <= instruction * 32'd1664525 + 32'd1013904223;
    fresh <= {fresh[218:0], fresh[255:219]} ^ (fresh >> 71) ^ {224'd0, instruction};

    a <= registers[instruction[31:29]];
    b <= registers[instruction[28:26]] ^ fresh;
    op <= instruction[25:23];
    target <= instruction[22:20];
    distance <= instruction[19:12];

    case (op)
      3'd0: result <= a + b;
      3'd1: result <= a - b;
      3'd2: result <= a[127:0] * b[127:0];
      3'd3: result <= (b << distance) ^ a;
      3'd4: result <= (b >> distance) | (a & fresh);
      3'd5: result <= a < b ? a : b;
      3'd6: result <= {b[63:0], a[191:128], b[255:192], a[63:0]} + {255'd0, ^a};
      default: result <= $signed(b) >>> distance;
    endcase
    written <= target;

    registers[written] <= result;
    total <= total + result;
  end
endmodule
