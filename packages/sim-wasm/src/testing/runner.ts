import { elaborate, isDesign, watchingConditions, type Design } from "@lateen/hdl-core";
import {
  DesignError,
  designError,
  type Attributes,
  type Diagnostic,
  type Netlist,
  type SourceLocation,
} from "@lateen/netlist";
import { SimulationError } from "../errors";
import type { History } from "../history/history";
import { checkOptions, declaredAt, SIMULATOR_OPTIONS } from "../options";
import { Simulator } from "../simulator";
import type { CoverCount, RunOptions, SimulatorOptions } from "../types";
import { withProofClock } from "../witness/proof-clock";
import type { TestCase } from "./registry";

/** Less than a lone simulation gets, since the histories of many tests may be kept at once. */
const HISTORY_BYTES = 64 * 2 ** 20;
const MAX_OUTPUT_CHARACTERS = 2 ** 20;

/** What a test needs from whoever runs it. */
export interface TestHost extends RunOptions {
  /** Replaces a netlist's instances with the Verilog modules of those names, keeping its net ids. */
  readonly link?: ((netlist: Netlist) => Promise<Netlist>) | undefined;
  /** The netlist of a Verilog module as the top. */
  readonly loadVerilog?: ((module: string, parameters: Attributes) => Promise<Netlist>) | undefined;
  /** Gives a netlist to simulate in the design's place, such as its gates, keeping its net ids. */
  readonly substitute?: ((netlist: Netlist) => Promise<Netlist>) | undefined;
  /** The host for a test with the `formal` option, which reads Verilog with `FORMAL` defined. */
  readonly forProof?: (() => TestHost) | undefined;
  /** Hears what building a design, or running its bench, warns of. */
  readonly onWarnings?: ((warnings: readonly Diagnostic[]) => void) | undefined;
  readonly onPrint?: SimulatorOptions["onPrint"];
  /** Describes what a bench threw. A module loader can place it at the user's line. */
  readonly diagnose?: ((error: unknown, fallback?: SourceLocation) => Diagnostic[]) | undefined;
}

/** Plain data, but for `history`. Times are in femtoseconds. */
export interface TestResult {
  readonly name: string;
  readonly src: SourceLocation | undefined;
  readonly status: "passed" | "failed" | "skipped" | "cancelled";
  readonly diagnostics: readonly Diagnostic[];
  readonly failedAt?: bigint | undefined;
  /** How far the simulation got. */
  readonly time: bigint;
  readonly cycles: number;
  /** Of the main clock. */
  readonly period?: bigint | undefined;
  readonly phase?: bigint | undefined;
  /** The real time taken, compiling included. */
  readonly seconds: number;
  /** What the design printed; the end of it, if that was more than a million characters. */
  readonly output: string;
  readonly covers: readonly CoverCount[];
  /** Absent if the simulation never started. */
  readonly history?: History | undefined;
}

/** Builds a test's simulator. */
export async function prepareTest(
  { design, options, src }: TestCase,
  host: TestHost,
): Promise<Simulator<unknown>> {
  const onPrint = options.onPrint ?? host.onPrint;
  checkOptions(options, [...SIMULATOR_OPTIONS, "resetCycles", "formal", "rewrite"]);
  const { resetCycles: _, formal, rewrite, ...own } = options;
  const { link, loadVerilog } = (formal && host.forProof?.()) || host;
  const prepared = async (built: Netlist): Promise<Netlist> => {
    const rewritten = rewrite?.(built) ?? built;
    const netlist = (await host.substitute?.(rewritten)) ?? rewritten;
    return formal ? withProofClock(netlist) : netlist;
  };
  const settings = { historyBytes: HISTORY_BYTES, ...own, onPrint };
  const settingsWith = (netlist?: Netlist): SimulatorOptions => {
    const all = { ...settings, netlist };
    declaredAt.set(all, src);
    return all;
  };
  if (typeof design === "object" && design !== null && "verilogModule" in design) {
    if (!loadVerilog) {
      throw designError({
        code: "no-verilog",
        message: `this test runner cannot read the Verilog module "${design.verilogModule}"`,
        fix: "run the test with lateen test, or in the IDE",
        src,
      });
    }
    return new Simulator(
      await prepared(await loadVerilog(design.verilogModule, design.parameters)),
      settingsWith(),
    );
  }
  if (!isDesign(design)) {
    throw designError({
      code: "not-a-design",
      message: "the second argument of test is not a design",
      fix: "call the component, even if it has no parameters: Counter()",
      src,
    });
  }
  const elaboration = elaborate(design as Design, { formal });
  host.onWarnings?.(elaboration.warnings);
  const needsLinking = elaboration.netlist.cells.some(({ kind }) => kind === "instance");
  const linked = needsLinking ? await link?.(elaboration.netlist) : undefined;
  const netlist = await prepared(linked ?? elaboration.netlist);
  return new Simulator(elaboration, settingsWith(netlist));
}

export async function runBench(
  sim: Simulator<unknown>,
  { bench, options, src }: TestCase,
  host: TestHost,
): Promise<void> {
  if (options.resetCycles) sim.pulseReset(options.resetCycles);
  await watchingConditions(() => sim.run(bench, { ...host, src }), host.onWarnings);
}

/** Runs one test. Whatever goes wrong is in the result, so it never rejects. */
export async function runTest(test: TestCase, host: TestHost = {}): Promise<TestResult> {
  const started = performance.now();
  let output = "";
  let sim: Simulator<unknown> | undefined;
  const result = (
    status: TestResult["status"],
    diagnostics: Diagnostic[] = [],
    failedAt?: bigint,
  ): TestResult => ({
    name: test.name,
    src: test.src,
    status,
    diagnostics,
    failedAt,
    time: sim?.time ?? 0n,
    cycles: sim?.cycles ?? 0,
    period: sim?.clocks[0]?.period,
    phase: sim?.clocks[0]?.phase,
    seconds: (performance.now() - started) / 1000,
    output: output.slice(-MAX_OUTPUT_CHARACTERS),
    covers: sim?.covers ?? [],
    history: sim?.history,
  });
  if (test.skip) return result("skipped");
  const onPrint = (text: string, time: bigint): void => {
    output += text;
    if (output.length > 2 * MAX_OUTPUT_CHARACTERS) output = output.slice(-MAX_OUTPUT_CHARACTERS);
    host.onPrint?.(text, time);
  };
  try {
    host.signal?.throwIfAborted();
    sim = await prepareTest(test, { ...host, onPrint });
    await runBench(sim, test, host);
    return result("passed");
  } catch (error) {
    if (host.signal?.aborted) return result("cancelled");
    const diagnostics = (host.diagnose ?? describeError)(error, test.src);
    return result("failed", diagnostics, error instanceof SimulationError ? error.time : sim?.time);
  }
}

function describeError(error: unknown, src?: SourceLocation): Diagnostic[] {
  if (error instanceof DesignError)
    return error.diagnostics.map((problem) => ({ ...problem, src: problem.src ?? src }));
  const message = error instanceof Error && error.name === "Error" ? error.message : String(error);
  return [{ severity: "error", code: "exception", message, src }];
}
