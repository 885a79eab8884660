import { at, netPath, sourceNet, type NetId, type Netlist } from "@lateen/netlist";
import { Simulator } from "../simulator";
import { PROOF_CLOCK, withProofClock } from "./proof-clock";
import { poweredUp, replayWitness, resolveSettings, STEP_TIME } from "./replay";
import { witnessNet, witnessPath, type Setting, type Witness } from "./witness";

export interface BenchPlan {
  readonly title: string;
  /** The design under test: an export of a module, or a Verilog module. */
  readonly design:
    | { readonly module: string; readonly name: string; readonly isComponent: boolean }
    | { readonly verilog: string; readonly parameters: Readonly<Record<string, string>> };
  /** Whether the bench builds the design as a proof sees it. */
  readonly formal: boolean;
  /** Signals of the design under test, each with the net whose last value it should show. */
  readonly expectations: readonly (readonly [path: string, net: NetId])[];
  /** Whether the design under test has a signal. By default it has all of the witness's. */
  readonly has?: ((path: string) => boolean) | undefined;
}

const quote = (text: string): string => JSON.stringify(text);

function literal(bits: bigint): string {
  if (bits < 10n) return String(bits);
  return `0x${bits.toString(16)}${bits > Number.MAX_SAFE_INTEGER ? "n" : ""}`;
}

function signal(path: string): string {
  return /^\$\d+$/.test(path) ? `{ net: ${path.slice(1)} }` : quote(path);
}

function header({ design }: BenchPlan): { imports: string[]; subject: string } {
  if ("verilog" in design) {
    const parameters = Object.entries(design.parameters).map(
      ([name, text]) => `${quote(name)}: ${/^\d{1,15}$/.test(text) ? Number(text) : quote(text)}`,
    );
    const given = parameters.length > 0 ? `, { ${parameters.join(", ")} }` : "";
    const subject = `verilog(${quote(design.verilog)}${given})`;
    return { imports: ['import { test, verilog } from "lateen/sim";'], subject };
  }
  const binding = design.name === "default" ? "design" : `{ ${design.name} as design }`;
  return {
    imports: [
      'import { test } from "lateen/sim";',
      `import ${binding} from ${quote(design.module)};`,
    ],
    subject: design.isComponent ? "design()" : "design",
  };
}

/** The stored values that a bench has to overwrite, after its first inputs, to start as the witness does. */
function startingValues(netlist: Netlist, witness: Witness): Setting[] {
  const quiet = (design: Netlist): Simulator => {
    const cells = design.cells.filter(({ kind }) => kind !== "check" && kind !== "print");
    return new Simulator({ ...design, cells }, { clocks: false });
  };
  const [plain, wanted] = [quiet(netlist), quiet(poweredUp(netlist, witness))];
  const { clocks = [], inputs } = at(witness.steps, 0);
  for (const settings of [clocks, inputs]) {
    const changes = [...resolveSettings(netlist, settings)];
    for (const sim of [plain, wanted]) sim.setAll(changes.map(([net, bits]) => [{ net }, bits]));
  }
  const names = new Map<NetId, string>();
  for (const [net, { name }] of netlist.nets.entries()) {
    if (name !== undefined) names.set(sourceNet(netlist, net), netPath(netlist, net));
  }
  return netlist.cells.flatMap((cell): Setting[] => {
    if (cell.kind !== "register" && cell.kind !== "latch" && cell.kind !== "anyConstant") return [];
    const net = cell.out;
    const bits = wanted.getBits({ net });
    const alias = at(netlist.nets, net).name === undefined ? names.get(net) : undefined;
    return bits === plain.getBits({ net }) ? [] : [[alias ?? witnessPath(netlist, net), `${bits}`]];
  });
}

/** The text of a test bench that does what a witness does. */
export function witnessBench(design: Netlist, witness: Witness, plan: BenchPlan): string {
  const netlist = withProofClock(design);
  const { has = () => true } = plan;
  const set = (all: readonly Setting[]): string[] => {
    const settings = all.filter(([path]) => has(path));
    const pairs = settings.map(([path, bits]) => `${signal(path)}, ${literal(BigInt(bits))}`);
    if (pairs.length <= 1) return pairs.map((pair) => `t.set(${pair});`);
    const line = `t.setAll([${pairs.map((pair) => `[${pair}]`).join(", ")}]);`;
    return line.length <= 98 ? [line] : ["t.setAll([", ...pairs.map((p) => `  [${p}],`), "]);"];
  };
  const running = witness.running.filter(has);
  const driven = witness.steps
    .flatMap(({ clocks = [], pulses = [] }) => [...clocks.map(([path]) => path), ...pulses])
    .filter((path) => has(path) && witnessNet(netlist, path) !== undefined);
  const isPlain =
    running.filter((path) => path !== PROOF_CLOCK).join() === "clk" && driven.length === 0;
  const pass = (pulses: readonly string[]): string[] => {
    if (isPlain) return ["await t.tick();"];
    if (!pulses.some(has)) return ['await t.delay("10ns");'];
    const half = (bits: string): string[] => [
      'await t.delay("5ns");',
      ...set(pulses.map((path) => [path, bits])),
    ];
    return [...half("1"), ...half("0")];
  };

  const { history } = replayWitness(design, witness).simulator;
  const last = witness.steps.length - 1;
  const expectations = plan.expectations.map(([path, net]) => {
    const [bits = 0n] = history.valuesAt([net], BigInt(last) * STEP_TIME);
    return `t.expect(${signal(path)}, ${literal(bits)});`;
  });
  const rows = witness.rows.map(
    ([memory, row, bits]) => `t.poke(${quote(memory)}, ${row}, ${literal(BigInt(bits))});`,
  );
  const unit = witness.steps.some(({ clocks, pulses }) => clocks ?? pulses) ? "Step" : "Cycle";
  const body = witness.steps.flatMap(({ clocks = [], inputs, pulses = [] }, step) => [
    `// ${unit} ${step + 1}`,
    ...set(clocks),
    ...set(inputs),
    ...(step === 0 ? [...set(startingValues(netlist, witness)), ...rows] : []),
    ...(step === last ? expectations : []),
    ...pass(pulses),
  ]);

  const timings = [
    ...running.map((path) => `${quote(path)}: "10ns"`),
    ...[...new Set(driven)]
      .filter((path) => !/[.$]/.test(path))
      .map((path) => `${quote(path)}: false`),
  ];
  const clocks = running.length > 0 ? `clocks: { ${timings.join(", ")} }` : "clocks: false";
  const options = [...(plan.formal ? ["formal: true"] : []), ...(isPlain ? [] : [clocks])];
  const { imports, subject } = header(plan);
  const given = options.length > 0 ? ` { ${options.join(", ")} },` : "";
  return [
    ...imports,
    "",
    `test(${quote(plan.title)}, ${subject},${given} async (t) => {`,
    ...body.map((line) => `  ${line}`),
    "});",
    "",
  ].join("\n");
}
