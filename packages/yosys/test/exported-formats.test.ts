import { component, elaborate, format, hex, signed, toRtlil, toYosysJson } from "@lateen/hdl-core";
import { findNet, type Netlist } from "@lateen/netlist";
import { runYosysOrThrow } from "@lateen/yosys";
import { expect, test } from "vitest";

const Watched = component("watched", (m) => {
  const count = m.output(4, { init: 1 });
  const level = m.signal(signed(5));
  const limit = m.anyConstant(4);
  const noise = m.anyValue(1);
  m.sync(count, count.add(1));
  m.comb(level, count.neg());
  m.print(format`{count} "${hex(count, 2)}" is ${level}`);
  m.assume(limit.gt(3));
  m.assert(count.ne(limit).or(noise), format`reached ${count}`);
  m.cover(count.eq(2));
  return { count };
});
const { netlist } = elaborate(Watched());
const WRITERS = { rtlil: toRtlil, json: toYosysJson };

async function run(format: keyof typeof WRITERS, design: Netlist, ...script: string[]) {
  const files = { design: WRITERS[format](design) };
  return await runYosysOrThrow({ files, script: [`read_${format} design`, ...script] });
}

test.for(["rtlil", "json"] as const)(
  "%s carries checks, free values and initial values into a proof",
  async (format) => {
    // Lowering turns the message of a check into a print, which `sat` does not take.
    const lower = ["chformal -cover -remove", "async2sync", "chformal -lower", "delete t:$print"];
    const proof = (depth: number) => `sat -seq ${depth} -set rst 0 -prove-asserts -set-assumes`;
    const { log } = await run(format, netlist, "check -assert", ...lower, proof(4), proof(5));
    // The count starts at 1, reaches 4 in the fourth step, and is checked at the edge after it.
    expect(log.match(/SUCCESS|FAIL/g)).toEqual(["SUCCESS", "FAIL"]);
  },
);

test("Yosys understands the format of a print", async () => {
  const { files } = await run("rtlil", netlist, "write_verilog -noattr out.v");
  expect(Buffer.from(files["out.v"]!).toString()).toContain(
    '$write("{count} \\"%02h\\" is %0d\\n", $unsigned(count), $signed(level))',
  );
});

test("names and attributes lead back to nets, cells and source lines", () => {
  const rtlil = toRtlil(netlist);
  const check = netlist.cells.findIndex((cell) => cell.kind === "check");
  expect(rtlil).toMatch(
    new RegExp(
      `attribute \\\\src ".*exported-formats.test.ts:\\d+.*"\n  cell \\$check \\$check\\$${check}\n`,
    ),
  );
  expect(rtlil).toContain(
    `attribute \\lateen_net ${findNet(netlist, "level")}\n  wire width 5 signed \\level`,
  );
});

test("a register with no power-up value gets no init", () => {
  const cells = netlist.cells.map((cell) =>
    cell.kind === "register" ? { ...cell, uninitialised: true as const } : cell,
  );
  expect(toRtlil(netlist)).toContain("attribute \\init 4'0001");
  expect(toRtlil({ ...netlist, cells })).not.toContain("\\init");
});
