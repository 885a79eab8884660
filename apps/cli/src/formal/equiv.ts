import {
  describeEquivalence,
  differenceBench,
  loadSubject,
  proveEquivalent,
  type ProofSubject,
} from "@lateen/formal";
import type { Netlist } from "@lateen/netlist";
import { gatesAsDesign, synthesise } from "@lateen/yosys";
import { openDesignFiles } from "../frame/design";
import { UsageError, printDiagnostics, report } from "../frame/output";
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
  readonly liberty?: string;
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

async function mapped(netlist: Netlist, liberty: string | undefined): Promise<Netlist> {
  const library = loadLibrary(liberty);
  const { gates } = await synthesise(netlist, { target: "liberty", library });
  if (!gates) throw new Error("Synthesis gave no gates.");
  return gatesAsDesign(gates, library);
}

export async function compareDesigns(
  firstName: string,
  secondName: string | undefined,
  options: EquivOptions,
): Promise<void> {
  if ((secondName === undefined) !== (options.synthesis === true)) {
    throw new UsageError("give either a second design or --synthesis");
  }
  if (options.liberty && !options.synthesis)
    throw new UsageError("--liberty goes with --synthesis");
  if (options.bench && options.synthesis)
    throw new UsageError("--bench needs a second design to test");
  const first = await load(firstName, options);
  const top = options.secondTop ?? options.top;
  const second = secondName === undefined ? undefined : await load(secondName, { ...options, top });
  const other = second?.netlist ?? (await mapped(first.netlist, options.liberty));
  const settings = { ...proofOptions(options), afterReset: options.afterReset };
  const result = await proveEquivalent(first.netlist, other, settings, progressListeners());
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
