import type { MemoryMacro } from "@lateen/gates";
import {
  at,
  memoryPath,
  type Cell,
  type Diagnostic,
  type InstancePort,
  type Netlist,
} from "@lateen/netlist";

/** Nobody builds a larger memory from flip-flops. */
const MOST_FLIP_FLOP_BITS = 8192;

export interface WithMacros {
  readonly design: Netlist;
  /** By the name of the black box. */
  readonly macros: Readonly<Record<string, MemoryMacro>>;
  readonly warnings: readonly Diagnostic[];
}

/** The design with a black box in place of each large memory that is written to. */
export function withMemoryMacros(design: Netlist): WithMacros {
  let cells: readonly Cell[] = design.cells;
  const macros: Record<string, MemoryMacro> = {};
  const warnings: Diagnostic[] = [];
  for (const [id, array] of design.memories.entries()) {
    const { name, scope, src, width, depth } = array;
    if (width * depth <= MOST_FLIP_FLOP_BITS) continue;
    const reads = cells
      .filter((cell) => cell.kind === "memoryRead")
      .filter(({ memory }) => memory === id);
    const writes = cells
      .filter((cell) => cell.kind === "memoryWrite")
      .filter(({ memory }) => memory === id);
    if (writes.length === 0) continue;
    const input = (label: string, net: number): InstancePort => ({
      name: label,
      net,
      direction: "input",
    });
    const ports = [
      ...reads.flatMap(({ address, out }, port): InstancePort[] => [
        input(`raddr${port}`, address),
        { name: `rdata${port}`, net: out, direction: "output" },
      ]),
      ...writes.flatMap(({ clock, address, data, enable }, port) => [
        input(`clk${port}`, clock),
        input(`waddr${port}`, address),
        input(`wdata${port}`, data),
        input(`wen${port}`, enable),
      ]),
    ];
    const module = `memory${id}_${depth}x${width}`;
    const replaced = new Set<Cell>([...reads, ...writes]);
    cells = [
      ...cells.filter((cell) => !replaced.has(cell)),
      { kind: "instance", scope, src, name: `${name}_macro`, module, parameters: {}, ports },
    ];
    const writePorts = writes.map(({ edge, data }) => ({
      edge,
      isSigned: at(design.nets, data).signed,
    }));
    macros[module] = { array, readPorts: reads.length, writePorts };
    warnings.push({
      severity: "warning",
      code: "memory-macro",
      message: `${memoryPath(design, id)} is left as the black box ${module}, so its area is not counted`,
      src,
      fix: `A memory of more than ${MOST_FLIP_FLOP_BITS.toLocaleString("en")} bits needs an SRAM macro from your PDK.`,
    });
  }
  return { design: { ...design, cells }, macros, warnings };
}
