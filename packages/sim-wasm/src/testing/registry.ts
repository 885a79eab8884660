import { callerLocation, type Design } from "@lateen/hdl-core";
import type { Attributes, Netlist, SourceLocation } from "@lateen/netlist";
import type { BenchFunction } from "../bench/bench";
import { misuse, placed } from "../errors";
import type { PortPaths } from "../simulator";
import type { SimulatorOptions } from "../types";

declare const PORT_NAMES: unique symbol;

/** A Verilog module as the design under test; see `verilog`. */
export interface VerilogTop<Ports = PortPaths> {
  readonly verilogModule: string;
  readonly parameters: Attributes;
  readonly [PORT_NAMES]?: Ports;
}

/**
 * Names a module of the project's Verilog files as the design under test. Its ports are reached by
 * name; list them as the type argument to have them checked and completed.
 *
 * @example
 * test("counts", verilog<"en" | "count">("counter", { WIDTH: 8 }), async (t, dut) => { ... });
 */
export function verilog<Port extends string = string>(
  module: string,
  parameters: Attributes = {},
): VerilogTop<PortPaths<Port>> {
  return { verilogModule: module, parameters };
}

export interface TestOptions extends Omit<SimulatorOptions, "netlist"> {
  /** Pulses the resets for this many cycles before the bench starts. */
  readonly resetCycles?: number | undefined;
  /** Builds the design as a proof sees it: with what `m.formal` and `` `ifdef FORMAL `` hold. */
  readonly formal?: boolean | undefined;
  /** Gives a netlist to test in the design's place, such as the result of a pass. */
  readonly rewrite?: ((netlist: Netlist) => Netlist) | undefined;
}

/** A test that has been declared but not yet run. */
export interface TestCase {
  readonly name: string;
  readonly src: SourceLocation | undefined;
  readonly design: Design | VerilogTop<unknown>;
  readonly options: TestOptions;
  readonly bench: BenchFunction;
  readonly skip: boolean;
}

type TestArguments<Ports> =
  | [
      name: string,
      design: Design<Ports> | VerilogTop<Ports>,
      bench: BenchFunction<Ports>,
      options?: TestOptions,
    ]
  | [
      name: string,
      design: Design<Ports> | VerilogTop<Ports>,
      options: TestOptions,
      bench: BenchFunction<Ports>,
    ];

/** The options may stand before the bench or after it. */
export interface TestFunction {
  <Ports>(
    name: string,
    design: Design<Ports> | VerilogTop<Ports>,
    bench: BenchFunction<Ports>,
    options?: TestOptions,
  ): void;
  <Ports>(
    name: string,
    design: Design<Ports> | VerilogTop<Ports>,
    options: TestOptions,
    bench: BenchFunction<Ports>,
  ): void;
}

/** The lists of the `collectTests` calls in progress, the latest last. */
const collectors: TestCase[][] = [];

/**
 * Gathers the tests that are declared while `load` runs. If it returns a promise, `tests` is
 * complete once that has settled.
 */
export function collectTests<T>(load: () => T): { value: T; tests: TestCase[] } {
  const tests: TestCase[] = [];
  const stop = (): void => void collectors.splice(collectors.indexOf(tests), 1);
  collectors.push(tests);
  let value: T | undefined;
  try {
    value = load();
    return { value, tests };
  } finally {
    if (value instanceof Promise) value.then(stop, stop);
    else stop();
  }
}

/** Makes `test` and `test.skip`. `adopt` takes the tests that nobody is collecting. */
export function makeTest(
  adopt: (test: TestCase) => void,
): TestFunction & { readonly skip: TestFunction } {
  const declarer =
    (skip: boolean): TestFunction =>
    <Ports>(...[name, design, third, fourth]: TestArguments<Ports>) => {
      const src = callerLocation();
      const [options, bench] =
        typeof third === "function" ? [fourth ?? {}, third] : [third, fourth];
      if (typeof name !== "string" || typeof bench !== "function") {
        const fix = 'write test("name", Counter(), async (t, dut) => { ... })';
        throw placed(misuse("bad-argument", "a test needs a name, a design and a bench", fix), src);
      }
      const declared = { name, src, design, options, bench, skip } as TestCase;
      const collector = collectors.at(-1);
      if (collector) collector.push(declared);
      else adopt(declared);
    };
  return Object.assign(declarer(false), { skip: declarer(true) });
}
