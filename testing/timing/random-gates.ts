import { truthTable, type Library, type LibraryCell } from "@lateen/gates";
import { Random } from "../random";

const PORT_BITS = 8;
/** Gates read from the last so many wires, which makes paths deep. */
const WINDOW = 150;

/** Such as `0001` for an AND gate. */
function truthOf({ pins }: LibraryCell): string {
  const all = [...pins.values()];
  const inputs = all.filter(({ direction }) => direction === "input").map(({ name }) => name);
  const [output, other] = all.filter(({ direction }) => direction !== "input");
  if (!output?.logic || output.floats || other) return "";
  return truthTable(output.logic, inputs).map(Number).join("");
}

/** `inverted` has `clka` both ways. In a `tree` those clocks pass buffers, and some are gated. */
export type ClockShape = "bare" | "inverted" | "tree";

/**
 * Structural Verilog, module `top`, that uses every logic cell and flip-flop of a library. It has
 * the clocks `clka` and `clkb`, one also inverted, and some tied pins.
 */
export function randomGates(
  library: Library,
  seed: number,
  count: number,
  shape: ClockShape = "inverted",
): string {
  const random = new Random(seed);
  const pinsOf = (cell: LibraryCell, direction: string): string[] =>
    [...cell.pins.values()].filter((pin) => pin.direction === direction).map(({ name }) => name);
  const cells = [...library.cells.values()].filter((cell) => cell.usable && cell.arcs.length > 0);
  const flipFlops = cells.filter(({ storage }) => storage?.kind === "flipFlop");
  const logic = cells.filter(({ storage, checks }) => !storage && checks.length === 0);
  const inverters = logic.filter(
    ({ pins }) => pins.size === 2 && [...pins.values()].some((pin) => pin.logic?.op === "not"),
  );

  const lines: string[] = [];
  const wires: string[] = [];
  const place = (
    cell: LibraryCell,
    name: string,
    input: (pin: string) => string,
    outputs: readonly string[],
  ): void => {
    const pins = [
      ...pinsOf(cell, "input").map((pin) => `.${pin}(${input(pin)})`),
      ...pinsOf(cell, "output").map((pin, index) => `.${pin}(${outputs[index]})`),
    ];
    lines.push(`  ${cell.name} ${name} (${pins.join(", ")});`);
  };
  const newWires = (cell: LibraryCell): string[] =>
    pinsOf(cell, "output").map(() => `w${wires.push(`w${wires.length}`) - 1}`);

  const registers = Array.from({ length: Math.ceil(count / 7) }, () => random.pick(flipFlops)).map(
    (cell) => ({ cell, outputs: newWires(cell) }),
  );
  const starts = [...wires, ...Array.from({ length: PORT_BITS }, (_, bit) => `in[${bit}]`)];
  const source = (): string =>
    random.chance(0.4) ? random.pick(starts) : random.pick(wires.slice(-WINDOW));
  for (let gate = 0; gate < count - registers.length; gate++) {
    const cell = logic[gate] ?? random.pick(logic);
    const inputs = pinsOf(cell, "input").map(() =>
      random.chance(0.015) ? `1'b${random.int(0, 1)}` : source(),
    );
    place(cell, `g${gate}`, () => inputs.pop() ?? "", newWires(cell));
  }
  place(random.pick(inverters), "invert", () => "clka", ["clkn"]);
  const branches: string[] = [];
  const branch = (cell: LibraryCell, ...inputs: string[]): string => {
    const wire = `c${branches.length}`;
    place(cell, `t${branches.push(wire) - 1}`, () => inputs.shift() ?? "", [wire]);
    return wire;
  };
  const withTruth = (truth: string): LibraryCell[] =>
    logic.filter((cell) => truthOf(cell) === truth);
  const grow = (root: string): string[] => {
    const [buffers, ands] = [withTruth("01"), withTruth("0001")];
    const trunk = branch(random.pick(buffers), root);
    const limbs = [0, 1].map(() => branch(random.pick(buffers), trunk));
    const leaves = [...limbs, ...limbs].map((limb) => branch(random.pick(buffers), limb));
    // OpenSTA holds the enable of an inverted clock a period too early, so that one is not gated.
    return root === "clkn"
      ? leaves
      : [...leaves, branch(random.pick(ands), trunk, random.pick(["w0", "in[0]"]))];
  };
  const roots = ["clka", "clka", "clkb", ...(shape === "bare" ? [] : ["clkn"])];
  const clocks = shape === "tree" ? [...new Set(roots)].flatMap(grow) : roots;
  registers.forEach(({ cell, outputs }, index) => {
    // OpenSTA checks no enable that comes from a register behind its own gate.
    const clock = shape === "tree" && index === 0 ? "clka" : random.pick(clocks);
    const isClock = (pin: string): boolean =>
      cell.arcs.some(({ role, from }) => role === "launch" && from === pin);
    place(cell, `r${index}`, (pin) => (isClock(pin) ? clock : random.pick(wires)), outputs);
  });
  for (let bit = 0; bit < PORT_BITS; bit++)
    place(random.pick(inverters), `o${bit}`, source, [`out[${bit}]`]);
  return [
    "module top (clka, clkb, in, out);",
    "  input clka;\n  input clkb;\n  wire clkn;",
    `  input [${PORT_BITS - 1}:0] in;\n  output [${PORT_BITS - 1}:0] out;`,
    ...[...wires, ...branches].map((wire) => `  wire ${wire};`),
    ...lines,
    "endmodule\n",
  ].join("\n");
}

/** Module `top`: a pipeline of latches, open in turn on `clka` and `clkb`, with logic of random lengths between. */
export function randomLatches(library: Library, seed: number, count: number): string {
  const random = new Random(seed);
  const cells = [...library.cells.values()].filter(({ usable }) => usable);
  const buffers = cells.filter((cell) => truthOf(cell) === "01" || truthOf(cell) === "10");
  const latches = cells.filter(
    ({ pins, arcs }) => pins.size === 3 && arcs.some(({ role }) => role === "latch"),
  );
  const lines: string[] = [];
  const place = (cell: LibraryCell, name: string, clock: string): void => {
    const [from, to] = [lines.length === 0 ? "in" : `w${lines.length - 1}`, `w${lines.length}`];
    const pins = [...cell.pins.values()].map((pin) => {
      const isClock = cell.arcs.some((arc) => arc.role === "launch" && arc.from === pin.name);
      return `.${pin.name}(${pin.direction === "output" ? to : isClock ? clock : from})`;
    });
    lines.push(`  wire ${to}; ${cell.name} ${name} (${pins.join(", ")});`);
  };
  for (let stage = 0; stage < count; stage++) {
    place(random.pick(latches), `r${stage}`, stage % 2 === 0 ? "clka" : "clkb");
    for (let left = random.int(1, 14); left > 0; left--)
      place(random.pick(buffers), `g${lines.length}`, "");
  }
  return [
    "module top (clka, clkb, in);",
    "  input clka;\n  input clkb;\n  input in;",
    ...lines,
    "endmodule\n",
  ].join("\n");
}
