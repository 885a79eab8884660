import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { NetlistBuilder, validateNetlist } from "@lateen/netlist";
import { expect, test } from "vitest";
import { Random } from "../../../testing/random";
import { requireTool, runTool, scratchFolder } from "../../../testing/tools";
import { select } from "../src";

/** One random design, written down twice: as a netlist, and as RTLIL for Yosys. */
function twinDesign(random: Random) {
  const b = new NetlistBuilder();
  const top = b.scope({ name: "top", module: "top" });
  const lines = ["module \\top"];
  const wires: { id: number; name: string; width: number }[] = [];
  let ports = 0;
  const declare = (name: string, width: number, direction?: "input" | "output") => {
    const attributes = random.chance(0.3)
      ? { level: random.int(1, 3) }
      : random.chance(0.2)
        ? { tag: "slow" }
        : undefined;
    for (const [key, value] of Object.entries(attributes ?? {}))
      lines.push(`attribute \\${key} ${JSON.stringify(value)}`);
    lines.push(`wire width ${width} ${direction ? `${direction} ${++ports} ` : ""}\\${name}`);
    const net = { scope: top, name, width, signed: false, attributes };
    return { id: direction ? b.port(direction, net) : b.net(net), name, width };
  };
  /** `width` bits gathered from slices of wires and constants. */
  const operand = (width: number): { net: number; text: string } => {
    const word = { scope: top, width, signed: false };
    const wire = random.pick(wires);
    if (random.chance(0.08))
      return { net: b.constant(word, 0n), text: `${width}'${"0".repeat(width)}` };
    if (wire.width === width) return { net: wire.id, text: `\\${wire.name}` };
    if (wire.width > width) {
      const offset = random.int(0, wire.width - width);
      return {
        net: b.drive(word, { kind: "slice", a: wire.id, offset }),
        text: `\\${wire.name} [${offset + width - 1}:${offset}]`,
      };
    }
    const rest = operand(width - wire.width);
    return {
      net: b.drive(word, { kind: "concat", parts: [wire.id, rest.net] }),
      text: `{ ${rest.text} \\${wire.name} }`,
    };
  };
  const cell = (type: string, name: string, parameters: object, connections: object) =>
    lines.push(
      `cell ${type} \\${name}`,
      ...Object.entries(parameters).map(([key, value]) => `parameter \\${key} ${value}`),
      ...Object.entries(connections).map(([key, value]) => `connect \\${key} ${value}`),
      "end",
    );

  const clk = declare("clk", 1, "input");
  for (let i = 0; i < 4; i++) wires.push(declare(`in${i}`, random.pick([1, 4, 8]), "input"));
  const registers = [0, 1, 2, 3].map((i) => declare(`state_${i}`, random.pick([1, 4, 8])));
  wires.push(...registers);
  for (let i = 0; i < 22; i++) {
    const out =
      i >= 19 ? declare(`out${i}`, 4, "output") : declare(`n${i}`, random.pick([1, 4, 8]));
    const { width } = out;
    const [x, y] = [operand(width), operand(width)];
    const common = { scope: top, name: `u${i}`, out: out.id };
    const kind = random.pick(["add", "and", "xor", "mux", "buf"] as const);
    if (kind === "buf") {
      b.cell({ ...common, kind, a: x.net });
      lines.push(`connect \\${out.name} ${x.text}`);
    } else if (kind === "mux") {
      const s = operand(1);
      b.cell({ ...common, kind, whenFalse: x.net, whenTrue: y.net, select: s.net });
      cell(
        "$mux",
        common.name,
        { WIDTH: width },
        { A: x.text, B: y.text, S: s.text, Y: `\\${out.name}` },
      );
    } else {
      b.cell({ ...common, kind, a: x.net, b: y.net });
      const parameters = {
        A_SIGNED: 0,
        B_SIGNED: 0,
        A_WIDTH: width,
        B_WIDTH: width,
        Y_WIDTH: width,
      };
      cell(`$${kind}`, common.name, parameters, { A: x.text, B: y.text, Y: `\\${out.name}` });
    }
    wires.push(out);
  }
  registers.forEach((q, i) => {
    const d = operand(q.width);
    b.cell({
      kind: "register",
      scope: top,
      name: `ff${i}`,
      out: q.id,
      data: d.net,
      clock: clk.id,
      edge: "rising",
      init: 0n,
    });
    cell(
      "$dff",
      `ff${i}`,
      { WIDTH: q.width, CLK_POLARITY: 1 },
      { CLK: "\\clk", D: d.text, Q: `\\${q.name}` },
    );
  });

  const child = b.scope({ name: "inner", module: "leaf", parent: top });
  const a = b.port("input", { scope: child, name: "a", width: 4, signed: false });
  const y = b.port("output", { scope: child, name: "y", width: 4, signed: false });
  b.cell({ kind: "not", scope: child, name: "flip", a, out: y });
  const fed = operand(4);
  b.cell({ kind: "buf", scope: top, a: fed.net, out: a });
  const result = declare("out_leaf", 4, "output");
  b.cell({ kind: "buf", scope: top, a: y, out: result.id });
  cell("\\leaf", "inner", {}, { a: fed.text, y: "\\out_leaf" });
  lines.push("end", "module \\leaf", "wire width 4 input 1 \\a", "wire width 4 output 2 \\y");
  cell("$not", "flip", { A_SIGNED: 0, A_WIDTH: 4, Y_WIDTH: 4 }, { A: "\\a", Y: "\\y" });
  return { netlist: b.finish(), rtlil: [...lines, "end", ""].join("\n") };
}

