/** `source` and `file`. Paths are only text here: `read` alone decides what exists. */
import type { TclCommands } from "./interpreter";
import { leadingOptions, subcommand } from "./options";
import { asText, flag } from "./values";

/** The text of a file of the project, or nothing if it has none by this path. */
export type ReadFile = (path: string) => string | undefined;

export function folderOf(path: string): string {
  const end = Math.max(path.lastIndexOf("/"), path.lastIndexOf("\\"));
  return end < 0 ? "." : path.slice(0, end || 1);
}

/** Joined, and without `.` and `..` where they can go. */
export function joinPaths(...paths: readonly string[]): string {
  const whole = paths.reduce((all, path) => (path.startsWith("/") ? path : `${all}/${path}`));
  const steps: string[] = [];
  for (const step of whole.split("/")) {
    if (step === ".." && steps.length > 0 && steps.at(-1) !== "..") steps.pop();
    else if (step !== "" && step !== ".") steps.push(step);
  }
  return (whole.startsWith("/") ? "/" : "") + steps.join("/") || ".";
}

export function fileCommands(read: ReadFile): TclCommands {
  /** From the project's root, as a tool run there has it, or else beside the running file. */
  const find = (path: string, from: string): { file: string; text: string } | undefined => {
    for (const file of [joinPaths(path), joinPaths(folderOf(from), path)]) {
      const text = read(file);
      if (text !== undefined) return { file, text };
    }
    return undefined;
  };
  return {
    source: {
      takes: [1, 3],
      run(args, tcl) {
        const path = asText(leadingOptions(args, "-echo -verbose", 1)[1][0]);
        const found = find(path, tcl.origin.source.file);
        if (!found) throw tcl.refusal(`source finds no file ${path.slice(0, 200)} in the project`);
        tcl.allow(0, found.text.length);
        return tcl.source(found);
      },
    },
    file: {
      takes: [2, Infinity],
      run([what, ...args], tcl) {
        const [path = "", ...others] = args.map(asText);
        const answers = {
          dirname: () => folderOf(path),
          tail: () => path.slice(path.lastIndexOf("/") + 1),
          rootname: () => path.replace(/\.[^./]*$/, ""),
          normalize: () => joinPaths(path),
          join: () => joinPaths(path, ...others),
          exists: () => flag(find(path, tcl.origin.source.file) !== undefined),
        };
        return subcommand(answers, what)();
      },
    },
  };
}
