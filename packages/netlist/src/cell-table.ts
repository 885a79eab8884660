import {
  bits,
  count,
  either,
  flag,
  id,
  isObject,
  list,
  oneOf,
  optional,
  plain,
  record,
  text,
  yesOrNo,
  type Field,
  type Fields,
  type Role,
} from "./fields";
import type {
  Attributes,
  BinaryCell,
  Cell,
  FormatField,
  FormatPart,
  FreeCell,
  InstancePort,
  MemoryId,
  NetId,
  Pattern,
  RegisterCell,
  ResetLine,
  ScopeId,
  SwitchCase,
  Trigger,
  UnaryCell,
} from "./types";

type Kind = Cell["kind"];
type CellOf<K extends Kind, C = Cell> = C extends { kind: infer Own }
  ? K extends Own
    ? C
    : never
  : never;

/** What is particular to a kind of cell. */
type Operands<C> = Omit<C, "kind" | "scope" | "name" | "src" | "attributes">;

const reads = id("reads");
const drives = id("drives");
const memory = id("memory");

export const edge = oneOf("rising", "falling");
export const direction = oneOf("input", "output", "inout");
export const attributes = plain<Attributes>(
  (value) =>
    isObject(value) &&
    Object.values(value).every((item) =>
      ["string", "number", "bigint", "boolean"].includes(typeof item),
    ),
);

const trigger = optional(record<Trigger>({ clock: reads, edge }));

const timeField = record<{ time: true }>({ time: oneOf(true) });
const netField = record<FormatField>({
  net: reads,
  as: oneOf("decimal", "hex", "binary", "octal", "char", "string", "name"),
  width: optional(count),
  pad: optional(oneOf("zero", "left", "right")),
  upperCase: flag,
});
const format = list(
  either<FormatPart>(["reads"], (part) =>
    !isObject(part) ? text : "net" in part ? netField : timeField,
  ),
);

const portThat = (net: Field<NetId>): Field<InstancePort> =>
  record<InstancePort>({ name: text, direction, net });
const [readPort, drivenPort] = [portThat(reads), portThat(drives)];
const instancePort = either<InstancePort>(["reads", "drives"], (port) =>
  isObject(port) && port.direction === "output" ? drivenPort : readPort,
);

const unary: Fields<Operands<UnaryCell>> = { out: drives, a: reads, assignment: flag };
const binary: Fields<Operands<BinaryCell>> = { out: drives, a: reads, b: reads };
const free: Fields<Operands<FreeCell>> = { out: drives, globalClock: flag };

/**
 * What each kind of cell reads, drives and holds. Walks, renumbering, validation, the schema and
 * the printer all follow from it, and it does not compile until it has every kind and field of
 * `types.ts`. `cellInputs` gives the nets in the order in which they stand here.
 */
const CELL_TABLE: { readonly [K in Kind]: Fields<Operands<CellOf<K>>> } = {
  const: { out: drives, value: bits, undriven: flag },
  buf: unary,
  not: unary,
  neg: unary,
  any: unary,
  all: unary,
  parity: unary,
  add: binary,
  sub: binary,
  mul: binary,
  divFloor: binary,
  modFloor: binary,
  divTrunc: binary,
  modTrunc: binary,
  and: binary,
  or: binary,
  xor: binary,
  eq: binary,
  ne: binary,
  lt: binary,
  le: binary,
  gt: binary,
  ge: binary,
  shl: binary,
  shr: binary,
  slice: { out: drives, a: reads, offset: count },
  concat: { out: drives, parts: list(reads) },
  mux: { out: drives, select: reads, whenTrue: reads, whenFalse: reads },
  switch: {
    out: drives,
    subject: reads,
    cases: list(
      record<SwitchCase>({
        patterns: list(record<Pattern>({ mask: bits, value: bits })),
        value: reads,
      }),
    ),
    fallback: reads,
  },
  register: {
    out: drives,
    data: reads,
    clock: reads,
    edge,
    enable: optional(reads),
    reset: optional(
      record<ResetLine & { value: bigint }>({
        signal: reads,
        async: yesOrNo,
        activeLow: yesOrNo,
        value: bits,
      }),
    ),
    load: optional(record<NonNullable<RegisterCell["load"]>>({ signal: reads, value: reads })),
    init: bits,
    uninitialised: flag,
  },
  latch: { out: drives, data: reads, enable: reads, init: bits, uninitialised: flag },
  memoryRead: { out: drives, memory, address: reads },
  memoryWrite: { memory, address: reads, data: reads, enable: reads, clock: reads, edge },
  tristate: { out: drives, data: reads, enable: reads, pad: reads },
  check: {
    flavor: oneOf("assert", "assume", "cover"),
    condition: reads,
    enable: reads,
    trigger,
    message: format,
  },
  print: { enable: reads, trigger, format },
  anyValue: free,
  anyConstant: free,
  instance: { module: text, parameters: attributes, ports: list(instancePort) },
};

const OPERANDS = new Map<unknown, Field<Cell>>(
  Object.entries(CELL_TABLE).map(([kind, fields]) => [kind, record(fields as Fields<Cell>)]),
);

/** The part of any cell that the table describes. */
export const operands = either<Cell>(["reads", "drives", "memory"], (cell) =>
  OPERANDS.get((cell as Partial<Cell> | undefined)?.kind),
);

function idsOf(cell: Cell, role: Role): number[] {
  const ids: number[] = [];
  OPERANDS.get(cell.kind)?.collect(cell, role, ids);
  return ids;
}

/** Every net that a cell reads, clocks and resets included. A net may appear more than once. */
export function cellInputs(cell: Cell): readonly NetId[] {
  return idsOf(cell, "reads");
}

/** Every net that a cell drives. */
export function cellOutputs(cell: Cell): readonly NetId[] {
  return idsOf(cell, "drives");
}

/** The clock edge on which a cell acts, if it has one. */
export function cellTrigger(cell: Cell): Trigger | undefined {
  if ("clock" in cell) return cell;
  return "trigger" in cell ? cell.trigger : undefined;
}

export interface Renumbering {
  readonly net: (id: NetId) => NetId;
  readonly scope: (id: ScopeId) => ScopeId;
  readonly memory: (id: MemoryId) => MemoryId;
}

/** A copy of `cell` with every id in it replaced. */
export function renumberCell(cell: Cell, renumbering: Renumbering): Cell {
  const copy = operands.rename(cell, (old, role) =>
    role === "memory" ? renumbering.memory(old) : renumbering.net(old),
  );
  return Object.assign(copy, { scope: renumbering.scope(cell.scope) });
}
