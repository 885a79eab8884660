// A signed receiver chain, busy in every cycle: noise, mixed with a CORDIC oscillator, through two
// 16-tap filters that round and saturate.
module dsp (
  input                    clk,
  output reg signed [47:0] energy = 0,
  output reg        [31:0] checksum = 0
);
  reg [31:0] noise = 32'h1234_5678;
  reg [19:0] phase = 0;
  wire [31:0] n1 = noise ^ (noise << 13), n2 = n1 ^ (n1 >> 17);
  wire signed [15:0] sample = noise[23:8];
  wire signed [17:0] cosine, sine, i_out, q_out;
  reg signed [33:0] i_mixed = 0, q_mixed = 0;

  dsp_cordic oscillator (.clk(clk), .phase(phase), .cosine(cosine), .sine(sine));
  dsp_filter i_filter (.clk(clk), .in(i_mixed[32:15]), .out(i_out));
  dsp_filter q_filter (.clk(clk), .in(q_mixed[32:15]), .out(q_out));

  always @(posedge clk) begin
    noise <= n2 ^ (n2 << 5);
    phase <= phase + 20'd40503;
    i_mixed <= sample * cosine;
    q_mixed <= -(sample * sine);
    energy <= energy - (energy >>> 10) + i_out * i_out + q_out * q_out;
    checksum <= {checksum[30:0], checksum[31]} ^ {i_out[15:0], q_out[15:0]};
  end
endmodule

module dsp_cordic (
  input                clk,
  input         [19:0] phase,
  output signed [17:0] cosine,
  output signed [17:0] sine
);
  localparam STAGES = 14;
  // atan(2^-n), where 2^20 is a full turn.
  localparam [20*STAGES-1:0] ANGLES = {
    20'd20, 20'd41, 20'd81, 20'd163, 20'd326, 20'd652, 20'd1304,
    20'd2607, 20'd5213, 20'd10417, 20'd20753, 20'd40884, 20'd77376, 20'd131072
  };

  wire signed [17:0] x [0:STAGES], y [0:STAGES];
  wire signed [19:0] z [0:STAGES];
  wire turned = phase[19] ^ phase[18];
  assign x[0] = turned ? -18'sd39000 : 18'sd39000;
  assign y[0] = 0;
  assign z[0] = {phase[19] ^ turned, phase[18:0]};

  genvar n;
  generate
    for (n = 0; n < STAGES; n = n + 1) begin : stage
      wire signed [19:0] angle = ANGLES[20*n +: 20];
      reg signed [17:0] xr = 0, yr = 0;
      reg signed [19:0] zr = 0;
      always @(posedge clk)
        if (z[n] < 0) begin
          xr <= x[n] + (y[n] >>> n);
          yr <= y[n] - (x[n] >>> n);
          zr <= z[n] + angle;
        end else begin
          xr <= x[n] - (y[n] >>> n);
          yr <= y[n] + (x[n] >>> n);
          zr <= z[n] - angle;
        end
      assign x[n+1] = xr;
      assign y[n+1] = yr;
      assign z[n+1] = zr;
    end
  endgenerate

  assign cosine = x[STAGES];
  assign sine = y[STAGES];
endmodule

module dsp_filter (
  input                    clk,
  input  signed     [17:0] in,
  output reg signed [17:0] out = 0
);
  localparam TAPS = 16;
  localparam [16*TAPS-1:0] WEIGHTS = {
    -16'sd211, -16'sd705, -16'sd1322, -16'sd513, 16'sd3309, 16'sd10122, 16'sd17689, 16'sd22731,
    16'sd22711, 16'sd17601, 16'sd10079, 16'sd3251, -16'sd541, -16'sd1303, -16'sd691, -16'sd199
  };

  wire signed [39:0] sums [0:TAPS];
  assign sums[0] = 0;

  genvar n;
  generate
    for (n = 0; n < TAPS; n = n + 1) begin : tap
      wire signed [15:0] weight = WEIGHTS[16*n +: 16];
      reg signed [33:0] product = 0;
      reg signed [39:0] sum = 0;
      always @(posedge clk) begin
        product <= in * weight;
        sum <= sums[n] + product;
      end
      assign sums[n+1] = sum;
    end
  endgenerate

  wire signed [39:0] rounded = (sums[TAPS] + 40'sd8192) >>> 14;
  always @(posedge clk)
    if (rounded > 40'sd131071) out <= 18'sd131071;
    else if (rounded < -40'sd131072) out <= -18'sd131072;
    else out <= rounded[17:0];
endmodule
