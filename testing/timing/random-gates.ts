import type { Library, LibraryCell } from "@lateen/gates";
import { Random } from "../random";

const PORT_BITS = 8;
/** Gates read from the last so many wires, which makes paths deep. */
const WINDOW = 150;

/**
 * Structural Verilog, module `top`, that uses every logic cell and flip-flop of a library. It has
 * the clocks `clka` and `clkb`, one also inverted, and some tied pins.
 */
export function randomGates(library: Library, seed: number, count: number): string {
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
  registers.forEach(({ cell, outputs }, index) => {
    const clock = random.pick(["clka", "clka", "clkb", "clkn"]);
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
    ...wires.map((wire) => `  wire ${wire};`),
    ...lines,
    "endmodule\n",
  ].join("\n");
}
