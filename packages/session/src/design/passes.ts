import { DesignError, type Diagnostic, type Netlist } from "@lateen/netlist";
import { isPass, passProblem, type PassOptions, type PassResult } from "@lateen/passes";
import type { PassChoice } from "@lateen/project";
import { diagnose } from "../loader/diagnose";
import type { FileSource } from "../loader/files";
import type { ModuleExports } from "../loader/loader";

/** What one of a project's passes did. */
export interface PassReport extends Pick<PassResult, "notes" | "changes"> {
  /** Its place in the project's list. */
  readonly index: number;
  readonly file: string;
  readonly name: string;
  readonly defaults: PassOptions;
  readonly added: number;
  readonly removed: number;
}

export interface PassesRun {
  /** The design that the first pass was given. */
  readonly before: Netlist;
  readonly reports: readonly PassReport[];
}

/** Runs a project's passes in order, each on the result of the one before. */
export async function runPasses(
  workspace: { readonly files: FileSource; import(path: string): Promise<ModuleExports> },
  before: Netlist,
  choices: readonly PassChoice[],
): Promise<{ netlist: Netlist; warnings: Diagnostic[]; passes: PassesRun }> {
  let netlist = before;
  const warnings: Diagnostic[] = [];
  const reports: PassReport[] = [];
  for (const [index, { file, name = "default", options, disabled }] of choices.entries()) {
    if (disabled) continue;
    if (workspace.files.read(file) === undefined)
      throw new DesignError([passProblem("no-pass-file", { file })]);
    const found = (await workspace.import(file))[name];
    const src = { file, line: 1, column: 1 };
    if (!isPass(found)) throw new DesignError([passProblem("not-a-pass", { file, name }, { src })]);
    try {
      const result = found.run(netlist, options);
      const { notes, changes } = result;
      const added = changes.filter(({ kind }) => kind === "added").length;
      const removed = changes.length - added;
      reports.push({
        index,
        file,
        name: found.name,
        defaults: found.defaults,
        notes,
        changes,
        added,
        removed,
      });
      for (const warning of result.warnings) warnings.push(warning);
      netlist = result.netlist;
    } catch (error) {
      throw new DesignError(diagnose(error, src));
    }
  }
  return { netlist, warnings, passes: { before, reports } };
}
