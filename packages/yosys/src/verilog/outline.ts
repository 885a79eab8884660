import { at, designError, type Diagnostic, type SourceLocation } from "@lateen/netlist";
import { extensionOf } from "@lateen/text";
import { adaptModule } from "./adapt";
import { FileSet } from "./file-set";
import { nameOf, tokenize, type Token } from "./lexer";
import { defineLines } from "./literals";
import { nameConnections, repeatDeclarations } from "./ports";
import { Preprocessor } from "./preprocess";
import { isForProof, type HdlSources } from "./request";
import { builtInSigns, fillDeclaredParameters, fillGivenParameters, signCasts } from "./signs";

export interface ModuleOutline {
  readonly name: string;
  readonly src: SourceLocation;
  /** Names in the module that may be those of other modules. */
  readonly mentions: ReadonlySet<string>;
  /** Empty unless it is written in Verilog. */
  readonly tokens: readonly Token[];
  readonly markedTop?: boolean | undefined;
  /** Set for a test bench, which Yosys is not shown. */
  readonly benchConstruct?: Diagnostic | undefined;
  readonly warnings: readonly Diagnostic[];
}

/** What can be known of the sources without Yosys. */
export interface Outline {
  /** The sources are read for a proof. */
  readonly formal: boolean;
  readonly files: FileSet;
  /** The files for Yosys to read, in order. */
  readonly sources: readonly string[];
  readonly modules: ReadonlyMap<string, ModuleOutline>;
  readonly dataFiles: ReadonlySet<string>;
  readonly warnings: readonly Diagnostic[];
}

export type SourceKind = "verilog" | "rtlil" | "blif" | "json";

const DEFINES_FILE = "(defines)";

export function sourceKind(path: string): SourceKind {
  const extension = extensionOf(path);
  if (extension === "il" || extension === "rtlil") return "rtlil";
  // A binary BLIF file arrives as its text.
  if (extension === "bblif") return "blif";
  return extension === "blif" || extension === "json" ? extension : "verilog";
}

export function outlineSources(request: HdlSources): Outline {
  const files = new FileSet(request);
  files.add(DEFINES_FILE, defineLines(request.options?.defines ?? {}));
  const sources = [DEFINES_FILE, ...readingOrder(request.sources, files)];
  const formal = isForProof(request.options);
  const preprocessor = new Preprocessor(files, formal);
  const modules = new Map<string, ModuleOutline>();
  const signs = builtInSigns();
  for (const path of sources) {
    const kind = sourceKind(path);
    const tokens = kind === "verilog" ? preprocessor.expand(path) : [];
    refuseBind(tokens);
    signCasts(tokens, signs, files);
    fillDeclaredParameters(tokens, files);
    const found =
      kind === "verilog"
        ? verilogModules(tokens, files)
        : netlistModules(kind, path, files.read(path) ?? "");
    for (const module of found) {
      const first = modules.get(module.name);
      if (first) {
        throw designError({
          code: "duplicate-module",
          message: `the module ${module.name} is defined twice`,
          src: module.src,
          related: [{ message: "it is also defined here", src: first.src }],
          fix: "Remove or rename one of them.",
        });
      }
      modules.set(module.name, module);
    }
  }
  const hardware = [...modules.values()].flatMap((one) => (one.benchConstruct ? [] : [one.tokens]));
  for (const tokens of hardware) {
    repeatDeclarations(tokens, files);
    fillGivenParameters(tokens, (name) => modules.get(name)?.tokens, files);
  }
  nameConnections(hardware, files);
  const { dataFiles, warnings } = preprocessor;
  return { files, sources, modules, dataFiles, warnings, formal };
}

/** Yosys reads a `bind` and then forgets it, and with it every assertion that it would add. */
function refuseBind(tokens: readonly Token[]): void {
  const bind = tokens.find(
    ({ text }, index) => text === "bind" && tokens[index + 1]?.kind === "word",
  );
  if (!bind) return;
  const fix = "Put the instance in the module itself, behind `ifdef FORMAL if it is for proofs.";
  throw designError({ code: "bind", message: "bind is not supported", src: bind.src, fix });
}

