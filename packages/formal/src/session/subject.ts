import { isDesign } from "@lateen/hdl-core";
import type { Diagnostic, Netlist } from "@lateen/netlist";
import { folderOf, importSpecifier, joinPath, type TopChoice } from "@lateen/project";
import type { Workspace } from "@lateen/session";
import { witnessBench, type BenchPlan, type Witness } from "@lateen/sim-wasm";

/** A design to prove something about, and how a test bench would name it. Plain data. */
export interface ProofSubject {
  readonly netlist: Netlist;
  readonly warnings: readonly Diagnostic[];
  /** With the path of its file as `module`. */
  readonly design: BenchPlan["design"];
}

export async function loadSubject(workspace: Workspace, top: TopChoice): Promise<ProofSubject> {
  const { netlist, warnings, elaboration, top: found } = await workspace.design(top);
  if (!elaboration) {
    const { parameters } = workspace.hdlRequest().options;
    return { netlist, warnings, design: { verilog: found.name, parameters } };
  }
  const exports = Object.entries(await workspace.import(found.file));
  const [name = found.name, value] =
    exports.find(([key]) => key === found.name) ??
    exports.find(([, other]) => isDesign(other) && other.name === found.name) ??
    [];
  const design = { module: found.file, name, isComponent: typeof value === "function" };
  return { netlist, warnings, design };
}

/** The text of a test bench, to be saved at `path`, that does to `subject` what a witness does. */
export function benchAt(
  path: string,
  { design }: Pick<ProofSubject, "design">,
  trace: { readonly netlist: Netlist; readonly witness: Witness },
  plan: Omit<BenchPlan, "design">,
): string {
  const named =
    "module" in design ? { ...design, module: importSpecifier(path, design.module) } : design;
  return witnessBench(trace.netlist, trace.witness, { ...plan, design: named });
}

interface FoundFile {
  readonly path: string;
  /** Its path within the folder that was asked for; empty if a file was. */
  readonly below: string;
  readonly text: string;
}

/** Finds what a `.sby` file lists: beside it, or else in the working folder, where SymbiYosys looks. */
export function sbyFiles(
  file: string,
  read: (path: string) => string | undefined,
  listFolder: (folder: string) => readonly string[],
): { find(path: string): FoundFile[] } {
  const at = (path: string): FoundFile[] => {
    const text = read(path);
    if (text !== undefined) return [{ path, below: "", text }];
    return listFolder(path).map((inner) => ({
      path: inner,
      below: path === "" ? inner : inner.slice(path.length + 1),
      text: read(inner) ?? "",
    }));
  };
  return {
    find(path) {
      const beside = at(joinPath(folderOf(file), path));
      return beside.length > 0 ? beside : at(joinPath("", path));
    },
  };
}
