import { elaborate, isDesign, type Design, type Elaboration } from "@lateen/hdl-core";
import { DesignError, designError, type Diagnostic, type Netlist } from "@lateen/netlist";
import { NO_VERILOG_OPTIONS, type TopChoice, type VerilogOptions } from "@lateen/project";
import { diagnose } from "../loader/diagnose";
import { isHdlSource, isScript, isTestFile, type FileSource } from "../loader/files";
import { ModuleLoader, type LoaderOptions, type ModuleExports } from "../loader/loader";
import { readFileList, tinyTapeoutList, type FileList } from "./file-lists";
import { gatherHdlFiles, type ImportHdl, type HdlRequest, type HdlResult } from "./hdl-request";
import { fillMemories } from "./memories";
import { runPasses, type PassesRun } from "./passes";
import { findTopFile } from "./top";

export interface WorkspaceOptions extends LoaderOptions {
  readonly verilog?: VerilogOptions | undefined;
  /** Verilog files that give a module only if no other does. */
  readonly fallbacks?: readonly string[] | undefined;
  /** The values of `$NAME` in a file list. */
  readonly variables?: Readonly<Record<string, string | undefined>> | undefined;
  /** Called only for a design that needs Verilog, so that others never load its reader. */
  readonly importHdl?: ImportHdl | undefined;
}

export interface LoadedDesign {
  /** With its Verilog instances linked. */
  readonly netlist: Netlist;
  readonly warnings: readonly Diagnostic[];
  /** For a design written in the language. Its net ids hold in `netlist` too. */
  readonly elaboration?: Elaboration | undefined;
  /** What the top's passes did to make `netlist`, if it has any. */
  readonly passes?: PassesRun | undefined;
  /** What turned out to be the top. */
  readonly top: { readonly file: string; readonly name: string };
}

/**
 * From files to designs, for the page and the command alike. It sees one state of the files: make
 * a new one when they change. Its methods throw `DesignError` for any fault of the user's.
 */
export class Workspace {
  readonly files: FileSource;
  private readonly options: WorkspaceOptions;
  private loader: ModuleLoader;
  private formal = false;

  constructor(options: WorkspaceOptions) {
    this.options = options;
    this.files = options.files;
    this.loader = new ModuleLoader(options);
  }

  /** The user's files that have been imported so far. */
  get importedPaths(): string[] {
    return this.loader.importedPaths;
  }

  testFiles(): string[] {
    return this.files.paths.filter(isTestFile);
  }

  hdlSources(): string[] {
    return this.files.paths.filter((path) => isHdlSource(path, this.files));
  }

  /** Runs a script, unless it has run already, and gives its exports. */
  import(path: string): Promise<ModuleExports> {
    return this.loader.import(path);
  }

  /** The exports of a module such as `lateen/caravel`, as the user's files see them. */
  importModule(specifier: string): Promise<ModuleExports> {
    return this.loader.importModule(specifier);
  }

  /** The same files and scripts, built as a proof sees them: with `m.formal` and `FORMAL`. */
  forProof(): Workspace {
    const verilog = { ...this.verilog, defines: { ...this.verilog.defines, FORMAL: "" } };
    const twin = new Workspace({ ...this.options, verilog });
    twin.loader = this.loader;
    twin.formal = true;
    return twin;
  }

  async design(top: TopChoice = {}): Promise<LoadedDesign> {
    const design = await this.designAsWritten(top);
    const filled = fillMemories(design.netlist, top.memories, this.files);
    if (!top.passes?.length) return { ...design, netlist: filled };
    const { netlist, warnings, passes } = await runPasses(this, filled, top.passes);
    return { ...design, netlist, passes, warnings: [...design.warnings, ...warnings] };
  }

  private async designAsWritten(top: TopChoice): Promise<LoadedDesign> {
    const file = findTopFile(this.files, top);
    if (file === undefined || this.files.readBytes(file) === undefined) {
      throw designError({
        code: "no-top",
        message: file ? `The top file, ${file}, does not exist.` : "There is no design yet.",
        fix: "Add a Verilog file, or a TypeScript file that ends in: export default MyDesign();",
      });
    }
    if (isScript(file)) return this.elaborateScript(file, top.name);
    if (!isHdlSource(file, this.files)) {
      throw designError({ code: "no-top", message: `${file} is neither TypeScript nor Verilog.` });
    }
    const imported = await this.runImporter({
      top: top.name ?? (top.file === undefined ? this.fileList()?.top : undefined),
      topFile: top.file,
    });
    return { ...imported, top: { file, name: imported.netlist.scopes[0]?.module ?? "" } };
  }

