// The library's own properties: proved as it stands, and broken by a bug planted in its source.
import { readFileSync, readdirSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { Workspace, projectFiles } from "@lateen/session";
import { replayWitness } from "@lateen/sim-wasm";
import * as core from "@lateen/hdl-core";
import * as lib from "@lateen/hdl-lib";
import * as netlists from "@lateen/netlist";
import { expect, test } from "vitest";
import { listProperties, prove } from "../src";

const ROOT = fileURLToPath(new URL("../../hdl-lib/src/", import.meta.url));
const SOURCES = Object.fromEntries(
  readdirSync(ROOT, { recursive: true, encoding: "utf8" })
    .filter((path) => path.endsWith(".ts"))
    .map((path) => [path, readFileSync(ROOT + path, "utf8")]),
);
const work = lib.stage({ input: 3, output: 4, process: (x) => x.add(1) });

type Bug = [file: string, right: string, wrong: string, broken: string];
const FIFO = "streams/fifo.ts";
const CONTROLS = "pipelines/controls.ts";
const CASES: [component: string, args: unknown[], bug: Bug][] = [
  [
    "Fifo",
    [8, 16],
    [FIFO, "level.ne(depth)", "level.ne(depth + 1)", "never holds more than it can"],
  ],
  [
    "Fifo",
    [2, 3, { clockedRead: true }],
    [FIFO, "{ enable: pop }", "{}", "keeps offering an item until it is taken"],
  ],
  [
    "Fifo",
    [2, 3, { fallThrough: true, pipe: true }],
    [FIFO, "m.comb(output.data, input.data);", "", "invents no item"],
  ],
  [
    "AsyncFifo",
    [2, 4],
    [
      "streams/async-fifo.ts",
      "writeLevel.ne(depth)",
      "writeLevel.le(depth)",
      "never holds more than it can",
    ],
  ],
  [
    "SimpleHandshake",
    [work],
    [
      CONTROLS,
      "m.comb(from.ready, to.ready)",
      "m.comb(from.ready, 1)",
      "keeps offering an item until it is taken",
    ],
  ],
  [
    "Unbuffered",
    [work],
    [
      CONTROLS,
      "to.valid.implies(to.ready)",
      "to.ready.implies(to.valid)",
      "never holds more than it can",
    ],
  ],
  [
    "BufferedHandshake",
    [work],
    [
      CONTROLS,
      "m.if(from.ready, () => m.sync(spare",
      "m.if(from.valid, () => m.sync(spare",
      "items leave unchanged and in order",
    ],
  ],
  [
    "BypassBuffer",
    [work],
    [CONTROLS, "caught.or(from.valid)", "from.valid", "offers what it holds"],
  ],
  [
    "FifoControl",
    [work],
    [FIFO, "position.eq(depth - 1)", "position.eq(0)", "items leave unchanged and in order"],
  ],
  [
    "PipelineController",
    [3],
    [
      "pipelines/controller.ts",
      "running.and(occupied.bit(-1)))",
      "occupied.bit(-1))",
      "data moves with each transfer",
    ],
  ],
  [
    "Cancellable",
    [work, { maskWidth: 2, switchable: true }],
    [
      "pipelines/cancellable.ts",
      "m.sync(held.mask, remaining);",
      "",
      "an item lives on until it is taken or stopped",
    ],
  ],
  [
    "RoundRobinArbiter",
    [5],
    [
      "basics/arbiter.ts",
      "mux(preferred, preferred, requests)",
      "requests",
      "nobody waits more than count - 1 turns",
    ],
  ],
];

test.each(CASES)(
  "%s is proved, and its planted bug found (%#)",
  async (component, args, [file, right, wrong, broken]) => {
    const { netlist, warnings } = core.elaborate({ ...lib }[component](...args), { formal: true });
    const proof = await prove(netlist, { withCovers: true });
    expect([proof.status, warnings, proof.warnings]).toEqual(["pass", [], []]);
    expect(proof.properties.filter(({ state }) => state === "proved").length).toBeGreaterThan(3);

    expect(SOURCES[file]).toContain(right);
    const files = projectFiles({ ...SOURCES, [file]: SOURCES[file].replace(right, wrong) });
    const home = Object.keys(SOURCES).find((path) =>
      new RegExp(`export (function|const) ${component}\\b`).test(SOURCES[path]),
    );
    const planted = await new Workspace({
      files,
      modules: { "@lateen/hdl-core": { exports: core }, "@lateen/netlist": { exports: netlists } },
    }).import(home);
    const whole = core.elaborate(planted[component](...args), { formal: true }).netlist;
    const cells = whole.cells.filter(
      (cell) => cell.kind !== "check" || cell.flavor === "assume" || cell.message[0] === broken,
    );
    const buggy = { ...whole, cells };
    const { properties } = await prove(buggy, { mode: "bmc" });
    const failure = properties.find(({ state }) => state === "failed");
    expect(replayWitness(buggy, failure.witness).diagnostics[0].message).toContain(broken);
  },
);

test("a design that uses the library gets none of its properties, even in a proof", () => {
  const User = core.component("user", (m) => {
    m.add(lib.FifoControl(work));
    m.add(lib.AsyncFifo(2, 4), { domains: { write: "sync", read: "sync" } });
    m.add(lib.RoundRobinArbiter(3));
    return {};
  });
  const [plain, formal] = [false, true].map((on) => core.elaborate(User(), { formal: on }).netlist);
  expect(listProperties(formal)).toEqual([]);
  expect(core.toVerilog(formal)).toBe(core.toVerilog(plain));
  expect(listProperties(core.elaborate(lib.Fifo(8, 4)).netlist)).toEqual([]);
});
