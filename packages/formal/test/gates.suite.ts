import { readGateVerilog, readLiberty } from "@lateen/gates";
import { describe, expect, test } from "vitest";
import { describeEquivalence, proveGates } from "../src";
import { codes, script, workspaceOf } from "./support";

const cell = (name: string, inputs: string, output: string, more = "") =>
  `cell (${name}) { area: 1; ${more} ${[...inputs].map((pin) => `pin (${pin}) { direction: input; }`).join(" ")}
    pin (Y) { direction: output; ${output} } }`;
const library = readLiberty(
  `library (small) {
    ${cell("INV", "A", 'function: "!A";')}
    ${cell("XOR", "AB", 'function: "A^B";')}
    ${cell("OR", "AB", 'function: "A|B";')}
    ${cell("TRI", "AE", 'function: "A"; three_state: "!E";')}
    ${cell("DFF", "CD", 'function: "S";', 'ff (S, N) { clocked_on: "C"; next_state: "D"; }')}
    ${cell("DFFR", "CDR", 'function: "S";', 'ff (S, N) { clocked_on: "C"; next_state: "D"; clear: "R"; }')}
  }`,
  "small.lib",
);

async function compare(source, ports: string, body: string) {
  const files = typeof source === "string" ? { "top.v": source } : source;
  const { netlist } = await workspaceOf(files).design();
  const gates = readGateVerilog({ "g.v": `module top (${ports}); ${body} endmodule` }, library);
  return proveGates(netlist, gates, library);
}

describe("a source against a netlist of cells", () => {
  const TOGGLE = script(
    `m.domain("sync", { asyncReset: true }); const t = m.input(1), q = m.output(1, { init: 1 }); m.sync(q, q.xor(t));`,
    "{ t, q }",
  );
  const PORTS = "input clk, input rst, input t, output q";
  const inverted = (flipFlop: string, gate = "XOR") =>
    `${gate} g (.A(n), .B(t), .Y(d)); ${flipFlop} INV i (.A(n), .Y(q)); TAP tap (); FILL fill (.VDD(p));`;
  const RESET = "DFFR _1_ (.C(clk), .D(d), .R(rst), .Y(n));";

  test("passes with renamed and inverted flip-flops, taps and fillers", async () => {
    expect((await compare(TOGGLE, PORTS, inverted(RESET))).status).toBe("pass");
  });

  test.for([
    ["a wrong gate", inverted(RESET, "OR")],
    ["a lost reset", inverted("DFF _1_ (.C(clk), .D(d), .Y(n));")],
    ["the wrong edge", inverted(`INV c (.A(clk), .Y(low)); ${RESET.replace("clk", "low")}`)],
    ["an open clock", inverted(RESET.replace("clk", "nothing"))],
  ])("fails with %s", async ([, body]) => {
    expect((await compare(TOGGLE, PORTS, body)).status).toBe("fail");
  });

  test("a flip-flop powers up as the register that it is named after", async () => {
    const source = `module top (input clk, output y); reg [1:0] r = 2; always @(posedge clk) r <= {r[0], r[1]}; assign y = r[0]; endmodule`;
    const body =
      "DFF \\r_reg[0] (.C(clk), .D(\\r[1] ), .Y(y)); DFF _7_ (.C(clk), .D(y), .Y(\\r[1] ));";
    expect((await compare(source, "input clk, output y", body)).status).toBe("pass");
  });

  test("registers of one name are matched, but not taken on trust", async () => {
    const source = `module top (input clk, d, output y); reg [3:0] r = 0; always @(posedge clk) r <= {r, d}; assign y = r[3]; endmodule`;
    const chain = (names: number[], from = ["d", "a", "b", "c"]) =>
      names
        .map((name, bit) => `DFF \\r_reg[${name}] (.C(clk), .D(${from[bit]}), .Y(${"abcy"[bit]}));`)
        .join(" ");
    const outcome = async (body: string) => {
      const { status, engines } = await compare(source, "input clk, input d, output y", body);
      return `${status} by ${engines.at(-1)}`;
    };
    expect(await outcome(chain([0, 1, 2, 3]))).toBe("pass by matching");
    expect(await outcome(chain([1, 0, 2, 3]))).toBe("pass by pdr");
    expect(await outcome(chain([0, 1, 2, 3], ["d", "d", "b", "c"]))).toMatch(/^fail/);
  });

  const WIRE = "module top (input a, input b, output y); assign y = !a; endmodule";
  const COMBINATIONAL = "input a, input b, output y";

  test("an open wire may be high, and is named", async () => {
    const result = await compare(
      WIRE,
      COMBINATIONAL,
      "OR o (.A(a), .B(cut), .Y(n)); INV i (.A(n), .Y(y));",
    );
    expect([result.status, codes(result)]).toEqual(["fail", ["unknown-value"]]);
    expect(result.warnings[0].message).toContain("the wire cut");
  });

  test("a short is refused, whichever driver comes last", async () => {
    const drivers = ["INV i (.A(a), .Y(y));", "INV j (.A(b), .Y(y));"];
    for (const body of [drivers, drivers.toReversed()])
      await expect(compare(WIRE, COMBINATIONAL, body.join(" "))).rejects.toThrow(
        "more than one driver",
      );
  });

  test("three-state cells must drive an output at all times, and not against each other", async () => {
    const first = "INV i (.A(a), .Y(n)); INV j (.A(b), .Y(m)); TRI s (.A(n), .E(b), .Y(y));";
    const verdict = async (second: string) =>
      describeEquivalence(await compare(WIRE, COMBINATIONAL, first + second));
    expect(await verdict("TRI t (.A(n), .E(m), .Y(y));")).toContain("agree on");
    expect(await verdict("")).toMatch(/^y(\$enable)? is 1 in the first design and 0/);
    expect(await verdict("TRI t (.A(n), .E(m), .Y(y)); TRI u (.A(a), .E(b), .Y(y));")).toMatch(
      /^y is/,
    );
  });

  test("an inout is compared on what it drives and what it reads", async () => {
    const pad = `module top (input a, input b, inout p, output y); assign p = b ? a : 1'bz; assign y = !p; endmodule`;
    const status = async (pins: string) =>
      (
        await compare(
          pad,
          `${COMBINATIONAL}, inout p`,
          `TRI s (${pins}, .Y(p)); INV i (.A(p), .Y(y));`,
        )
      ).status;
    expect([await status(".A(a), .E(b)"), await status(".A(b), .E(a)")]).toEqual(["pass", "fail"]);
  });
});
