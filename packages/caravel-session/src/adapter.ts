// A first wrapper for a design that was not written for Caravel, for its owner to adjust.
import { digitalPads, portsOfNetlist, type Chip, type ProjectPort } from "@lateen/caravel-model";
import { at, type Netlist } from "@lateen/netlist";
import type { Project } from "@lateen/project";
import { findTopFile, isScript, projectFiles } from "@lateen/session";
import { looksLikeClock, looksLikeReset } from "@lateen/waveform";

/** The pads below it serve the debug port, the housekeeping SPI, the UART and an interrupt. */
const FIRST_FREE_PAD = 8;

type Placement = readonly [port: ProjectPort, pad: number | undefined];

/** Gives each port the next pads that are free, if there are enough of them in a row. */
function place(ports: readonly ProjectPort[], chip: Chip): Placement[] {
  const free = new Set(digitalPads(chip).filter((pad) => pad >= FIRST_FREE_PAD));
  return ports.map((port) => {
    const run = (first: number): number[] =>
      Array.from({ length: port.width }, (_, bit) => first + bit);
    const pad = [...free].find((first) => run(first).every((next) => free.has(next)));
    if (pad !== undefined) for (const taken of run(pad)) free.delete(taken);
    return [port, pad];
  });
}

const isPlain = (name: string): boolean => /^[a-z_]\w*$/i.test(name);

const spell = (name: string): string => (isPlain(name) ? name : `\\${name} `);

function typeScriptAdapter(
  ports: readonly ProjectPort[],
  chip: Chip,
  file: string,
  name = "default",
): string {
  const own = ports.filter((port) => !["clk", "rst", "rst_n"].includes(port.name));
  const lines = place(own, chip).map(([port, pad]) => {
    const key = isPlain(port.name) ? port.name : JSON.stringify(port.name);
    if (pad === undefined) return `  // ${key}: there are no ${port.width} free pads in a row`;
    return `  ${key}: ${pad},${port.width > 1 ? ` // to ${pad + port.width - 1}` : ""}`;
  });
  const binding = name === "default" ? "design" : `{ ${name} as design }`;
  return [
    'import { onPads } from "lateen/caravel";',
    `import ${binding} from ${JSON.stringify(`./${file.replace(/\.ts$/, "")}`)};`,
    "",
    "// The pad of each port's bit 0. Keep clear of pads 1 to 4, the housekeeping SPI.",
    "const pads = {",
    ...lines,
    "};",
    "",
    `export default onPads(design, pads, "${chip}");`,
    "",
  ].join("\n");
}

function busLine(port: ProjectPort): string | undefined {
  if (port.direction !== "input") return undefined;
  if (looksLikeClock(port)) return "wb_clk_i";
  if (!looksLikeReset(port)) return undefined;
  return /(^|_)n(rst|reset)|(rst|reset)_?i?[nb]i?$/i.test(port.name) ? "~wb_rst_i" : "wb_rst_i";
}

function verilogAdapter(
  ports: readonly ProjectPort[],
  chip: Chip,
  instanceType: string,
  name: string,
): string {
  const pads = digitalPads(chip);
  const wanted = ports.filter((port) => !busLine(port) && port.direction !== "inout");
  const padOf = new Map(place(wanted, chip));
  const driven = new Set<number>();
  const connections = ports.map((port) => {
    const pad = padOf.get(port);
    const isInput = port.direction === "input";
    const connect = (net: string): string => `      .${spell(port.name)}(${net})`;
    if (pad === undefined)
      return connect(
        busLine(port) ?? (isInput ? `${port.width}'d0 /* no pads */` : "/* no pads */"),
      );
    const low = pads.indexOf(pad);
    for (let bit = 0; bit < port.width && !isInput; bit++) driven.add(low + bit);
    return connect(
      `${isInput ? "io_in" : "io_out"}[${port.width > 1 ? `${low + port.width - 1}:` : ""}${low}]`,
    );
  });
  const idle = [...pads.keys()].filter((index) => !driven.has(index));
  const tieOffs = idle
    .filter((index) => !idle.includes(index - 1))
    .map(
      (low) =>
        `  assign io_out[${idle.find((high) => high >= low && !idle.includes(high + 1))}:${low}] = 0;`,
    );
  const oeb = [...pads.keys()]
    .map((index) => (driven.has(index) ? 0 : 1))
    .reverse()
    .join("");
  const range = `[${pads.length - 1}:0]`;
  return [
    "// Puts the design's ports on pads. Keep clear of pads 1 to 4, the housekeeping SPI.",
    `module ${name} (`,
    "    input         wb_clk_i,",
    "    input         wb_rst_i,",
    `    input  ${range} io_in,`,
    `    output ${range} io_out,`,
    `    output ${range} io_oeb`,
    ");",
    `  ${instanceType} core (`,
    connections.join(",\n"),
    "  );",
    "",
    ...tieOffs,
    "  // A pad is driven while its bit is 0.",
    `  assign io_oeb = ${pads.length}'b${oeb};`,
    "endmodule",
    "",
  ].join("\n");
}

/** The project with a new top file, in the top design's language, that puts its ports on pads. */
export function withPadAdapter(project: Project, design: Netlist, chip: Chip): Project {
  const topFile = findTopFile(projectFiles(project.files), project.top) ?? "";
  const extension = isScript(topFile) ? "ts" : "v";
  let name = "user_project";
  for (let copy = 2; Object.hasOwn(project.files, `${name}.${extension}`); copy++)
    name = `user_project_${copy}`;
  const ports = portsOfNetlist(design);
  // The old top's parameters move to its instance.
  const overrides = Object.entries(project.verilog.parameters).map(
    ([key, value]) => `.${key}(${value})`,
  );
  const module = spell(at(design.scopes, 0).module);
  const instanceType = overrides.length > 0 ? `${module} #(${overrides.join(", ")})` : module;
  const text = isScript(topFile)
    ? typeScriptAdapter(ports, chip, topFile, project.top.name)
    : verilogAdapter(ports, chip, instanceType, name);
  const file = `${name}.${extension}`;
  const top = isScript(topFile) ? { file } : { file, name };
  return {
    ...project,
    files: { ...project.files, [file]: text },
    top,
    verilog: { ...project.verilog, parameters: {} },
  };
}
