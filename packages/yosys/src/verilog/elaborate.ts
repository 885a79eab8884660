import { DesignError, type Diagnostic } from "@lateen/netlist";
import { extensionOf } from "@lateen/text";
import type { JsonDesign } from "../import/json";
import { parseSourceAttribute, yosysText } from "../run/log";
import { quotePath } from "../run/quote";
import { runYosys, type RunListeners, type YosysResult } from "../run/runner";
import { explain, userPlace } from "./explain";
import { userPaths, yosysPath } from "./file-set";
import { identifier } from "./literals";
import { checkMemoryImages, orderMemoryImages } from "./memory-images";
import { sourceKind, type Outline } from "./outline";
import { Preprocessor } from "./preprocess";
import { modulesUnder } from "./top";

/** A module with a value, as a Verilog constant, for some of its parameters. */
export interface Specialisation {
  readonly module: string;
  readonly parameters: readonly (readonly [name: string, literal: string])[];
}

export interface Elaborated {
  readonly design: JsonDesign;
  /** For each specialisation, the name of its module in `design`. */
  readonly tops: readonly string[];
  readonly warnings: readonly Diagnostic[];
}

/** Instantiating the wanted modules lets one run specialise them all, by Verilog's own rules. */
const ROOT = "lateen$root";
const ROOT_FILE = "(parameters)";

/** Has Yosys turn the wanted modules into cells, without optimising anything. */
export async function elaborateModules(
  outline: Outline,
  wanted: readonly Specialisation[],
  listeners: RunListeners,
): Promise<Elaborated> {
  const modules = modulesUnder(
    outline,
    wanted.map(({ module }) => module),
  );
  const benches = modules.flatMap((module) => module.benchConstruct ?? []);
  if (benches.length > 0) throw new DesignError(benches);
  outline.files.add(ROOT_FILE, rootModule(wanted));
  const root = new Preprocessor(outline.files);
  root.expand(ROOT_FILE);
  const imageWarnings = checkMemoryImages(
    { ...outline, dataFiles: new Set([...outline.dataFiles, ...root.dataFiles]) },
    modules,
  );

  const files = outline.files.forYosys();
  const run = (plainVerilog: boolean, quiet = true): Promise<YosysResult> =>
    runYosys({ files, script: script(outline, plainVerilog), quiet, ...listeners });
  let plainVerilog = false;
  let result = await run(plainVerilog);
  // A .v file is read as SystemVerilog first, which fails if it has names such as `logic`.
  const stoppedAt = (attempt: YosysResult): Diagnostic["src"] =>
    attempt.diagnostics.find((problem) => yosysText(problem).startsWith("syntax error"))?.src;
  const first = stoppedAt(result);
  if (first && extensionOf(first.file) !== "sv") {
    const retry = await run(true);
    const second = stoppedAt(retry);
    const order = (file: string): number => outline.sources.indexOf(userPaths(file));
    const gotFurther =
      !second || (order(second.file) - order(first.file) || second.line - first.line) > 0;
    if (gotFurther) [result, plainVerilog] = [retry, true];
  }

  const diagnostics = explain(result.diagnostics, outline);
  const errors = diagnostics.filter(({ severity }) => severity === "error");
  if (errors.some((error) => !error.src && error.code === "yosys")) {
    const src = lastPlaceIn((await run(plainVerilog, false)).log);
    throw new DesignError(errors.map((error) => ({ ...error, src: error.src ?? src })));
  }
  if (errors.length > 0) throw new DesignError(errors);

  const design = JSON.parse(restorePaths(result.output)) as JsonDesign;
  const instances = design.modules[ROOT]?.cells ?? {};
  return {
    design: orderMemoryImages(design, outline),
    tops: wanted.map(({ module }, index) => instances[`i${index}`]?.type ?? module),
    warnings: [
      ...outline.warnings,
      ...modules.flatMap((module) => module.warnings),
      ...imageWarnings,
      ...diagnostics,
    ],
  };
}

function restorePaths(json: string): string {
  const restore = (_: string, src: string): string => `"src": ${JSON.stringify(userPaths(src))}`;
  return json.replace(/"src": "([^"\\%]*%[^"\\]*)"/g, restore);
}

function rootModule(wanted: readonly Specialisation[]): string {
  const instances = wanted.map(({ module, parameters }, index) => {
    const list = parameters.map(([name, literal]) => `.${identifier(name)}(${literal})`);
    return `${identifier(module)}${list.length > 0 ? `#(${list.join(", ")})` : ""} i${index}();`;
  });
  return [`module ${ROOT};`, ...instances, "endmodule"].join("\n");
}

function script({ sources, formal }: Outline, plainVerilog: boolean): string[] {
  const reader = (path: string): string => {
    const kind = sourceKind(path);
    if (kind !== "verilog") return kind === "blif" ? "read_blif -wideports" : `read_${kind}`;
    const system = !plainVerilog || extensionOf(path) === "sv";
    return `read_verilog -defer -noblackbox${system ? " -sv" : ""}${formal ? " -formal" : ""}`;
  };
  return [
    ...[...sources, ROOT_FILE].map((path) => `${reader(path)} ${quotePath(yosysPath(path))}`),
    `hierarchy -check -top ${ROOT}`,
    // First, because `proc` drops the z arm of any mux that feeds a latch.
    "tribuf",
    // Any optimisation would drop signals that the user wants to watch, or choose a value for x.
    "proc -norom -noopt",
    "write_json",
  ];
}

/** Some errors name no place, but the full log says what Yosys was working on. */
function lastPlaceIn(log: string): Diagnostic["src"] {
  const places = [
    ...log.matchAll(/\$proc\$([^\s$]+:\d+)|^Input filename: (\S+)|input from `(\S+)'/gm),
  ];
  const [, process, ...files] = places.at(-1) ?? [];
  const line = /in line (\d+)/.exec(log.slice(log.lastIndexOf("ERROR")))?.[1] ?? 1;
  const file = files.find((name) => name !== undefined && name !== yosysPath(ROOT_FILE));
  return userPlace(parseSourceAttribute(process ?? (file ? `${file}:${line}` : "")));
}
