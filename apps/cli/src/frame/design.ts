import { existsSync, readdirSync, statSync } from "node:fs";
import {
  createProject,
  findManifest,
  joinPath,
  movedSettings,
  readManifest,
  type ProjectSettings,
  type TopChoice,
} from "@lateen/project";
import {
  Workspace,
  isFileList,
  isHdlSource,
  isScript,
  readFileList,
  type FileSource,
  type ImportHdl,
  type LoadedDesign,
} from "@lateen/session";
import { extensionOf } from "@lateen/text";
import { diskFiles, listFolder, portablePath } from "./disk";
import { importPackage, modules } from "./modules";
import type { DesignOptions } from "./options";
import { UsageError, printDiagnostics } from "./output";
import { refuseOverwrite } from "./overwrite";

export interface OpenedWorkspace {
  readonly workspace: Workspace;
  readonly top: TopChoice;
  /** From the `lateen.json` of the first folder given, or else the defaults. */
  readonly settings: ProjectSettings;
}

const DESIGN_EXTENSIONS = ["v", "sv", "il", "rtlil", "blif", "bblif", "json"];

const importHdl: ImportHdl = async (request) => (await import("@lateen/yosys")).importHdl(request);

/** A command's FILES. A folder stands for the designs in it, with its `lateen.json`. */
export function openWorkspace(names: readonly string[], options: DesignOptions): OpenedWorkspace {
  const given = names.map((name) => portablePath(name) || ".");
  const folders = given.filter((path) => statSync(path).isDirectory());
  const isDesignFile = (path: string): boolean =>
    isScript(path) ||
    DESIGN_EXTENSIONS.includes(extensionOf(path)) ||
    /(^|\/)info\.yaml$/.test(path);
  const lists = given
    .filter(isFileList)
    .map((path) => ({ path, ...readFileList(diskFiles([]), path, process.env) }));
  const paths = given.flatMap((path) => {
    if (folders.includes(path)) return listFolder(path).filter(isDesignFile);
    return lists.find((list) => list.path === path)?.sources ?? [path];
  });
  const libraries = lists.flatMap((list) => list.libraries.filter((path) => existsSync(path)));
  const fallbacks = libraries.flatMap(verilogIn).filter((path) => !paths.includes(path));
  const files = diskFiles([...new Set([...paths, ...fallbacks])]);

  const [folder] = folders;
  const settings = folder === undefined ? createProject() : folderSettings(folder, files);
  const inFolder = (path: string): string => joinPath(folder ?? "", path);
  const verilog = {
    fileList: settings.verilog.fileList && inFolder(settings.verilog.fileList),
    defines: Object.assign(
      {},
      settings.verilog.defines,
      ...lists.map((list) => list.defines),
      options.define,
    ),
    parameters: { ...settings.verilog.parameters, ...options.param },
    includeDirs: [
      ...(options.include ?? []).map(portablePath),
      ...settings.verilog.includeDirs.map(inFolder),
      ...lists.flatMap((list) => list.includeDirs),
      ...libraries,
      ...folders,
    ],
    plusargs: settings.verilog.plusargs,
  };

  const named = options.top ?? lists.find((list) => list.top)?.top;
  const firstScript = given.find((path) => isScript(path) && !folders.includes(path));
  const top =
    named !== undefined
      ? { name: named }
      : firstScript !== undefined
        ? { file: firstScript }
        : (movedSettings(settings, inFolder).top ?? {});
  const workspace = new Workspace({
    files,
    modules,
    importPackage,
    verilog,
    importHdl,
    fallbacks,
    variables: process.env,
  });
  const listed =
    options.passes === false ? [] : (movedSettings(settings, inFolder).top?.passes ?? []);
  const added = (options.pass ?? []).map((pass) => ({ ...pass, file: portablePath(pass.file) }));
  return { workspace, top: { ...top, passes: [...listed, ...added] }, settings };
}

/** A library file, or the Verilog directly in a library folder. */
function verilogIn(path: string): string[] {
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path).flatMap((name) => (/\.s?v$/.test(name) ? joinPath(path, name) : []));
}

function folderSettings(folder: string, files: FileSource): ProjectSettings {
  const name = findManifest(readdirSync(folder));
  const path = name && joinPath(folder, name);
  const bytes = path ? files.readBytes(path) : undefined;
  return path && bytes ? readManifest(path, bytes, "") : createProject();
}

/** Like `openWorkspace`, for FILES that must hold a design. */
export function openDesignFiles(names: readonly string[], options: DesignOptions): OpenedWorkspace {
  const opened = openWorkspace(names, options);
  const { files } = opened.workspace;
  if (!files.paths.some((path) => isScript(path) || isHdlSource(path, files))) {
    throw new UsageError(`no .ts, .v, .sv, .il or Yosys .json file in: ${names.join(" ")}`);
  }
  return opened;
}

/** The top design of a command's FILES. Its warnings have been printed. */
export async function loadDesign(
  names: readonly string[],
  options: DesignOptions & { readonly output?: string },
): Promise<LoadedDesign> {
  const { workspace, top } = openDesignFiles(names, options);
  const design = await workspace.design(top);
  if (design.elaboration && options.param) {
    throw new UsageError("--param is for a Verilog top; in TypeScript, export default Top(8)");
  }
  // A source may have been reached through a folder or an import.
  refuseOverwrite(
    options.output,
    design.netlist.scopes.flatMap(({ definition }) => definition?.file ?? []),
  );
  await printDiagnostics(design.warnings);
  return design;
}
