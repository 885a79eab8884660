import type { Diagnostic, Netlist } from "@lateen/netlist";
import { folderOf, joinPath, type VerilogOptions } from "@lateen/project";
import { isScript, type FileSource } from "../loader/files";

/** A job for Yosys, as plain data. */
export interface HdlRequest {
  /** The Verilog, RTLIL and Yosys JSON files to read, in order. */
  readonly sources: readonly string[];
  /** The text of the sources and of what they may include or load with `$readmemh`. */
  readonly files: Readonly<Record<string, string>>;
  /** The top module. If absent, the one that nothing instantiates. */
  readonly top?: string | undefined;
  /** With no `top`, the file in which to look for it. */
  readonly topFile?: string | undefined;
  readonly options: VerilogOptions;
  /** If given, the job is to replace this netlist's `instance` cells with the sources' modules. */
  readonly linkInto?: Netlist | undefined;
}

export interface HdlResult {
  readonly netlist: Netlist;
  readonly warnings: readonly Diagnostic[];
}

/** How a host reaches Yosys. Throws `DesignError` for a fault in the sources. */
export type ImportHdl = (request: HdlRequest) => Promise<HdlResult>;

/**
 * The listed files, and those that they name in quotes. Following every string finds includes and
 * memory images alike without parsing Verilog, and without reading a whole disk.
 */
export function gatherHdlFiles(
  source: FileSource,
  options: VerilogOptions,
  extraNames: readonly string[] = [],
): Record<string, string> {
  const files = new Map<string, string>();
  const listed = source.paths.filter((path) => !isScript(path));
  const folders = ["", ...options.includeDirs, ...new Set(source.paths.map(folderOf))];
  const pending = new Set(listed);
  const follow = (names: readonly string[], from: string): void => {
    for (const name of names) {
      for (const folder of [from, ...folders]) pending.add(joinPath(folder, name));
    }
  };

  const literals = [...Object.values(options.defines), ...Object.values(options.parameters)];
  follow([...extraNames, ...literals.flatMap(quotedNames)], "");
  for (const path of pending) {
    const text = source.read(path);
    if (text === undefined) continue;
    files.set(path, text);
    if (!/\.(json|lib)$/i.test(path)) follow(quotedNames(text), folderOf(path));
  }
  return Object.fromEntries(files);
}

function quotedNames(text: string): string[] {
  const names = [...text.matchAll(/"([^"\n]{1,240}\.\w+)"/g)].map((match) => match[1] ?? "");
  // What `$dumpfile` names is an output, and may be huge.
  return names.filter((name) => !/\.(vcd|fst)$/i.test(name));
}
