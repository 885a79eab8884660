// RTLIL, BLIF and Yosys JSON, which Yosys reads.
import { DesignError, at, designError, type Diagnostic, type Netlist } from "@lateen/netlist";
import { extensionOf, normalizeText } from "@lateen/text";
import { escapedName, type ModuleOutline } from "@lateen/verilog";
import type { JsonDesign, JsonModule } from "../import/json";
import { quotePath } from "../run/quote";
import { runYosys, type RunListeners } from "../run/runner";

const READERS: Readonly<Record<string, string>> = {
  ...{ il: "read_rtlil", rtlil: "read_rtlil", json: "read_json" },
  // A binary BLIF file arrives as its text.
  ...{ blif: "read_blif -wideports", bblif: "read_blif -wideports" },
};

export function isNetlistFile(path: string): boolean {
  return Object.hasOwn(READERS, extensionOf(path));
}

const DECLARATIONS = {
  rtlil: /^[ \t]*(?:(module)|cell|(attribute \\top))[ \t]+\\?(\S+)/gm,
  blif: /^[ \t]*\.(?:(model)|subckt|gate)()[ \t]+(\S+)/gm,
};

/** What can be known of a file's modules without Yosys. */
export function outlineNetlistFile(file: string, text: string): ModuleOutline[] {
  const blank = {
    src: { file, line: 1, column: 1 },
    size: 0,
    hasPorts: true,
    isPart: false,
    parameters: () => [],
  };
  if (extensionOf(file) === "json") {
    return Object.entries(jsonModules(file, text)).map(([name, module]) => ({
      ...blank,
      name,
      mentions: new Set(Object.values(module?.cells ?? {}).map((cell) => String(cell?.type))),
      markedTop: module?.attributes?.top !== undefined,
    }));
  }
  const modules: (ModuleOutline & { mentions: Set<string> })[] = [];
  let markedTop = false;
  for (const [, declares, marks, name = ""] of text.matchAll(
    DECLARATIONS[extensionOf(file).endsWith("blif") ? "blif" : "rtlil"],
  )) {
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

/** Has Yosys read the files, without optimising anything. */
export async function readNetlistFiles(
  texts: ReadonlyMap<string, string>,
  listeners: RunListeners,
): Promise<{ design: JsonDesign; warnings: Diagnostic[] }> {
  // Yosys's file system has no `..`, and it cannot take every name.
  const paths = new Map(
    [...texts.keys()].map((path, index) => [`source${index}.${extensionOf(path)}`, path]),
  );
  const files = Object.fromEntries(
    [...paths].map(([name, path]) => [name, `${normalizeText(texts.get(path) ?? "")}\n`]),
  );
  const reads = [...paths.keys()].map((name) => `${READERS[extensionOf(name)]} ${quotePath(name)}`);
  // `tribuf` comes first, because `proc` drops the z arm of any mux that feeds a latch.
  const run = (quiet: boolean): ReturnType<typeof runYosys> =>
    runYosys({
      files,
      script: [...reads, "tribuf", "proc -norom -noopt", "write_json"],
      quiet,
      ...listeners,
    });
  const result = await run(true);
  const placed = result.diagnostics.map((one) => ({
    ...one,
    src: one.src && { ...one.src, file: paths.get(one.src.file) ?? one.src.file },
  }));
  const errors = placed.filter(({ severity }) => severity === "error");
  if (errors.length === 0)
    return { design: JSON.parse(result.output) as JsonDesign, warnings: placed };
  // An error may name no place, but the full log says which file Yosys was reading.
  const { log } = await run(false);
  const file =
    paths.get([...log.matchAll(/source\d+\.\w+/g)].at(-1)?.[0] ?? "") ?? [...texts.keys()][0] ?? "";
  const line = Number(/in line (\d+)/.exec(log.slice(log.lastIndexOf("ERROR")))?.[1] ?? 1);
  throw new DesignError(
    errors.map((error) => ({ ...error, src: error.src ?? { file, line, column: 1 } })),
  );
}

/** The ports of a design's modules, as Verilog black boxes for Verilog modules to instantiate. */
export function asBlackBoxes(design: JsonDesign, names: readonly string[]): string {
  const declare = (name: string): string => {
    const ports = Object.entries(design.modules[name]?.ports ?? {}).filter(
      ([, { bits }]) => bits.length > 0,
    );
    const list = ports.map(
      ([port, { direction, bits, signed }]) =>
        `${direction}${signed ? " signed" : ""} [${bits.length - 1}:0] ${escapedName(port)}`,
    );
    return `(* blackbox *) module ${escapedName(name)}(${list.join(", ")}); endmodule\n`;
  };
  return names.map(declare).join("");
}

/** The ports of a netlist, as a black box for a module of Yosys's to instantiate. */
export function asJsonBlackBox({ scopes, nets }: Netlist): JsonModule {
  const ports = at(scopes, 0).ports.map(({ direction, net }) => [
    at(nets, net).name,
    { direction, bits: Array<string>(at(nets, net).width).fill("x") },
  ]);
  return { attributes: { blackbox: 1 }, ports: Object.fromEntries(ports) };
}
