import { registerSource, setLocationMapper } from "@lateen/hdl-core";
import { DesignError, designError, type SourceLocation } from "@lateen/netlist";
import { folderOf, importCandidates, joinPath } from "@lateen/project";
import { extensionOf } from "@lateen/text";
import { compileModule, libraryPaths, mapLocation } from "./compile";
import { conditionChecks } from "./conditions/checks";
import { diagnose } from "./diagnose";
import { isScript, projectFiles, type FileSource } from "./files";
import type { StaticImport } from "./find-imports";
import { checkImportType, markSpecifier, splitSpecifier } from "./import-types";

export type ModuleExports = Readonly<Record<string, unknown>>;

/**
 * A module such as `lateen`: a live object, or source files. Give hardware libraries as source
 * where the host's own code is minified, since signals take their names from source text.
 */
export type HostModule =
  | { readonly exports: object }
  | { readonly entry: string; readonly files: Readonly<Record<string, string>> };

export interface LoaderOptions {
  readonly files: FileSource;
  /** By specifier. A function is called when the module is first imported. */
  readonly modules: Readonly<Record<string, HostModule | (() => Promise<HostModule>)>>;
  /** Finds any other package, where there is such a thing; gives nothing if it is missing. */
  readonly importPackage?:
    ((specifier: string, importer: string) => Promise<object | undefined>) | undefined;
}

interface LoadedModule {
  readonly exports: ModuleExports;
  /** Whether a name is exported, or will be once an import cycle has run its course. */
  readonly provides: (name: string) => boolean;
}

/** Runs TypeScript modules that import each other. Each runs once per loader. */
export class ModuleLoader {
  private readonly options: LoaderOptions;
  private readonly loaded = new Map<string, LoadedModule>();
  private readonly failed = new Map<string, DesignError>();
  private readonly packages = new Map<string, LoadedModule>();
  private readonly read = new Set<string>();

  constructor(options: LoaderOptions) {
    this.options = options;
    // The library's own files can be read from a disk, but mean nothing inside a bundle.
    setLocationMapper(
      (raw) => mapLocation(raw) ?? (/^(blob|https?):/.test(raw.file) ? undefined : raw),
    );
  }

  /** The user's files that have been imported so far, data files included. */
  get importedPaths(): string[] {
    return [...this.read];
  }

  /** Runs a file and what it imports. Whatever goes wrong is thrown as a `DesignError`. */
  async import(path: string): Promise<ModuleExports> {
    return (await this.load(path, this.options.files)).exports;
  }

  /** The exports of one of the host's modules, as the user's files see them. */
  async importModule(specifier: string): Promise<ModuleExports> {
    return (await this.findPackage(specifier, "")).exports;
  }

  private async load(path: string, files: FileSource): Promise<LoadedModule> {
    const failure = this.failed.get(path);
    if (failure) throw failure;
    const known = this.loaded.get(path);
    if (known) return known;
    try {
      if (isScript(path)) return await this.run(path, this.readFile(path, files), files);
      const data = this.loadData(path, files, extensionOf(path) === "json" ? "json" : "text");
      this.loaded.set(path, data);
      return data;
    } catch (thrown) {
      const start = files.read(path) === undefined ? undefined : { file: path, line: 1, column: 1 };
      const error = new DesignError(diagnose(thrown, start));
      this.failed.set(path, error);
      throw error;
    }
  }

  private readFile(path: string, files: FileSource): string {
    const text = files.read(path);
    if (text === undefined) {
      throw designError({ code: "missing-file", message: `There is no file ${path}.` });
    }
    (files === this.options.files ? this.read : libraryPaths).add(path);
    return text;
  }

  private loadData(path: string, files: FileSource, type: string): LoadedModule {
    if (type !== "bytes") {
      const text = this.readFile(path, files);
      return dataModule(type === "json" ? JSON.parse(text) : text);
    }
    if (files === this.options.files) this.read.add(path);
    // A copy, which the user's code may change.
    return objectModule({ default: new Uint8Array(files.readBytes(path) ?? []) });
  }

