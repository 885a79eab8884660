import { cellInputs, type Cell, type NetId, type RegisterCell } from "@lateen/netlist";

/** Yosys's names, for the kinds whose name is not simply theirs with a `$`. Wiring has none. */
const TYPES: Partial<Record<Cell["kind"], string | undefined>> = {
  buf: undefined,
  slice: undefined,
  concat: undefined,
  const: undefined,
  any: "$reduce_or",
  all: "$reduce_and",
  parity: "$reduce_xor",
  divFloor: "$divfloor",
  modFloor: "$modfloor",
  divTrunc: "$div",
  modTrunc: "$mod",
  switch: "$pmux",
  latch: "$dlatch",
  memoryRead: "$memrd",
  memoryWrite: "$memwr",
  tristate: "$tribuf",
  anyValue: "$anyseq",
  anyConstant: "$anyconst",
};

function registerType({ reset, load, enable }: RegisterCell): string {
  const prefix = load ? "al" : reset ? (reset.async ? "a" : "s") : "";
  return `$${prefix}dff${enable === undefined ? "" : "e"}`;
}

/** The type that `t:` matches. Wiring has none: in Yosys it is no cell. */
export function cellType(cell: Cell): string | undefined {
  if (cell.kind === "register") return registerType(cell);
  if (cell.kind === "instance") return cell.module;
  if (cell.kind === "check") return `$${cell.flavor}`;
  return cell.kind in TYPES ? TYPES[cell.kind] : `$${cell.kind}`;
}

export interface CellPort {
  readonly name: string;
  readonly direction: "input" | "output" | "inout";
  readonly net: NetId;
}

/** A cell's connections under Yosys's port names, which rules such as `-[CLK]` refer to. */
export function cellPorts(cell: Cell): readonly CellPort[] {
  if (cell.kind === "instance") return cell.ports;
  const ports = Object.entries(inputPorts(cell)).flatMap(([name, nets]) =>
    [nets ?? []].flat().map((net): CellPort => ({ name, direction: "input", net })),
  );
  if (!("out" in cell)) return ports;
  const isStorage = cell.kind === "register" || cell.kind === "latch";
  const name = isStorage ? "Q" : cell.kind === "memoryRead" ? "DATA" : "Y";
  return [...ports, { name, direction: "output", net: cell.out }];
}

function inputPorts(cell: Cell): Record<string, NetId | readonly NetId[] | undefined> {
  switch (cell.kind) {
    case "mux":
      return { A: cell.whenFalse, B: cell.whenTrue, S: cell.select };
    case "switch":
      return { A: cell.fallback, B: cell.cases.map((arm) => arm.value), S: cell.subject };
    case "register": {
      const { data, clock, enable, reset, load } = cell;
      const resetPort = reset?.async ? "ARST" : "SRST";
      return {
        D: data,
        CLK: clock,
        EN: enable,
        [resetPort]: reset?.signal,
        ALOAD: load?.signal,
        AD: load?.value,
      };
    }
    case "latch":
      return { D: cell.data, EN: cell.enable };
    case "memoryRead":
      return { ADDR: cell.address };
    case "memoryWrite":
      return { ADDR: cell.address, DATA: cell.data, EN: cell.enable, CLK: cell.clock };
    case "tristate":
      return { A: cell.data, EN: cell.enable, PAD: cell.pad };
    case "check":
    case "print": {
      const fixed = {
        A: cell.kind === "check" ? cell.condition : undefined,
        EN: cell.enable,
        TRG: cell.trigger?.clock,
      };
      const count = Object.values(fixed).filter((net) => net !== undefined).length;
      return { ...fixed, ARGS: cellInputs(cell).slice(count) };
    }
    default:
      return { A: "a" in cell ? cell.a : undefined, B: "b" in cell ? cell.b : undefined };
  }
}

const STATEFUL = new Set<Cell["kind"]>([
  "register",
  "latch",
  "memoryRead",
  "memoryWrite",
  "instance",
  "check",
  "print",
  "tristate",
  "anyValue",
  "anyConstant",
]);

/** Whether `%xe`, `%cie` and `%coe` pass through a cell. */
export function isEvaluable(cell: Cell): boolean {
  return !STATEFUL.has(cell.kind);
}
