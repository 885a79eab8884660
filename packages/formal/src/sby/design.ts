import { DesignError, checkNetlist, type Diagnostic, type SourceLocation } from "@lateen/netlist";
import {
  importHdl,
  importYosysJson,
  runYosys,
  sourceOf,
  textParameter,
  yosysText,
  type HdlRequest,
  type Imported,
  type JsonCell,
  type JsonDesign,
  type RunListeners,
} from "@lateen/yosys";
import type { SbyConfig } from "./config";
import { plainRequest } from "./plain-script";
import { sbyError } from "./tasks";
import { withUnknownResults } from "./unknowns";

/** Where the paths of `[files]` lead. */
export interface SbyFiles {
  /** The files at a path that the `.sby` file gives: one, those of a folder, or none. */
  find(
    path: string,
  ): readonly { readonly path: string; readonly below: string; readonly text: string }[];
}

const RESULT = "lateen-design.json";
const MARK = "lateen-line-";

/** The design that a task's script leaves, with places in the user's own files. */
export async function buildSbyDesign(
  config: SbyConfig,
  disk: SbyFiles,
  listeners: RunListeners = {},
): Promise<Imported> {
  const files = new Map<string, string>();
  const origins = new Map<string, (line: number) => Pick<SourceLocation, "file" | "line">>();
  for (const entry of config.files) {
    const found = disk.find(entry.text);
    if (found.length === 0) throw sbyError(entry, `${entry.text} was not found`);
    for (const { path, below, text } of found) {
      const name = [entry.name.replace(/\/+$/, ""), below].filter(Boolean).join("/");
      files.set(name, text);
      origins.set(name, (line) => ({ file: path, line }));
    }
  }
  for (const [name, lines] of config.inline) {
    files.set(name, lines.map(({ text }) => `${text}\n`).join(""));
    origins.set(name, (line) => (lines[line - 1] ?? lines.at(-1))?.src ?? { file: name, line });
  }
  const place = (src: SourceLocation | undefined): SourceLocation | undefined => {
    const origin = src && origins.get(src.file)?.(src.line);
    return src && origin ? { file: origin.file, line: origin.line, column: src.column } : src;
  };

  const request = plainRequest(
    config.script.map(({ text }) => text),
    Object.fromEntries(files),
  );
  if (request) {
    const { netlist, warnings } = await readPlainly(request, place);
    return { netlist, warnings: [...config.warnings, ...warnings] };
  }

  const script = [
    ...config.script.flatMap(({ text }, index) => [`log -stderr ${MARK}${index}`, text]),
    `log -stderr ${MARK}end`,
    "hierarchy -simcheck -auto-top",
    "proc -norom",
    `write_json ${RESULT}`,
  ];
  const run = await runYosys({
    files: Object.fromEntries(files),
    script,
    quiet: true,
    ...listeners,
  });
  const diagnostics = run.diagnostics.map((problem) => ({ ...problem, src: place(problem.src) }));
  if (!run.ok) {
    const last = run.log.slice(run.log.lastIndexOf(MARK) + MARK.length);
    const src = (config.script[parseInt(last)] ?? config.script.at(-1))?.src;
    const errors = diagnostics.filter(({ severity }) => severity === "error");
    throw new DesignError(errors.map((error) => ({ ...error, src: error.src ?? src })));
  }

  const design = JSON.parse(new TextDecoder().decode(run.files[RESULT]), (key, value: unknown) => {
    if (key !== "src" || typeof value !== "string") return value;
    const src = place(sourceOf({ attributes: { src: value } }));
    return src ? `${src.file}:${src.line}.${src.column}` : value;
  }) as JsonDesign;
  const warnings: Diagnostic[] = [
    ...config.warnings,
    ...diagnostics.filter(
      (problem) => !yosysText(problem).includes("limited support for tri-state"),
    ),
  ];
  const imported = importYosysJson(withoutLiveness(design, warnings), { formal: true });
  const loops = checkNetlist(imported.netlist).filter(({ severity }) => severity === "error");
  if (loops.length > 0) throw new DesignError(loops);
  return {
    netlist: withUnknownResults(imported.netlist),
    warnings: [...warnings, ...imported.warnings],
  };
}

async function readPlainly(
  request: HdlRequest,
  place: (src: SourceLocation | undefined) => SourceLocation | undefined,
): Promise<Imported> {
  const placed = <T extends { src?: SourceLocation | undefined }>(item: T): T => ({
    ...item,
    src: place(item.src),
  });
  const placedProblem = (problem: Diagnostic): Diagnostic => ({
    ...placed(problem),
    related: problem.related?.map(placed),
  });
  const { netlist, warnings } = await importHdl(request).catch((error: unknown) => {
    throw error instanceof DesignError
      ? new DesignError(error.diagnostics.map(placedProblem))
      : error;
  });
  const scopes = netlist.scopes.map((scope) => ({
    ...placed(scope),
    definition: place(scope.definition),
  }));
  const [nets, cells, memories] = [
    netlist.nets.map(placed),
    netlist.cells.map(placed),
    netlist.memories.map(placed),
  ];
  return {
    netlist: { ...netlist, scopes, nets, cells, memories },
    warnings: warnings.map(placedProblem),
  };
}

function isLiveness(cell: JsonCell): boolean {
  return (
    /^\$?(live|fair)$/.test(cell.type === "$check" ? textParameter(cell, "FLAVOR") : cell.type) &&
    cell.type.startsWith("$")
  );
}

/** SymbiYosys too leaves these out of every mode but `live`. */
function withoutLiveness(design: JsonDesign, warnings: Diagnostic[]): JsonDesign {
  const modules = Object.entries(design.modules).map(([name, module]) => {
    const cells = Object.entries(module.cells ?? {});
    for (const [, cell] of cells.filter(([, one]) => isLiveness(one))) {
      const message = "liveness is not supported, so this property is not checked";
      warnings.push({ severity: "warning", code: "liveness", message, src: sourceOf(cell) });
    }
    return [
      name,
      { ...module, cells: Object.fromEntries(cells.filter(([, cell]) => !isLiveness(cell))) },
    ];
  });
  return { modules: Object.fromEntries(modules) };
}
