import { expect, test } from "vitest";
import { randomBench } from "../../../testing/verilog/random-bench";
import { icarus, simulate } from "./harness";

const BENCHES: Record<string, string> = {
  "the regions": `module t; reg a = 0, b = 1; wire c = a ^ b;
    initial begin
      #1 a <= b; b <= a; $display("active %b%b", a, b); $strobe("postponed %b%b%b", a, b, c);
      #0 $display("inactive %b%b", a, b);
      #1 a <= #3 0; b = #1 a; $display("%0t %b%b", $time, a, b); #5 $display("%b%b", a, b);
    end endmodule`,
  "a glitch among nonblocking assignments": `module t; reg clk = 0, p = 0; integer n = 0;
    always @(posedge clk) begin p <= 0; p <= 1; end
    always @(posedge p) n = n + 1;
    initial begin repeat (6) #1 clk = !clk; #1 $display(n); end endmodule`,
  "edges through x and z": `module t; reg s; reg [7:0] up = 0, down = 0;
    always @(posedge s) up = up + 1;
    always @(negedge s) down = down + 1;
    initial begin #1 s = 0; #1 s = 1'bz; #1 s = 1'bx; #1 s = 1; #1 s = 1'bz; #1 s = 0; #1 $display(up, down); end endmodule`,
  "inertial delays": `module t; reg a = 0, e = 1; wire #3 slow = a; wire y, z; not #(2, 4) (y, a); bufif1 #(1, 2, 5) (z, a, e);
    initial $monitor("%0t %b%b%b", $time, slow, y, z);
    initial begin #10 a = 1; #1 a = 0; #10 a = 1; #10 e = 0; #10 e = 1'bx; end endmodule`,
  "strengths, pulls and switches": `module t; reg a, e, g; wire w, m, far; wand n; tri1 up; supply0 ground;
    assign (weak0, weak1) w = 1; bufif1 (w, a, e); assign n = a; assign n = e; rnmos (m, ground, g); pullup (weak1) (m); tranif1 (w, far, g);
    reg [3:0] i;
    initial for (i = 0; i < 8; i = i + 1) begin {a, e, g} = i; #1 $display("%v %v %b %v %v", w, m, n, up, far); end endmodule`,
  "a bus with parts joined at ports": `module pad(inout p, input o, e); assign p = e ? o : 1'bz; endmodule
    module t; wire [1:0] bus; reg [1:0] e = 0; pad a(bus[0], 1'b1, e[0]), b(bus[1], 1'b0, e[1]), c(bus[1], 1'b1, e[0]);
    initial repeat (4) begin #1 $display("%b", bus); e = e + 1; end endmodule`,
  "a sequential primitive": `primitive flop(q, c, d); output q; reg q; input c, d; table (01) 0 : ? : 0; (01) 1 : ? : 1; (?0) ? : ? : -; ? * : ? : -; endtable endprimitive
    module t; reg c = 0, d = 1; wire q; flop f(q, c, d);
    initial $monitor("%0t %b", $time, q);
    initial begin #1 c = 1; #1 d = 0; #1 c = 0; #1 c = 1; #1 c = 0; #1 c = 1'bx; end endmodule`,
  "force and release": `module t; reg [3:0] r = 1, s = 9; wire [3:0] w = r + 1;
    initial $monitor("%0t %h %h", $time, r, w);
    initial begin #1 force w = s; #1 s = 3; #1 release w; #1 force r = 7; r = 2; release r; #1 r = 4;
      #1 force w[1] = 1; #1 assign r = s; #1 s = 8; #1 deassign r; s = 1; end endmodule`,
  "fork, disable and events": `module t; event go; integer n = 0;
    task automatic count(input integer step); begin #step n = n + step; $display("%0t %0d", $time, n); end endtask
    initial begin
      fork : race count(2); count(5); begin @go disable race; end begin #3 -> go; end join
      $display("%0t out", $time); wait (n == 9) $display("%0t %m", $time);
    end
    initial #20 n = 9; endmodule`,
  "timescales and formats": `\`timescale 10ns / 100ps
    module t; real r = 2.5; reg signed [11:0] s = -5; reg [47:0] text = "abc";
    initial begin #1.234 $display("%t %0d %f", $realtime, $time, $realtime); $timeformat(-6, 3, " us", 12); $display("%t", $realtime);
      $display("%d %0d %h %o %b %s %c %e %g %5.2f", s, s, s, s, s, text, 65, r, r, r); $display(r, s, , 8'b01xz0000); $displayh(s); end endmodule`,
  "the standard's random sequences": `module t; integer seed = 7;
    initial repeat (5) begin $display($random); $display($random(seed)); $display($dist_uniform(seed, -3, 90)); $display($dist_normal(seed, 50, 9));
      $display($dist_poisson(seed, 4)); $display($dist_erlang(seed, 2, 30)); $display($urandom); $display($urandom_range(9, 3)); end endmodule`,
  "files and plusargs": `module t; reg [7:0] m [0:3]; integer f, n, a; reg [63:0] word; real r;
    initial begin $readmemh("rom.hex", m); $display("%h %h %h", m[0], m[2], m[3]);
      f = $fopen("out.txt", "w"); $fdisplay(f, "12 ab 1.5"); $fclose(f);
      f = $fopen("out.txt", "r"); n = $fscanf(f, "%d %s %f", a, word, r); $display("%0d %0d %0s %f %0d", n, a, word, r, $ftell(f));
      if ($value$plusargs("seed=%h", a)) $display(a); $display($test$plusargs("see"), $test$plusargs("none"));
      $sformat(word, "%0d!", 42); $display("%0s", word); end endmodule`,
  "an instance whose name a task's variable has too": `module m; task run; $display("%m"); endtask endmodule
    module t; m m1(); task go; integer m1; for (m1 = 0; m1 < 2; m1 = m1 + 1) m1.run; endtask initial go; endmodule`,
  "delayed nonblocking assignments in their order": `module t; reg [15:0] m [0:2999]; reg [3:0] r; integer i, d = 2;
    initial begin r <= #2 1; r <= #d 2; r[0] <= #2 1; for (i = 0; i < 3000; i = i + 1) m[i] <= #1 i; #3 $display(r, m[0], m[1500], m[2999]); end endmodule`,
  "delayed assignments that repeat a value": `module t; reg clk = 0; reg [1:0] q = 1; reg [7:0] pattern = 8'b01100101; integer i = 0;
    always @(posedge clk) begin q <= #5 0; if (pattern[i]) q[0] <= #5 1; i = i + 1; end
    initial $monitor("%0t %b", $time, q); initial repeat (16) #1 clk = !clk; endmodule`,
  "a case that is a ROM": `module t; reg [3:0] k; reg [39:0] y;
    always @* case (k) 0: y = 5; 1, 9: y = 40'hff00000001; 2: y = 'bx; 3: y = 7; 3: y = 8; 4: y = 1; 5: y = 2; 6: begin y = 3; end default: y = k; endcase
    initial begin for (k = 0; k < 12; k = k + 1) #1 $display("%h", y); k = 4'b000z; #1 $display("%h", y); end endmodule`,
  "a function that keeps its value": `module t; integer i;
    function [3:0] last(input [1:0] k); reg [3:0] kept; begin case (k) 0: kept = 3; 1: kept = 5; endcase last = kept; end endfunction
    function automatic integer factorial(input integer n); factorial = n < 2 ? 1 : n * factorial(n - 1); endfunction
    initial for (i = 0; i < 4; i = i + 1) $display(last(i), factorial(i + 3)); endmodule`,
};

const surroundings = {
  file: "bench.v",
  files: { "rom.hex": "0a // first\n@2 1x\nff\n" },
  plusargs: ["seed=1f"],
};

test.for(Object.keys(BENCHES))("prints what Icarus prints: %s", async (name, context) => {
  const expected = icarus(context, BENCHES[name], surroundings);
  expect(expected).not.toBe("");
  expect((await simulate(BENCHES[name], surroundings)).output).toBe(expected);
});

test.for([1, 2, 3, 4, 5, 6])("random bench %i in four states", async (seed, context) => {
  const text = randomBench(seed);
  expect((await simulate(text, { file: "bench.v" })).output).toBe(
    icarus(context, text, { flags: ["-gstrict-expr-width"] }),
  );
});
