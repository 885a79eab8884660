// The cells of a Liberty library, as Verilog modules that do what their functions say.
import type { LibraryCell, Logic } from "@lateen/gates";

/** A powered netlist connects these, though Liberty does not count them as pins. */
const SUPPLIES = ["VPWR", "VGND", "VPB", "VNB", "VDD", "VSS", "VNW", "VPW"];

/** A name as one Verilog identifier, whatever it holds. */
export function escapedName(name: string): string {
  return `\\${name.replace(/[^!-~]/g, "_")} `;
}

function pinText(cell: LibraryCell, name: string): string {
  for (const [bus, pins] of cell.buses)
    if (pins.includes(name)) return `${escapedName(bus)}[${pins.indexOf(name)}]`;
  return escapedName(name);
}

function logicText(cell: LibraryCell, logic: Logic): string {
  if (logic.op === "constant") return logic.value ? "1'b1" : "1'b0";
  if (logic.op === "name") return pinText(cell, logic.name);
  if (logic.op === "not") return `(~${logicText(cell, logic.a)})`;
  return `(${logicText(cell, logic.a)} ${{ and: "&", or: "|", xor: "^" }[logic.op]} ${logicText(cell, logic.b)})`;
}

function storageLines(cell: LibraryCell): string[] {
  const { storage } = cell;
  if (!storage) return [];
  const state = escapedName(storage.state);
  const controls = [
    ["$clear", storage.clear, "1'b0"],
    ["$preset", storage.preset, "1'b1"],
  ] as const;
  const loads = [...(storage.presetWins ? controls.toReversed() : controls)].flatMap(
    ([name, logic, value]) => (logic ? { name: escapedName(name), logic, value } : []),
  );
  const clock = storage.clock && { name: escapedName("$clock"), logic: storage.clock };
  const data = storage.data ? logicText(cell, storage.data) : state;
  const forced = loads
    .map(({ name, value }) => `if (${name}) ${state} <= ${value}; else `)
    .join("");
  const block =
    storage.kind === "flipFlop" && clock
      ? `always @(${[clock, ...loads].map(({ name }) => `posedge ${name}`).join(" or ")}) ${forced}${state} <= ${data};`
      : `always @* ${forced}if (${clock?.name ?? "1'b0"}) ${state} <= ${data};`;
  const wires = [...(clock ? [clock] : []), ...loads].map(
    ({ name, logic }) => `wire ${name} = ${logicText(cell, logic)};`,
  );
  return [`reg ${state};`, `wire ${escapedName(storage.inverse)} = ~${state};`, ...wires, block];
}

/** On one line. A cell with an output of no stated function is a black box. */
export function cellModule(cell: LibraryCell): string {
  const pins = [...cell.pins.values()];
  const inBus = new Set([...cell.buses.values()].flat());
  const ports = [
    ...pins.flatMap(({ name, direction }) =>
      inBus.has(name) ? [] : `${direction} ${escapedName(name)}`,
    ),
    ...[...cell.buses].map(
      ([name, bits]) =>
        `${cell.pins.get(bits[0] ?? "")?.direction ?? "input"} [${bits.length - 1}:0] ${escapedName(name)}`,
    ),
    ...SUPPLIES.flatMap((name) => (cell.pins.has(name) ? [] : `input ${name}`)),
  ];
  const assigns = pins.flatMap(({ name, logic, floats }) =>
    logic
      ? `assign ${pinText(cell, name)} = ${floats ? `${logicText(cell, floats)} ? 1'bz : ` : ""}${logicText(cell, logic)};`
      : [],
  );
  const isOpaque = pins.some(({ direction, logic }) => direction === "output" && !logic);
  const body = isOpaque ? [] : [...storageLines(cell), ...assigns];
  return `${isOpaque ? "(* blackbox *) " : ""}module ${escapedName(cell.name)}(${ports.join(", ")}); ${body.join(" ")} endmodule`;
}