/** Macros and packages come first, and a file that another includes is not read a second time. */
function readingOrder(sources: readonly string[], files: FileSet): string[] {
  const included = new Set<string | undefined>();
  const scanned = [...new Set(sources)].map((path) => {
    const text = files.read(path);
    if (text === undefined) {
      throw designError({ code: "missing-file", message: `${path} was not found` });
    }
    if (sourceKind(path) !== "verilog") return { path, hasModules: true, onlyMacros: false };
    const tokens = tokenize(path, text);
    for (const [index, token] of tokens.entries()) {
      if (tokens[index - 1]?.text !== "`include") continue;
      const target = files.find(token.text.slice(1, -1), path);
      if (target !== path) included.add(target);
    }
    const hasModules = tokens.some((token) => token.text === "endmodule");
    return { path, hasModules, onlyMacros: !tokens.some((token) => token.text === ";") };
  });
  return scanned
    .filter(({ path }) => !included.has(path))
    .sort((a, b) => Number(a.hasModules) - Number(b.hasModules) || +b.onlyMacros - +a.onlyMacros)
    .map(({ path }) => path);
}

function verilogModules(all: readonly Token[], files: FileSet): ModuleOutline[] {
  const modules: ModuleOutline[] = [];
  let start: number | undefined;
  for (const [index, token] of all.entries()) {
    if (token.text === "module" || token.text === "macromodule") start ??= index;
    if (start === undefined || (token.text !== "endmodule" && index < all.length - 1)) continue;
    const tokens = all.slice(start, index + 1);
    const attribute = all[start - 1]?.kind === "pragma" ? all[start - 1] : undefined;
    const adaptation = adaptModule(tokens, files);
    if (adaptation.benchConstruct) {
      const hasLabel = all[index + 1]?.text === ":";
      blankOut(all.slice(attribute ? start - 1 : start, index + (hasLabel ? 3 : 1)), files);
    }
    const name = tokens[1] ?? token;
    // An instance is a module's name, followed by parameters or a name of its own.
    const mentions = tokens.filter(
      (_, i) => i > 1 && /^[#\\`a-z_(]/i.test(tokens[i + 1]?.text ?? ""),
    );
    modules.push({
      name: nameOf(name),
      src: name.src,
      mentions: new Set(mentions.map(nameOf)),
      tokens,
      markedTop: /^\(\*.*\btop\b/.test(attribute?.text ?? ""),
      ...adaptation,
    });
    start = undefined;
  }
  return modules;
}

/** Token by token, so that the directives between them still pair up. */
function blankOut(tokens: readonly Token[], files: FileSet): void {
  for (const token of tokens) files.remove(token);
}

const DECLARATIONS = {
  rtlil: /^[ \t]*(?:(module)|cell|(attribute \\top))[ \t]+\\?(\S+)/gm,
  blif: /^[ \t]*\.(?:(model)|subckt|gate)()[ \t]+(\S+)/gm,
};

function netlistModules(
  kind: Exclude<SourceKind, "verilog">,
  file: string,
  text: string,
): ModuleOutline[] {
  const blank = { src: { file, line: 1, column: 1 }, tokens: [], warnings: [] };
  if (kind === "json") {
    return Object.entries(jsonModules(file, text)).map(([name, module]) => ({
      ...blank,
      name,
      mentions: new Set(Object.values(module?.cells ?? {}).map((cell) => String(cell?.type))),
      markedTop: module?.attributes?.top !== undefined,
    }));
  }
  const modules: (ModuleOutline & { mentions: Set<string> })[] = [];
  let markedTop = false;
  for (const [, declares, marks, name = ""] of text.matchAll(DECLARATIONS[kind])) {
    if (declares) modules.push({ ...blank, name, mentions: new Set(), markedTop });
    else if (!marks && modules.length > 0) at(modules, modules.length - 1).mentions.add(name);
    markedTop = Boolean(marks);
  }
  return modules;
}

/** Yosys will check the rest of the file. */
interface UncheckedModule {
  readonly attributes?: { readonly top?: unknown };
  readonly cells?: Record<string, { readonly type?: unknown } | null>;
}

function jsonModules(file: string, text: string): Record<string, UncheckedModule | null> {
  try {
    return (JSON.parse(text) as { modules?: Record<string, UncheckedModule> }).modules ?? {};
  } catch (error) {
    const reason = error instanceof Error ? error.message : String(error);
    const before = text
      .slice(0, Number(/position (\d+)/.exec(reason)?.[1] ?? text.length))
      .split("\n");
    const src = { file, line: before.length, column: (before.at(-1)?.length ?? 0) + 1 };
    throw designError({ code: "bad-json", message: `this is not valid JSON: ${reason}`, src });
  }
}
