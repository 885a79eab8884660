import { existsSync, readdirSync, statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { MANIFEST } from "@lateen/project";
import { isScript, isTestFile, type Workspace } from "@lateen/session";
import { extensionOf } from "@lateen/text";
import { openWorkspace } from "../frame/design";
import { listFolder, portablePath } from "../frame/disk";
import type { DesignOptions } from "../frame/options";
import { UsageError } from "../frame/output";

export interface Suite {
  readonly file: string;
  readonly workspace: Workspace;
}

/**
 * The test files among `names`, each with the files that it can draw Verilog from: those named, or
 * else its project (the nearest folder with a `lateen.json`), the folder named, or its own folder.
 */
export function findSuites(names: readonly string[], options: DesignOptions): Suite[] {
  const given = names.map((name) => portablePath(name) || ".");
  const folders = given.filter((path) => statSync(path).isDirectory());
  const files = given.filter((path) => !folders.includes(path));
  const others = files.filter((path) => !isScript(path));

  const sources = new Map<string, string[]>();
  for (const file of files.filter(isScript)) {
    const project = projectOf(file);
    sources.set(
      file,
      others.length > 0 ? others : project === undefined ? verilogBeside(file) : [project],
    );
  }
  for (const folder of folders) {
    for (const file of listFolder(folder).filter(isTestFile))
      sources.set(file, [projectOf(file) ?? folder, ...others]);
  }
  if (options.pass)
    throw new UsageError("a bench runs a pass through its own rewrite option, not --pass");
  // A workspace for each file, so that no test depends on which files ran before it.
  return [...sources]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([file, paths]) => ({
      file,
      workspace: openWorkspace(paths, options).workspace,
    }));
}

function projectOf(file: string): string | undefined {
  for (let folder = dirname(file); ; folder = join(folder, "..")) {
    if (existsSync(join(folder, MANIFEST))) return folder;
    if (resolve(folder) === resolve(folder, "..")) return undefined;
  }
}

function verilogBeside(file: string): string[] {
  const paths = readdirSync(dirname(file)).map((name) => join(dirname(file), name));
  return paths.filter((path) => ["v", "sv"].includes(extensionOf(path)));
}