  private async run(path: string, source: string, files: FileSource): Promise<LoadedModule> {
    const compiled = compileModule(path, source);
    registerSource(path, source);
    const exports = {};
    let finished = false;
    const provides = (name: string): boolean =>
      !finished || name in exports || compiled.code.includes(`exports.${name};`);
    const module = { exports, provides };
    this.loaded.set(path, module);

    const dependencies = new Map<string, object>();
    for (const wanted of compiled.imports) {
      const dependency = await this.resolve(wanted.specifier, path, files, wanted.src);
      checkNames(wanted, dependency);
      dependencies.set(wanted.specifier, dependency.exports);
    }
    const require = (specifier: string): object => {
      const found = dependencies.get(specifier);
      if (found) return found;
      throw new Error(`Use import rather than require("${specifier}").`);
    };
    // Sucrase's helper hands on untouched whatever is marked as a module, a promise included.
    const dynamicImport = (specifier: string, options?: ImportCallOptions): Promise<object> => {
      const marked = markSpecifier(specifier, options?.with?.["type"]);
      return asEsModule(this.resolve(marked, path, files).then((found) => found.exports));
    };
    const { test, same } = conditionChecks(compiled.conditions);
    await compiled.body(exports, require, dynamicImport, test, same);
    finished = true;
    return module;
  }

  private async resolve(
    marked: string,
    importer: string,
    files: FileSource,
    src?: SourceLocation,
  ): Promise<LoadedModule> {
    const { specifier, type } = splitSpecifier(marked);
    if (!/^\.{0,2}\/|^\.{1,2}$/.test(specifier)) return this.findPackage(specifier, importer, src);
    const raw = specifier.endsWith("?raw");
    const base = joinPath(folderOf(importer), raw ? specifier.slice(0, -4) : specifier);
    const path = importCandidates(base).find((candidate) => exists(candidate, files));
    if (path === undefined) {
      const message = `Cannot find "${specifier}": there is no file ${base}${extensionOf(base) ? "" : ".ts"}.`;
      throw designError({ code: "missing-import", message, src });
    }
    checkImportType({ specifier, type, path, src }, files);
    if (type === undefined && !raw) return this.load(path, files);
    return this.loadData(path, files, type ?? "text");
  }

  private async findPackage(
    specifier: string,
    importer: string,
    src?: SourceLocation,
  ): Promise<LoadedModule> {
    const { modules, importPackage } = this.options;
    if (!Object.hasOwn(modules, specifier)) {
      const exports = await importPackage?.(specifier, importer);
      if (exports) return objectModule(exports);
      const offered = Object.keys(modules).filter((name) => name.startsWith("lateen"));
      throw designError({
        code: "missing-import",
        message: `Cannot find the package "${specifier}".`,
        src,
        fix: `Import from ${offered.join(", ")}, or from a file of yours, starting with "./".`,
      });
    }
    let module = this.packages.get(specifier);
    if (!module) {
      const supplied = modules[specifier];
      const host = typeof supplied === "function" ? await supplied() : (supplied as HostModule);
      module =
        "exports" in host
          ? objectModule(host.exports)
          : await this.load(host.entry, projectFiles(host.files));
      this.packages.set(specifier, module);
    }
    return module;
  }
}

function exists(path: string, files: FileSource): boolean {
  return (files.read(path) ?? files.readBytes(path)) !== undefined;
}

function asEsModule<T extends object>(object: T): T {
  return Object.defineProperty(object, "__esModule", { value: true });
}

function objectModule(object: object): LoadedModule {
  const exports = asEsModule({ ...object });
  return { exports, provides: (name) => name in exports };
}

function dataModule(value: unknown): LoadedModule {
  const fields = typeof value === "object" && !Array.isArray(value) ? value : {};
  return objectModule({ ...fields, default: value });
}

/** A misspelt import would otherwise be `undefined`, which hardware may take for a default. */
function checkNames({ specifier, names }: StaticImport, module: LoadedModule): void {
  for (const [name, src] of names) {
    if (module.provides(name)) continue;
    const message = `"${splitSpecifier(specifier).specifier}" has no export named ${name}.`;
    throw designError({ code: "missing-export", message, src });
  }
}