const PATTERNS =
  `* n1* n? n[2-5] n1[!0-4] w:* w:state_* w:n3 c:* c:u1* c:ff? c:inner t:$add t:$dff t:$mux t:$a* t:leaf i:* i:in[01]
  o:* o:out2* x:* x:*1 s:1 s:4:8 a:level a:level=2 a:level>1 a:level<=2 a:tag=slow a:tag=s* r:WIDTH=4 r:Y_WIDTH>1 n:*_* out19 absent`.split(
    /\s+/,
  );
const RULES = [
  "",
  "",
  "",
  ":-$dff",
  ":-$dff[CLK]",
  ":-[CLK]",
  ":+$mux[S,Y]",
  ":+$add,$and,$xor",
  ":-[A,B]:+$mux",
  ":+[Q,Y]:-$dff",
  ":n5",
  ":u3:state_1",
];

function randomExpression(
  random: Random,
  prefix: () => string,
  names: string[],
  depth = 3,
): string {
  const operand = () => randomExpression(random, prefix, names, depth - 1);
  if (depth === 0 || random.chance(0.15)) {
    return names.length > 0 && random.chance(0.15)
      ? `@${random.pick(names)}`
      : prefix() + random.pick(PATTERNS);
  }
  const choice = random.int(0, 9);
  if (choice < 5) {
    const operator = random.pick(["%x", "%ci", "%co", "%ci", "%co", "%xe", "%cie", "%coe"]);
    return `${operand()} ${operator}${random.pick(["", "2", "3", "5", "*"])}${random.pick(RULES)}`;
  }
  if (choice < 6) return `${operand()} ${random.pick(["%n", "%c %x %D"])}`;
  return `${operand()} ${operand()} ${random.pick(["%u", "%i", "%d", "%D"])}`;
}

test.for([1, 2, 3, 4, 5, 6])(
  "random expressions select what Yosys's select -list does (seed %i)",
  (seed, context) => {
    const yosys = requireTool(context, "yosys");
    const random = new Random(seed);
    const { netlist, rtlil } = twinDesign(random);
    expect(validateNetlist(netlist)).toEqual([]);
    // Half the seeds work inside one module, as after `cd top`; the others name their modules.
    const inModule = seed % 2 === 1;
    const prefix = () => (inModule ? "" : random.pick(["top/", "top/", "*/", "l*/"]));
    const saved = {
      first: randomExpression(random, prefix, []),
      second: randomExpression(random, prefix, ["first"]),
    };
    const expressions = Array.from({ length: 150 }, () => {
      const parts = random.several(1, 2, () =>
        randomExpression(random, prefix, Object.keys(saved)),
      );
      return parts.join(" ") + (parts.length > 1 && random.chance(0.5) ? " %% %ci" : "");
    }).sort((a, b) => a.length - b.length);
    const folder = scratchFolder();
    writeFileSync(join(folder, "design.il"), rtlil);
    const script = [
      "read_rtlil design.il",
      inModule ? "cd top" : "",
      ...Object.entries(saved).map(([name, expression]) => `select -set ${name} ${expression}`),
      ...expressions.map((expression, i) => `tee -q -o ${i}.txt select -list ${expression}`),
    ];
    writeFileSync(join(folder, "run.ys"), script.join("\n"));
    runTool(yosys, ["-q", "-s", "run.ys"], folder);

    let nonEmpty = 0;
    expressions.forEach((expression, i) => {
      const listed = readFileSync(join(folder, `${i}.txt`), "utf8")
        .split("\n")
        .filter((line) => /^\w+\/\w+$/.test(line));
      expect(
        select(netlist, expression, { saved }).list(),
        `${expression} with ${JSON.stringify(saved)}`,
      ).toEqual(listed.sort());
      if (listed.length > 0) nonEmpty++;
    });
    expect(nonEmpty).toBeGreaterThan(75);
  },
);

test.for([
  ["o:* %u", "column 5, %u: it needs two selections before it"],
  ["%ci", "column 1, %ci: it needs a selection before it"],
  ["o:* %q", "column 5, %q: no such operator"],
  ["o:* %ci2x", "column 5, %ci2x: write it as %ci, %ci3"],
  ["o:* %ci:+$dff[D", "write the rule +$dff[D as"],
  ["z:a", "column 1, z:a: z: is not a prefix"],
  ["s:wide", "write a width as s:8"],
  ["a @toString", "column 3, @toString: no selection is saved as toString"],
  ["@loop", "loop is defined by itself"],
])("%s is refused with its place and cause", ([expression, message]) => {
  const { netlist } = twinDesign(new Random(1));
  expect(() => select(netlist, expression, { saved: { loop: "o:* @loop %u" } })).toThrow(message);
});

test("a count after a dot bounds what an expansion adds", () => {
  const { netlist } = twinDesign(new Random(1));
  expect(select(netlist, "o:* %ci*.5").list()).toHaveLength(
    select(netlist, "o:*").list().length + 5,
  );
});
