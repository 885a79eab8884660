import {
  describeEquivalence,
  designOfGates,
  differenceBench,
  gatesToCompare,
  loadSubject,
  proveEquivalent,
  type ProofSubject,
} from "@lateen/formal";
import type { Library } from "@lateen/gates";
import type { Netlist } from "@lateen/netlist";
import { synthesise } from "@lateen/yosys";
import { openDesignFiles } from "../frame/design";
import { UsageError, printDiagnostics, report } from "../frame/output";
import { readGates } from "../timing/gates";
import { loadLibrary } from "../timing/library";
import {
  closingLines,
  inputLines,
  progressListeners,
  proofJson,
  propertyLines,
  tableJson,
  writeTraces,
  type ProofFlags,
} from "./print";
import { proofOptions, saveBench } from "./prove";

export interface EquivOptions extends ProofFlags {
  readonly secondTop?: string;
  readonly with?: readonly string[];
  readonly synthesis?: boolean;
  readonly liberty?: readonly string[];
  readonly afterReset?: boolean;
}

async function load(name: string, options: EquivOptions): Promise<ProofSubject> {
  const { workspace, top } = openDesignFiles([name, ...(options.with ?? [])], options);
  const isOpen =
    top.file === undefined && top.name === undefined && options.with && /\.\w+$/.test(name);
  const subject = await loadSubject(
    workspace,
    isOpen ? { ...top, file: workspace.files.paths[0] } : top,
  );
  await printDiagnostics(subject.warnings);
  return subject;
}

/** What the first design is compared with. Only a source can be named in a bench. */
interface Other {
  readonly netlist: Netlist;
  readonly source?: ProofSubject;
  /** It is a netlist of cells that was read, and so has no power-up values. */
  readonly fromReset?: boolean;
}

async function loadOther(
  first: Netlist,
  name: string | undefined,
  library: Library,
  options: EquivOptions,
): Promise<Other> {
  if (name === undefined) {
    const { gates } = await synthesise(first, { target: "liberty", library });
    return { netlist: gatesToCompare(first, gates, library) };
  }
  const gates = readGates(name, library, options.secondTop);
  if (gates) return { netlist: gatesToCompare(first, gates, library), fromReset: true };
  if (options.liberty)
    throw new UsageError(`${name} is not a netlist of the cells of ${library.name}`);
  const source = await load(name, { ...options, top: options.secondTop ?? options.top });
  return { netlist: source.netlist, source };
}

export async function compareDesigns(
  firstName: string,
  secondName: string | undefined,
  options: EquivOptions,
): Promise<void> {
  if ((secondName === undefined) !== (options.synthesis === true)) {
    throw new UsageError("give either a second design or --synthesis");
  }
  if (options.bench && (options.synthesis || options.liberty))
    throw new UsageError("--bench needs a second design to test");
  const library = loadLibrary(options.liberty);
  const firstGates = options.liberty && readGates(firstName, library);
  const first = firstGates
    ? designOfGates(firstGates, library)
    : (await load(firstName, options)).netlist;
  const {
    netlist: other,
    source: second,
    fromReset,
  } = await loadOther(first, secondName, library, options);
  const settings = { ...proofOptions(options), afterReset: options.afterReset, fromReset };
  const result = await proveEquivalent(first, other, settings, progressListeners());
  await printDiagnostics(result.warnings);

  const { miter, difference } = result;
  const { netlist } = miter;
  const vcds = writeTraces(options.vcdDir, netlist, result);
  const inputs = difference ? inputLines(difference.inputs, result) : [];
  const lines = [
    ...propertyLines(result, vcds),
    ...(inputs.length > 0
      ? ["", "These inputs tell them apart, as the simulator confirms:", ...inputs]
      : []),
    ...(second
      ? saveBench(options.bench, second, { netlist, result }, ({ label }) =>
          differenceBench(miter, other, label),
        )
      : []),
    ...closingLines(result, describeEquivalence(result)),
  ];
  const json = {
    ...proofJson(netlist, result, vcds),
    summary: describeEquivalence(result),
    difference: difference && {
      output: difference.output.name,
      first: `0x${difference.first.toString(16)}`,
      second: `0x${difference.second.toString(16)}`,
      inputs: tableJson(difference.inputs),
    },
  };
  report(options, { json, text: lines.join("\n").trimStart(), failed: result.status !== "pass" });
}
