import { elaborate, isDesign, toVerilog } from "@lateen/hdl-core";
import { DesignError, type Netlist } from "@lateen/netlist";
import { folderOf, joinPath, type TopChoice } from "@lateen/project";
import type * as Events from "@lateen/sim-events";
import { diagnose } from "../loader/diagnose";
import { isPassFile, isScript, isTestFile, type FileSource } from "../loader/files";
import type { HdlRequest } from "./hdl-request";
import type { Workspace } from "./workspace";

/** The event simulator. A host loads it only once there is a Verilog bench. */
export type EventEngine = Pick<
  typeof Events,
  "BenchRun" | "BenchSources" | "MemoryFiles" | "decodeBytes"
>;

export type BenchDesign = ReturnType<Events.BenchSources["elaborate"]>;

const isVerilog = (path: string): boolean => /\.s?v$/i.test(path);
const COMMENTS = /\/\/.*|\/\*[^]*?(?:\*\/|$)/g;
const NO_PORTS =
  /\b(?:module|program)\s+[^\s(#;]+\s*(?:import[^;]*;|(?:#\s*\([^;]*\)\s*)?(?:\(\s*\)\s*)?;)/;

/** Judged by text alone, so that other projects never load the engine. */
export function mayHaveVerilogBench(files: FileSource): boolean {
  const texts = files.paths.filter(isVerilog).map((path) => files.read(path) ?? "");
  return (
    texts.some((text) => /\binitial\b/.test(text)) &&
    texts.some((text) => NO_PORTS.test(text.replace(COMMENTS, " ")))
  );
}

/** A workspace's Verilog, with its TypeScript designs, as a Verilog simulator sees it. */
export class VerilogBenches {
  readonly sources: Events.BenchSources;
  private readonly request: HdlRequest;

  constructor(
    readonly workspace: Workspace,
    readonly engine: EventEngine,
  ) {
    this.request = workspace.hdlRequest();
    this.sources = this.read({});
  }

  private read(generated: Readonly<Record<string, string>>): Events.BenchSources {
    const { sources, files, options } = this.request;
    return new this.engine.BenchSources({
      sources: [
        ...sources.filter((path) => !/\.(il|rtlil|b?blif|json)$/i.test(path)),
        ...Object.keys(generated),
      ],
      files: { ...files, ...generated },
      defines: options.defines,
      includeDirs: options.includeDirs,
    });
  }

  get plusargs(): string[] {
    return (this.request.options.plusargs ?? []).map((text) => text.replace(/^\+/, ""));
  }

  /** A module that no Verilog defines may be a TypeScript design of that name. */
  async design(
    tops: readonly string[],
    parameters?: Readonly<Record<string, string>>,
  ): Promise<BenchDesign> {
    const missing = this.sources.undefinedUnder(tops);
    const designs = missing.length > 0 ? await this.scriptDesigns(missing) : [];
    return designs.length > 0
      ? this.withExported(designs, tops, parameters)
      : this.sources.elaborate(tops, parameters);
  }

  /** The top design alone, in whichever language it is. */
  async topDesign(
    top: TopChoice,
    parameters?: Readonly<Record<string, string>>,
  ): Promise<BenchDesign> {
    const { netlist, elaboration, passes, top: found } = await this.workspace.design(top);
    const name = netlist.scopes[0]?.module ?? "";
    if (isVerilog(found.file) && !passes) return this.design([name], parameters);
    // Passes have worked on the whole, so it then stands without the Verilog sources.
    const free = this.sources.defines(name) ? `${name}_top` : name;
    const own = passes ? netlist : (elaboration?.netlist ?? netlist);
    return this.withExported([{ file: found.file, name: free, netlist: own }], [free]);
  }

  private withExported(
    designs: readonly ScriptDesign[],
    tops: readonly string[],
    parameters?: Readonly<Record<string, string>>,
  ): BenchDesign {
    const origins = new Map(
      designs.map(({ file, name }) => [`${file} (${name} as Verilog)`, file]),
    );
    const texts = [...origins.keys()].map((path, index) => {
      const { netlist, name } = designs[index] as ScriptDesign;
      return [path, toVerilog(netlist, { name })];
    });
    const design = this.read(Object.fromEntries(texts)).elaborate(tops, parameters);
    const locate: BenchDesign["locate"] = (place) => {
      const src = design.locate(place);
      const file = origins.get(src.file);
      return file === undefined ? src : { file, line: 1, column: 1 };
    };
    return { ...design, locate };
  }

  private async scriptDesigns(names: readonly string[]): Promise<ScriptDesign[]> {
    const { files } = this.workspace;
    const found = new Map<string, ScriptDesign>();
    for (const file of files.paths.filter(
      (path) => isScript(path) && !isTestFile(path) && !isPassFile(path, files),
    )) {
      if (!names.some((name) => !found.has(name) && files.read(file)?.includes(name))) continue;
      const exports = await this.workspace.import(file);
      for (const name of names.filter((one) => !found.has(one))) {
        const exported =
          [exports.default, ...Object.values(exports)].find(
            (other) => isDesign(other) && other.name === name,
          ) ?? (Object.hasOwn(exports, name) ? exports[name] : undefined);
        try {
          const design: unknown = typeof exported === "function" ? exported() : exported;
          if (isDesign(design)) found.set(name, { file, name, netlist: elaborate(design).netlist });
        } catch (error) {
          throw new DesignError(diagnose(error, { file, line: 1, column: 1 }));
        }
      }
    }
    return [...found.values()];
  }

  /** A file that a bench names: as it is, or else beside a source or in an include folder. */
  readonly findFile = (path: string): Uint8Array | undefined => {
    const { files } = this.workspace;
    const { includeDirs } = this.request.options;
    const folders = new Set(["", ...includeDirs, ...files.paths.map(folderOf)]);
    for (const folder of folders) {
      const bytes = files.readBytes(joinPath(folder, path));
      if (bytes) return bytes;
    }
    return undefined;
  };
}

interface ScriptDesign {
  readonly file: string;
  readonly name: string;
  readonly netlist: Netlist;
}