  /** A Verilog module on its own, for a bench. */
  verilogModule(module: string, parameters: VerilogOptions["parameters"] = {}): Promise<HdlResult> {
    return this.runImporter({ top: module, options: { ...this.verilog, parameters } });
  }

  /** Replaces `instance` cells with the Verilog modules that they name, where there are any. */
  async link(netlist: Netlist): Promise<HdlResult> {
    const wanted = netlist.cells.some((cell) => cell.kind === "instance");
    if (!wanted || this.hdlSources().length === 0) return { netlist, warnings: [] };
    return this.runImporter({ linkInto: netlist });
  }

  /** The Verilog sources with all that they refer to, for any job that reads them. */
  hdlRequest(parts: Partial<HdlRequest> = {}): HdlRequest {
    const list = this.fileList();
    const chosen = parts.options ?? this.verilog;
    const options = {
      ...chosen,
      defines: { ...list?.defines, ...chosen.defines },
      includeDirs: [...chosen.includeDirs, ...(list?.includeDirs ?? [])],
    };
    const passedNames = (parts.linkInto?.cells ?? [])
      .flatMap((cell) => (cell.kind === "instance" ? Object.values(cell.parameters) : []))
      .filter((value) => typeof value === "string");
    const files = gatherHdlFiles(this.files, options, passedNames);
    const all = this.hdlSources();
    const main = new Set(all.filter((path) => !this.options.fallbacks?.includes(path)));
    const listed = new Set(list?.sources.filter((path) => main.has(path)) ?? main);
    const fallbacks = all.filter((path) => !listed.has(path));
    return { sources: [...listed, ...fallbacks], fallbacks, files, ...parts, options };
  }

  /** The list that the settings name, or else that of a Tiny Tapeout project. */
  private fileList(): (Pick<FileList, "sources"> & Partial<FileList>) | undefined {
    const { fileList } = this.verilog;
    return fileList === undefined
      ? tinyTapeoutList(this.files)
      : readFileList(this.files, fileList, this.options.variables);
  }

  private get verilog(): VerilogOptions {
    return this.options.verilog ?? NO_VERILOG_OPTIONS;
  }

  private async runImporter(parts: Partial<HdlRequest>): Promise<HdlResult> {
    const { importHdl } = this.options;
    if (!importHdl)
      throw designError({ code: "no-yosys", message: "Verilog cannot be read here." });
    return importHdl(this.hdlRequest(parts));
  }

  private async elaborateScript(file: string, name: string | undefined): Promise<LoadedDesign> {
    const exports = await this.import(file);
    let elaboration: Elaboration;
    try {
      elaboration = elaborate(pickDesign(exports, file, name), { formal: this.formal });
    } catch (error) {
      throw new DesignError(diagnose(error, { file, line: 1, column: 1 }));
    }
    const { netlist, warnings } = await this.link(elaboration.netlist);
    const top = { file, name: name ?? "default" };
    return { netlist, warnings: [...elaboration.warnings, ...warnings], elaboration, top };
  }
}

/** An export by its name or its component's. A component is called with its default parameters. */
function pickDesign(exports: ModuleExports, file: string, name = "default"): Design {
  const exported = Object.hasOwn(exports, name)
    ? exports[name]
    : Object.values(exports).find((other) => isDesign(other) && other.name === name);
  const design: unknown = typeof exported === "function" ? exported() : exported;
  if (isDesign(design)) return design;

  const what = name === "default" ? "default export" : `export named ${name}`;
  const names = Object.keys(exports).filter((other) => other !== name);
  const likely = names.findLast((other) => typeof exports[other] === "function") ?? "MyDesign";
  throw designError({
    code: "no-top",
    message: exported === undefined ? `${file} has no ${what}.` : `The ${what} is not a design.`,
    fix:
      name === "default"
        ? `End the file with: export default ${likely}();`
        : `Name one of its exports as the top: ${names.join(", ")}.`,
  });
}
