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

export interface Extras {
  /** The clocks pass two levels of buffers, and some are gated. */
  readonly tree?: boolean;
  readonly latches?: boolean;
}

/**
 * Structural Verilog, module `top`, that uses every logic cell and flip-flop of a library. It has
 * the clocks `clka` and `clkb`, one also inverted, and some tied pins.
 */
export function randomGates(
  library: Library,
  seed: number,
  count: number,
  extras: Extras = {},
): string {
  const random = new Random(seed);
  const pinsOf = (cell: LibraryCell, direction: string): string[] =>
    [...cell.pins.values()].filter((pin) => pin.direction === direction).map(({ name }) => name);
  const cells = [...library.cells.values()].filter((cell) => cell.usable && cell.arcs.length > 0);
  const isLatch = ({ storage, arcs }: LibraryCell): boolean =>
    storage?.kind === "latch" && arcs.some(({ role }) => role === "latch");
  const flipFlops = cells.filter(
    (cell) => cell.storage?.kind === "flipFlop" || (extras.latches && isLatch(cell)),
  );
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
    return [...leaves, branch(random.pick(ands), trunk, random.pick(starts))];
  };
  const roots = ["clka", "clka", "clkb", "clkn"];
  const clocks = extras.tree ? [...new Set(roots)].flatMap(grow) : roots;
  registers.forEach(({ cell, outputs }, index) => {
    const clock = random.pick(clocks);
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
