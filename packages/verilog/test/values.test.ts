// Corners of the standard that synthesis tools get wrong. The values are those of Icarus or
// Verilator, and where the two differ, of IEEE 1800.
import { expect, test } from "vitest";
import { simulate } from "./support";

const CASES: Record<string, { source: string; outputs: Record<string, bigint>; image?: string }> = {
  "a macro selects from a word whose range does not end at 0": {
    source: `
      \`define FLAG(row) mem[row][5]
      module top(input clk, output direct, output viamacro);
        reg [11:4] mem [0:1];
        initial begin mem[0] = 8'b0000_0010; mem[1] = 8'b0000_0010; end
        reg i = 0;
        always @(posedge clk) begin i <= ~i; mem[i] <= mem[i]; end
        assign direct = mem[0][5];
        assign viamacro = \`FLAG(0);
      endmodule`,
    outputs: { direct: 0x1n, viamacro: 0x1n },
  },
  "a generate block hides an array only inside itself": {
    source: `
      module top(input clk, output reg [3:0] y, output z);
        reg [11:4] t [0:1];
        reg i = 0;
        initial begin t[0] = 8'h02; t[1] = 8'h02; end
        always @(posedge clk) t[i] <= t[i];
        assign z = t[i][5];
        if (1) begin : g
          wire [7:0] t = 8'h00;
        end
        always @* y = t[i][7:4];
      endmodule`,
    outputs: { y: 0x2n, z: 0x1n },
  },
  "a member of an array of structs": {
    source: `
      module dut(input clk, output [31:0] out);
        typedef struct packed { logic [3:0] hi, lo; } pair_t;
        pair_t [1:0] p;
        assign p = 16'h14eb;
        assign out = p[1].lo;
      endmodule`,
    outputs: { out: 0x4n },
  },
  "a label with an x never matches, also through a macro": {
    source: `
      \`define ANY 2'b1x
      module top(input clk, output reg plain, output reg viamacro);
        reg [1:0] s = 2; always @(posedge clk) s <= s;
        always @(posedge clk) begin
        case (s) 2'b1x: plain <= 1; default: plain <= 0; endcase
        case (s) \`ANY: viamacro <= 1; default: viamacro <= 0; endcase
        end
      endmodule`,
    outputs: { plain: 0x0n, viamacro: 0x0n },
  },
  "a size cast narrows its operand": {
    source: `
      module dut(input clk, output [31:0] out);
        logic [7:0] wide = 20;
        always @(posedge clk) wide <= 20;
        wire [3:0] step = 13;
        assign out = {4'hf, 4'(wide) + step};
      endmodule`,
    outputs: { out: 0xf1n },
  },
  "a defparam wins over the instance": {
    source: `
      module dut(input clk, output [31:0] out);
        leaf #(.P(3)) u (out);
        defparam u.P = 9;
      endmodule
      module leaf #(parameter P = 1) (output [31:0] y);
        assign y = P;
      endmodule`,
    outputs: { out: 0x9n },
  },
  "an enum with no base is a signed int": {
    source: `
      module dut(input clk, output [31:0] out);
        typedef enum {A, B, C} state_t;
        state_t s;
        always @(posedge clk) s <= C;
        assign out = s - 3 < 0;
      endmodule`,
    outputs: { out: 0x1n },
  },
  "an argument is sized by its formal": {
    source: `
      module dut(input clk, output [31:0] out);
        localparam [7:0] COLUMNS = 200, ROWS = 100;
        function integer half(input integer x);
          half = x / 2;
        endfunction
        assign out = half(COLUMNS * ROWS);
      endmodule`,
    outputs: { out: 0x2710n },
  },
  "casez keeps its wildcards in a constant function": {
    source: `
      module dut(input clk, output [31:0] out);
        function [1:0] highest(input [3:0] x);
          casez (x)
            4'b1???: highest = 3;
            4'b01??: highest = 2;
            default: highest = 0;
          endcase
        endfunction
        assign out = highest(4'b0110);
      endmodule`,
    outputs: { out: 0x2n },
  },
  "a function's variable has a first value": {
    source: `
      module dut(input clk, output [31:0] out);
        function automatic [7:0] add5(input [7:0] x);
          logic [7:0] sum = 5;
          sum = sum + x;
          add5 = sum;
        endfunction
        logic [7:0] n = 0;
        always @(posedge clk) n <= n + 1;
        assign out = add5(n);
      endmodule`,
    outputs: { out: 0x19n },
  },
  "an array of gates": {
    source: `
      module dut(input clk, output [31:0] out);
        wire [3:0] a = 4'b0100;
        not g[3:0] (out[3:0], a);
        assign out[31:4] = 0;
      endmodule`,
    outputs: { out: 0xbn },
  },
  "a cast sizes a fill before it is inverted": {
    source: `
      module dut(input clk, output [31:0] out);
        assign out = 8'(~'0);
      endmodule`,
    outputs: { out: 0xffn },
  },
  "an index past an inner dimension writes nothing": {
    source: `
      module dut(input clk, output [31:0] out);
        reg [7:0] m [0:1][0:2];
        reg [1:0] k = 3;
        initial m[1][0] = 4;
        always @(posedge clk) begin k <= 3; m[0][k] <= 8'hee; end
        assign out = m[1][0];
      endmodule`,
    outputs: { out: 0x4n },
  },
  "a parameter is signed with no range": {
    source: `
      module dut(input clk, output [31:0] out);
        parameter signed P = 4'b1100;
        assign out = P;
      endmodule`,
    outputs: { out: 0xfffffffcn },
  },
  "only the chosen arm of ?: has its side effect": {
    source: `
      module dut(input clk, output [31:0] out);
        reg [7:0] calls = 0, r = 0;
        reg odd = 0;
        function [7:0] bump(input [7:0] x);
          begin calls = calls + 1; bump = x; end
        endfunction
        always @(posedge clk) begin odd <= !odd; r <= odd ? bump(r) : 8'd0; end
        assign out = calls;
      endmodule`,
    outputs: { out: 0xan },
  },
  "a part of a signed member is unsigned": {
    source: `
      module dut(input clk, output [31:0] out);
        struct packed { logic signed [7:0] a; logic [7:0] b; } s;
        assign s = 16'heb14;
        assign out = s.a[7:4];
      endmodule`,
    outputs: { out: 0xen },
  },
  "an integer stays signed after an unsigned start": {
    source: `
      module dut(input clk, output [31:0] out);
        localparam [3:0] FIRST = 0;
        integer i;
        reg [7:0] low = 0;
        always @(posedge clk) for (i = FIRST; i < 8; i = i + 1) low[i] <= i - 4 < 0;
        assign out = low;
      endmodule`,
    outputs: { out: 0xfn },
  },
  "an integer stays signed after a step of 1'b1": {
    source: `
      module dut(input clk, output [31:0] out);
        integer i;
        reg signed [15:0] sum = 0;
        wire signed [7:0] x = -20;
        always @(posedge clk) begin
          sum = 0;
          for (i = 0; i < 4; i = i + 1'b1) sum = sum + x * i;
        end
        assign out = sum;
      endmodule`,
    outputs: { out: 0xffffff88n },
  },
  "a loop is left by assigning its variable": {
    source: `
      module dut(input clk, output [31:0] out);
        reg [7:0] request = 8'b0001_0100, first = 0;
        integer i;
        always @(posedge clk)
          for (i = 0; i < 8; i = i + 1)
            if (request[i]) begin first <= i; i = 8; end
        assign out = first;
      endmodule`,
    outputs: { out: 0x2n },
  },
  "a loop's variable keeps its width": {
    source: `
      module dut(input clk, output [31:0] out);
        reg [2:0] i;
        reg [31:0] r = 0;
        always @(posedge clk) for (i = 0; i < 4; i = i + 1) r[8*i +: 8] <= {5'b10100, i};
        assign out = r;
      endmodule`,
    outputs: { out: 0xa3a2a1a0n },
  },
  "notif0 drives while its control is 0": {
    source: `
      module dut(input clk, output [31:0] out);
        reg a = 0, off = 0;
        always @(posedge clk) {a, off} <= 0;
        wire y;
        notif0 (y, a, off);
        assign out = y;
      endmodule`,
    outputs: { out: 0x1n },
  },
  "tri1 pulls a bus up": {
    source: `
      module dut(input clk, output [31:0] out);
        reg pull = 0;
        always @(posedge clk) pull <= 0;
        tri1 sda;
        assign sda = pull ? 1'b0 : 1'bz;
        assign out = sda;
      endmodule`,
    outputs: { out: 0x1n },
  },
  "a wildcard import": {
    source: `
      package sizes;
        localparam WIDTH = 5;
      endpackage
      module dut(input clk, output [31:0] out);
        import sizes::*;
        assign out = WIDTH;
      endmodule`,
    outputs: { out: 0x5n },
  },
  "an element of a signed type is signed": {
    source: `
      module dut(input clk, output [31:0] out);
        typedef logic signed [7:0] sample_t;
        sample_t [1:0] pair;
        assign pair = 16'h00eb;
        assign out = pair[0];
      endmodule`,
    outputs: { out: 0xffffffebn },
  },
  "an override is an assignment to the parameter's type": {
    source: `
      module dut(input clk, output [31:0] out);
        localparam [7:0] W = 160, H = 120;
        leaf #(.DEPTH(W * H)) u (out);
      endmodule
      module leaf #(parameter integer DEPTH = 1) (output [31:0] y);
        assign y = DEPTH;
      endmodule`,
    outputs: { out: 0x4b00n },
  },
  "a part of a row takes a carry, also through a macro": {
    source: `
      \`define HI 11:4
      module top(input clk, output [15:0] plain, output [15:0] viamacro);
        reg [15:0] m1 [0:1]; reg [15:0] m2 [0:1];
        initial begin m1[0] = 0; m2[0] = 0; m1[1] = 0; m2[1] = 0; end
        reg [3:0] a = 15, b = 1; reg i = 0;
        always @(posedge clk) begin m1[i][11:4] <= a + b; m2[i][\`HI] <= a + b; end
        assign plain = m1[0]; assign viamacro = m2[0];
      endmodule`,
    outputs: { plain: 0x100n, viamacro: 0x100n },
  },
  "a connection is an assignment to the port": {
    source: `
      module dut(input clk, output [31:0] out);
        wire [7:0] a = 240, b = 20;
        pass u (.x(a + b), .y(out));
      endmodule
      module pass(input [8:0] x, output [31:0] y);
        assign y = x;
      endmodule`,
    outputs: { out: 0x104n },
  },
  "a line comment in an image opens no block comment": {
    source: `
      module dut(input clk, output [31:0] out);
        reg [7:0] m [0:3];
        initial $readmemh("image.hex", m);
        assign out = {m[0], m[1], m[2], m[3]};
      endmodule`,
    outputs: { out: 0x11223344n },
    image: "// built from src/*.c\n11 22 33 44\n",
  },
  "an image goes on after its last row": {
    source: `
      module dut(input clk, output [31:0] out);
        reg [7:0] m [0:3];
        initial $readmemh("image.hex", m);
        assign out = {m[0], m[1], m[2], m[3]};
      endmodule`,
    outputs: { out: 0x11223344n },
    image: "@2\n33 44\n@0\n11 22\n",
  },
  "a counter is compared with a real": {
    source: `
      module dut(input clk, output [31:0] out);
        parameter LIMIT = 1e1;
        reg [15:0] count = 0;
        always @(posedge clk) count <= count >= LIMIT ? 0 : count + 1;
        assign out = count;
      endmodule`,
    outputs: { out: 0x9n },
  },
  "a small real is passed whole": {
    source: `
      module dut(input clk, output [31:0] out);
        ticks #(.SECONDS(20e-9)) u (out);
      endmodule
      module ticks #(parameter real SECONDS = 1.0) (output [31:0] count);
        assign count = $rtoi(SECONDS * 100e6 + 0.5);
      endmodule`,
    outputs: { out: 0x2n },
  },
  "a real multiplies a signal": {
    source: `
      module dut(input clk, output [31:0] out);
        integer n = 0;
        always @(posedge clk) n <= n + 1;
        assign out = n * 0.75;
      endmodule`,
    outputs: { out: 0xfn },
  },
  "$rtoi of a negative value": {
    source: `
      module dut(input clk, output [31:0] out);
        reg signed [7:0] sine [0:7];
        integer i;
        initial for (i = 0; i < 8; i = i + 1) sine[i] = $rtoi(100.0 * $sin(6.2831853 * i / 8.0));
        assign out = sine[5];
      endmodule`,
    outputs: { out: 0xffffffban },
  },
  "a hexadecimal escape in a string": {
    source: `
      module dut(input clk, output [31:0] out);
        assign out = "\\x41";
      endmodule`,
    outputs: { out: 0x41n },
  },
  "a task's variable keeps its value between calls": {
    source: `
      module dut(input clk, output [31:0] out);
        reg [7:0] r = 0;
        task count(input clear, output [7:0] y);
          reg [7:0] kept;
          begin if (clear) kept = 0; kept = kept + 1; y = kept; end
        endtask
        always @(posedge clk) count(r == 0, r);
        assign out = r;
      endmodule`,
    outputs: { out: 0x14n },
  },
  "a floating driver leaves a wand alone": {
    source: `
      module dut(input clk, output [31:0] out);
        reg pull = 0;
        always @(posedge clk) pull <= 0;
        wand line;
        assign line = pull ? 1'b0 : 1'bz;
        assign line = 1'b1;
        assign out = line;
      endmodule`,
    outputs: { out: 0x1n },
  },
  "a port is an unpacked array": {
    source: `
      module pair_sum (input logic [7:0] item [2], output logic [7:0] total);
        assign total = item[0] + item[1];
      endmodule
      module top (output logic [7:0] y);
        logic [7:0] item [2];
        assign item[0] = 1;
        assign item[1] = 2;
        pair_sum u (.item(item), .total(y));
      endmodule`,
    outputs: { y: 0x3n },
  },
  "a long loop fills a memory": {
    source: `
      module t(input clk, output [7:0] y);
        reg [7:0] m [0:8191];
        reg [12:0] a = 5;
        integer i;
        initial for (i = 0; i < 8192; i = i + 1) m[i] = i;
        always @(posedge clk) a <= 5;
        assign y = m[a];
      endmodule`,
    outputs: { y: 0x5n },
  },
  "a narrow loop variable wraps": {
    source: `
      module dut(input clk, output [31:0] out);
        reg [2:0] i;
        reg [7:0] turns = 0;
        always @(posedge clk) begin
          turns = 0;
          for (i = 6; i != 2; i = i + 1) turns = turns + 1;
        end
        assign out = turns;
      endmodule`,
    outputs: { out: 0x4n },
  },
  "two blocks share a loop's variable": {
    source: `
      module t(input clk, output [7:0] y);
        integer i;
        reg [3:0] a = 0, b = 0;
        always @(posedge clk) for (i = 0; i < 4; i = i + 1) a[i] <= 1;
        always @(posedge clk) for (i = 0; i < 2; i = i + 1) b[i] <= 1;
        assign y = {a, b};
      endmodule`,
    outputs: { y: 0xf3n },
  },
  "an unpacked struct": {
    source: `
      typedef struct { logic [3:0] a; logic [3:0] b; } pair_t;
      module top (output logic [3:0] y);
        pair_t p;
        assign p.a = 1;
        assign p.b = 2;
        assign y = p.a + p.b;
      endmodule`,
    outputs: { y: 0x3n },
  },
};

test.for(Object.keys(CASES))("%s", (name) => {
  const { source, outputs, image = "" } = CASES[name]!;
  const sim = simulate({ "top.sv": source, "image.hex": image });
  if (sim.netlist.domains.length > 0) sim.step(20);
  const seen = Object.keys(outputs).map((output) => [output, sim.getBits(output)]);
  expect(Object.fromEntries(seen)).toEqual(outputs);
});
