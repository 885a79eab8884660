import { elaborate, isDesign, toRtlil, type Design, type ExportOptions } from "@lateen/hdl-core";
import { designError, withSplitPads, type Netlist } from "@lateen/netlist";
import { extensionOf, normalizeText } from "@lateen/text";
import { quotePath } from "../run/quote";
import { runYosysOrThrow } from "../run/runner";
import { blackBoxDeclarations } from "./black-boxes";
import { seeingInnerClocks, withDelayedClocks } from "./inner-clocks";

export interface CxxrtlOptions extends ExportOptions {
  /**
   * Text by file name, for the design's black boxes. A Verilog or RTLIL module with a body is
   * compiled in, and one marked `cxxrtl_blackbox` declares a class. C++ is appended to the model.
   */
  readonly blackBoxes?: Readonly<Record<string, string>> | undefined;
}

const READERS: Readonly<Record<string, string>> = {
  v: "read_verilog -defer",
  sv: "read_verilog -defer -sv",
  il: "read_rtlil",
  rtlil: "read_rtlil",
};
const INCLUDED = ["vh", "svh"];
const APPENDED = ["cc", "cpp", "cxx"];

/** The modules that some sources define or declare. */
function definedModules(texts: readonly string[]): Set<string> {
  const code = texts.join("\n").replace(/\/\/.*|\/\*[^]*?\*\/|^\s*#.*/gm, " ");
  return new Set(
    [...code.matchAll(/\bmodule\s+(?:\\(\S+)|([\w$]+))/g)].map(
      ([, escaped, plain]) => escaped ?? plain ?? "",
    ),
  );
}

/** A design as a C++ model for Yosys's CXXRTL. A black box without a source gets a class to fill in. */
export async function toCxxrtl(
  design: Design | Netlist,
  options: CxxrtlOptions = {},
): Promise<string> {
  const netlist = withDelayedClocks(
    withSplitPads(isDesign(design) ? elaborate(design).netlist : design),
  );
  const sources = Object.entries(options.blackBoxes ?? {}).map(([path, text]) => {
    return { path, text: normalizeText(text), kind: extensionOf(path) };
  });
  const stray = sources.find(
    ({ kind }) => ![...Object.keys(READERS), ...INCLUDED, ...APPENDED].includes(kind),
  );
  if (stray) {
    throw designError({
      code: "black-box",
      message: `cannot tell the language of the black-box source ${stray.path}`,
      fix: "Name it with .v, .sv, .il or .cc.",
    });
  }
  const hardware = sources.filter(({ kind }) => kind in READERS);
  const defined = definedModules(hardware.map(({ text }) => text));
  const cells = netlist.cells.filter(
    (cell) => cell.kind !== "instance" || !defined.has(cell.module),
  );
  const { output } = await runYosysOrThrow({
    files: {
      ...Object.fromEntries(sources.map(({ path, text }) => [path, text])),
      ".design.il": toRtlil(netlist, options),
      ".boxes.il": blackBoxDeclarations({ ...netlist, cells }),
    },
    script: [
      "read_rtlil .design.il .boxes.il",
      ...hardware.map(({ path, kind }) => `${READERS[kind]} ${quotePath(path)}`),
      "hierarchy -check",
      // The writer leaves out black boxes unless they are selected.
      "select =*",
      "write_cxxrtl",
    ],
    quiet: true,
  });
  return [
    seeingInnerClocks(output),
    ...sources.filter(({ kind }) => APPENDED.includes(kind)).map(({ text }) => text),
  ].join("\n");
}
