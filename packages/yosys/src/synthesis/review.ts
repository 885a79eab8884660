/** What in a design does not carry over to standard cells or an FPGA. */
import type { Library } from "@lateen/gates";
import {
  at,
  designError,
  driverOf,
  enablePort,
  memoryPath,
  netName,
  presetState,
  sourceNet,
  topPorts,
  writtenMemories,
  type Diagnostic,
  type Netlist,
} from "@lateen/netlist";
import type { FpgaFamily } from "./fpga";
import { familyOfPrimitive } from "./primitives";

/** Each bit becomes a flip-flop and about three gates, and Yosys has 4 GB at most. */
const MOST_MEMORY_BITS = 65_536;

const WIRING = ["buf", "slice", "concat", "const"];

/** Whether a design only connects cells, the library's among them, and so is to be left as it is. */
export function isMapped({ cells }: Netlist, library: Library): boolean {
  return (
    cells.some((cell) => cell.kind === "instance" && library.cells.has(cell.module)) &&
    cells.every(({ kind }) => kind === "instance" || WIRING.includes(kind))
  );
}

/** Right to within a small factor. */
export function roughGateCount({ cells, nets }: Netlist): number {
  const width = (net: number): number => at(nets, net).width;
  return cells.reduce((sum, cell) => {
    if (!("out" in cell) || WIRING.includes(cell.kind)) return sum;
    if (!("b" in cell) || !/^(mul|div|mod)/.test(cell.kind)) return sum + 2 * width(cell.out);
    const [a, b] = [width(cell.a), width(cell.b)];
    return sum + 6 * (cell.kind === "mul" ? a * b : Math.max(a, b, width(cell.out)) ** 2);
  }, 0);
}

export function checkSize(design: Netlist): void {
  const written = writtenMemories(design);
  const sizes = design.memories.map(({ width, depth }, id) =>
    written.has(id) ? width * depth : 0,
  );
  const bits = sizes.reduce((sum, size) => sum + size, 0);
  if (bits <= MOST_MEMORY_BITS) return;
  const largest = sizes.indexOf(Math.max(...sizes));
  throw designError({
    code: "too-large",
    message: `the memories hold ${bits.toLocaleString("en")} bits, and at most ${MOST_MEMORY_BITS.toLocaleString("en")} can be built from flip-flops`,
    src: design.memories[largest]?.src,
    fix: `Synthesise the part without ${memoryPath(design, largest)}, make it a black box for an SRAM macro, or choose an FPGA.`,
  });
}

/** Refuses storage that the library cannot build, since Yosys would not say where it is. */
export function checkStorage({ cells }: Netlist, library: Library, types: readonly string[]): void {
  const has = (pattern: RegExp): boolean => types.some((type) => pattern.test(type));
  for (const cell of cells) {
    const lacking =
      cell.kind === "latch"
        ? !has(/LATCH/) && "latch"
        : (cell.kind === "register" || cell.kind === "memoryWrite") && !has(/DFF/)
          ? "flip-flop"
          : cell.kind === "register" &&
            (cell.reset?.async || cell.load) &&
            !has(/DFF\w*_[NP]{2}/) &&
            "flip-flop with an asynchronous reset";
    if (lacking)
      throw designError({
        code: "unmappable",
        message: `the library ${library.name} has no ${lacking}`,
        src: cell.src,
      });
  }
}

/** Silicon powers up at random, though the simulation of its gates does not. */
export function powerUpWarnings(design: Netlist): Diagnostic[] {
  return presetState(design).map(({ name, src }) => ({
    severity: "warning",
    code: "power-up-value",
    message: `${name} has a power-up value, which standard cells cannot keep`,
    src,
    fix: "Make sure that a reset or a write sets it before it is read.",
  }));
}

/** Standard cells leave high impedance to the pad, which has to be told. */
export function floatingWarnings(design: Netlist): Diagnostic[] {
  return topPorts(design)
    .filter(({ enable }) => enable !== undefined)
    .map(({ net }) => {
      const name = netName(design, net);
      return {
        severity: "warning",
        code: "floating-output",
        args: { name },
        message: `${name} can float, so the gates have the further output ${enablePort(name)}, which is low while it does`,
        src: at(design.nets, net).src,
        fix: "Connect that to the output enable of the pad.",
      };
    });
}

/** Refuses the primitives that cannot work, and warns of the black boxes that nothing is known of. */
export function reviewBlackBoxes(design: Netlist, family: FpgaFamily): Diagnostic[] {
  const unknown = new Map<string, Diagnostic>();
  for (const cell of design.cells) {
    if (cell.kind !== "instance") continue;
    const { module, src, ports } = cell;
    if (familyOfPrimitive(module) !== family) {
      const message = `${module} is no cell of this family and stays a black box, so its size is not counted`;
      unknown.set(module, {
        severity: "warning",
        code: "black-box",
        args: { module },
        message,
        src,
      });
    }
    const tied = ports.find(
      ({ direction, net }) =>
        direction === "inout" && driverOf(design, sourceNet(design, net))?.kind === "const",
    );
    if (!tied) continue;
    throw designError({
      code: "unmappable",
      message: `the pin ${tied.name} of ${module} does not reach a pad`,
      src,
      fix: "Connect it to a port of the top, and declare that port inout.",
    });
  }
  return [...unknown.values()];
}
