import { networkToBlif, readBblif } from "@lateen/bblif";
import type { Diagnostic, Netlist } from "@lateen/netlist";
import { folderOf, joinPath, type VerilogOptions } from "@lateen/project";
import { extensionOf } from "@lateen/text";
import { isScript, type FileSource } from "../loader/files";

/** A job for the reader of Verilog and netlist files, as plain data. */
export interface HdlRequest {
  /** The Verilog, RTLIL and Yosys JSON files to read, in order. */
  readonly sources: readonly string[];
  /** Those of `sources` that give a module only if no other does, and never the top. */
  readonly fallbacks?: readonly string[] | undefined;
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

/** How a host reaches that reader. Throws `DesignError` for a fault in the sources. */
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
    const text = hdlText(source, path);
    if (text === undefined) continue;
    files.set(path, text);
    if (!/\.(json|lib)$/i.test(path)) follow(quotedNames(text), folderOf(path));
  }
  return Object.fromEntries(files);
}

/** A project's text files, and its binary BLIF as text if that is sound: enough to list modules. */
export function readableFiles(source: FileSource): Record<string, string> {
  const readable = (path: string): string | undefined => {
    try {
      return hdlText(source, path);
    } catch {
      // The build reports what is wrong with it.
      return "";
    }
  };
  const texts = source.paths.map((path) => [path, readable(path)]);
  return Object.fromEntries(texts.filter(([, text]) => text !== undefined));
}

/** Binary BLIF is handed on as the text BLIF that it stands for. */
function hdlText(source: FileSource, path: string): string | undefined {
  if (extensionOf(path) !== "bblif") return source.read(path);
  const bytes = source.readBytes(path);
  return bytes && networkToBlif(readBblif(bytes, path));
}

function quotedNames(text: string): string[] {
  const names = [...text.matchAll(/"([^"\n]{1,240}\.\w+)"/g)].map((match) => match[1] ?? "");
  // What `$dumpfile` names is an output, and may be huge.
  return names.filter((name) => !/\.(vcd|fst)$/i.test(name));
}
