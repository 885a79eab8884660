import type { AttributeValue, Diagnostic, Netlist } from "@lateen/netlist";
import {
  collectTests,
  runTest,
  type TestCase,
  type TestHost,
  type TestResult,
} from "@lateen/sim-wasm";
import { diagnose } from "../loader/diagnose";
import type { Workspace } from "./workspace";

export interface FoundBench {
  readonly file: string;
  /** The test's name, with a number added if an earlier one in the file has it too. */
  readonly name: string;
  readonly test: TestCase;
}

/** Loads test files and lists their benches. A file that does not load gives diagnostics instead. */
export async function findBenches(
  workspace: Workspace,
  files: readonly string[],
): Promise<{ benches: FoundBench[]; diagnostics: Diagnostic[] }> {
  const benches: FoundBench[] = [];
  const diagnostics: Diagnostic[] = [];
  for (const file of files) {
    try {
      const { value, tests } = collectTests(() => workspace.import(file));
      await value;
      const taken = new Set<string>();
      for (const test of tests) {
        let name = test.name;
        for (let count = 2; taken.has(name); count++) name = `${test.name} (${count})`;
        taken.add(name);
        benches.push({ file, name, test });
      }
    } catch (error) {
      diagnostics.push(...diagnose(error));
    }
  }
  return { benches, diagnostics };
}

/** A parameter's value as it would be typed into the project's settings. */
function typed(value: AttributeValue): string {
  if (typeof value === "string") return `"${value}"`;
  return String(typeof value === "boolean" ? Number(value) : value);
}

/** What `runTest` needs to reach a workspace's Verilog, and to place errors in its files. */
export function testHost(workspace: Workspace, onWarnings?: TestHost["onWarnings"]): TestHost {
  const netlistOf = ({
    netlist,
    warnings,
  }: {
    netlist: Netlist;
    warnings: readonly Diagnostic[];
  }): Netlist => {
    onWarnings?.(warnings);
    return netlist;
  };
  return {
    diagnose,
    onWarnings,
    forProof: () => testHost(workspace.forProof(), onWarnings),
    link: async (netlist) => netlistOf(await workspace.link(netlist)),
    async loadVerilog(module, parameters) {
      const texts = Object.entries(parameters).map(([name, value]) => [name, typed(value)]);
      return netlistOf(await workspace.verilogModule(module, Object.fromEntries(texts)));
    },
  };
}

/** Runs a test, and adds to its diagnostics the signals that were taken for JavaScript conditions. */
export async function runWithWarnings(
  test: TestCase,
  workspace: Workspace,
  host: TestHost,
): Promise<TestResult> {
  const warnings: Diagnostic[] = [];
  const hear = (heard: readonly Diagnostic[]): void =>
    void warnings.push(...heard.filter(({ code }) => code === "javascript-condition"));
  const result = await runTest(test, { ...testHost(workspace, hear), ...host });
  return { ...result, diagnostics: [...result.diagnostics, ...warnings] };
}
