// SHA-256 at one round a cycle. It hashes 32 zero bytes, and then each digest in turn.
module sha256 (
  input              clk,
  output reg [255:0] digest = 0,
  output reg  [31:0] hashes = 0
);
  localparam [255:0] INITIAL =
    256'h6a09e667_bb67ae85_3c6ef372_a54ff53a_510e527f_9b05688c_1f83d9ab_5be0cd19;
  localparam LOAD = 2'd0, ROUNDS = 2'd1, FINISH = 2'd2;

  reg [1:0] state = LOAD;
  reg [5:0] round = 0;
  reg [31:0] a = 0, b = 0, c = 0, d = 0, e = 0, f = 0, g = 0, h = 0;
  wire [31:0] w, k;

  sha256_schedule schedule (
    .clk(clk), .load(state == LOAD), .step(state == ROUNDS),
    .block({digest, 1'b1, 191'd0, 64'd256}), .w(w)
  );
  sha256_constants constants (.round(round), .value(k));

  wire [31:0] sum0 = {a[1:0], a[31:2]} ^ {a[12:0], a[31:13]} ^ {a[21:0], a[31:22]};
  wire [31:0] sum1 = {e[5:0], e[31:6]} ^ {e[10:0], e[31:11]} ^ {e[24:0], e[31:25]};
  wire [31:0] t1 = h + sum1 + ((e & f) ^ (~e & g)) + k + w;
  wire [31:0] t2 = sum0 + ((a & b) ^ (a & c) ^ (b & c));

  always @(posedge clk)
    case (state)
      LOAD: begin
        {a, b, c, d, e, f, g, h} <= INITIAL;
        state <= ROUNDS;
      end
      ROUNDS: begin
        h <= g; g <= f; f <= e; e <= d + t1;
        d <= c; c <= b; b <= a; a <= t1 + t2;
        round <= round + 6'd1;
        if (round == 6'd63) state <= FINISH;
      end
      default: begin
        digest <= {INITIAL[255:224] + a, INITIAL[223:192] + b, INITIAL[191:160] + c,
                   INITIAL[159:128] + d, INITIAL[127:96] + e, INITIAL[95:64] + f,
                   INITIAL[63:32] + g, INITIAL[31:0] + h};
        hashes <= hashes + 1;
        state <= LOAD;
      end
    endcase
endmodule

module sha256_schedule (
  input         clk,
  input         load,
  input         step,
  input [511:0] block,
  output [31:0] w
);
  (* mem2reg *) reg [31:0] window [0:15];
  integer i;
  initial for (i = 0; i < 16; i = i + 1) window[i] = 0;

  wire [31:0] x = window[1], y = window[14];
  wire [31:0] sigma0 = {x[6:0], x[31:7]} ^ {x[17:0], x[31:18]} ^ (x >> 3);
  wire [31:0] sigma1 = {y[16:0], y[31:17]} ^ {y[18:0], y[31:19]} ^ (y >> 10);
  assign w = window[0];

  always @(posedge clk)
    if (load) begin
      for (i = 0; i < 16; i = i + 1) window[i] <= block[511 - 32 * i -: 32];
    end else if (step) begin
      for (i = 0; i < 15; i = i + 1) window[i] <= window[i + 1];
      window[15] <= window[0] + sigma0 + window[9] + sigma1;
    end
endmodule

module sha256_constants (
  input   [5:0] round,
  output [31:0] value
);
  function [31:0] k(input [5:0] index);
    case (index)
      6'd0: k = 32'h428a2f98;  6'd1: k = 32'h71374491;  6'd2: k = 32'hb5c0fbcf;  6'd3: k = 32'he9b5dba5;
      6'd4: k = 32'h3956c25b;  6'd5: k = 32'h59f111f1;  6'd6: k = 32'h923f82a4;  6'd7: k = 32'hab1c5ed5;
      6'd8: k = 32'hd807aa98;  6'd9: k = 32'h12835b01;  6'd10: k = 32'h243185be; 6'd11: k = 32'h550c7dc3;
      6'd12: k = 32'h72be5d74; 6'd13: k = 32'h80deb1fe; 6'd14: k = 32'h9bdc06a7; 6'd15: k = 32'hc19bf174;
      6'd16: k = 32'he49b69c1; 6'd17: k = 32'hefbe4786; 6'd18: k = 32'h0fc19dc6; 6'd19: k = 32'h240ca1cc;
      6'd20: k = 32'h2de92c6f; 6'd21: k = 32'h4a7484aa; 6'd22: k = 32'h5cb0a9dc; 6'd23: k = 32'h76f988da;
      6'd24: k = 32'h983e5152; 6'd25: k = 32'ha831c66d; 6'd26: k = 32'hb00327c8; 6'd27: k = 32'hbf597fc7;
      6'd28: k = 32'hc6e00bf3; 6'd29: k = 32'hd5a79147; 6'd30: k = 32'h06ca6351; 6'd31: k = 32'h14292967;
      6'd32: k = 32'h27b70a85; 6'd33: k = 32'h2e1b2138; 6'd34: k = 32'h4d2c6dfc; 6'd35: k = 32'h53380d13;
      6'd36: k = 32'h650a7354; 6'd37: k = 32'h766a0abb; 6'd38: k = 32'h81c2c92e; 6'd39: k = 32'h92722c85;
      6'd40: k = 32'ha2bfe8a1; 6'd41: k = 32'ha81a664b; 6'd42: k = 32'hc24b8b70; 6'd43: k = 32'hc76c51a3;
      6'd44: k = 32'hd192e819; 6'd45: k = 32'hd6990624; 6'd46: k = 32'hf40e3585; 6'd47: k = 32'h106aa070;
      6'd48: k = 32'h19a4c116; 6'd49: k = 32'h1e376c08; 6'd50: k = 32'h2748774c; 6'd51: k = 32'h34b0bcb5;
      6'd52: k = 32'h391c0cb3; 6'd53: k = 32'h4ed8aa4a; 6'd54: k = 32'h5b9cca4f; 6'd55: k = 32'h682e6ff3;
      6'd56: k = 32'h748f82ee; 6'd57: k = 32'h78a5636f; 6'd58: k = 32'h84c87814; 6'd59: k = 32'h8cc70208;
      6'd60: k = 32'h90befffa; 6'd61: k = 32'ha4506ceb; 6'd62: k = 32'hbef9a3f7; 6'd63: k = 32'hc67178f2;
    endcase
  endfunction
  assign value = k(round);
endmodule
