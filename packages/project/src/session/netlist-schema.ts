import { validateNetlist, type Netlist, type NetType } from "@lateen/hdl-core";
import * as v from "valibot";
import { locationSchema } from "./diagnostic-schema";

/** The most nets or cells that the page takes from the sandbox. docs/ide.md states it. */
const MAX_NETLIST_SIZE = 1_000_000;

const id = v.custom<number>((input) => Number.isSafeInteger(input) && (input as number) >= 0);
const maybeId = v.optional(id);
const bits = v.pipe(v.bigint(), v.minValue(0n));
const flag = v.optional(v.literal(true));
const maybeText = v.optional(v.string());
const src = v.optional(locationSchema);
const attributes = v.record(v.string(), v.union([v.string(), v.number(), v.bigint(), v.boolean()]));
const annotated = { src, attributes: v.optional(attributes) };
const direction = v.picklist(["input", "output", "inout"]);

const netType: v.GenericSchema<NetType> = v.lazy(() => netTypeForms);
const word = { width: id, signed: v.boolean(), type: v.optional(netType) };
const netTypeForms = v.variant("kind", [
  v.object({
    kind: v.literal("enum"),
    members: v.array(v.object({ name: v.string(), value: bits })),
  }),
  v.object({
    kind: v.literal("struct"),
    fields: v.array(v.object({ ...word, name: v.string(), offset: id })),
  }),
  v.object({ kind: v.literal("array"), length: id, element: v.object(word) }),
]);

const trigger = { clock: id, edge: v.picklist(["rising", "falling"]) };
const resetLine = { signal: id, async: v.boolean(), activeLow: v.boolean() };
const format = v.array(
  v.union([
    v.string(),
    v.object({ time: v.literal(true) }),
    v.object({
      net: id,
      as: v.picklist(["decimal", "hex", "binary", "octal", "char", "string", "name"]),
      width: maybeId,
      pad: v.optional(v.picklist(["zero", "left", "right"])),
      upperCase: flag,
    }),
  ]),
);

const out = id;
const reporting = { enable: id, trigger: v.optional(v.object(trigger)) };
const BINARY =
  "add sub mul divFloor modFloor divTrunc modTrunc and or xor eq ne lt le gt ge shl shr";

/** The fields of each kind of cell, beyond those that all have. */
const CELL_FIELDS: Record<string, v.ObjectEntries> = {
  const: { out, value: bits, undriven: flag },
  "buf not neg any all parity": { out, a: id, assignment: flag },
  [BINARY]: { out, a: id, b: id },
  slice: { out, a: id, offset: id },
  concat: { out, parts: v.array(id) },
  mux: { out, select: id, whenTrue: id, whenFalse: id },
  switch: {
    out,
    subject: id,
    cases: v.array(
      v.object({ patterns: v.array(v.object({ mask: bits, value: bits })), value: id }),
    ),
    fallback: id,
  },
  register: {
    out,
    ...trigger,
    data: id,
    init: bits,
    enable: maybeId,
    reset: v.optional(v.object({ ...resetLine, value: bits })),
    load: v.optional(v.object({ signal: id, value: id })),
    uninitialised: flag,
  },
  latch: { out, enable: id, data: id, init: bits, uninitialised: flag },
  memoryRead: { out, memory: id, address: id },
  memoryWrite: { ...trigger, memory: id, address: id, data: id, enable: id },
  tristate: { out, pad: id, data: id, enable: id },
  check: {
    ...reporting,
    flavor: v.picklist(["assert", "assume", "cover"]),
    condition: id,
    message: format,
  },
  print: { ...reporting, format },
  "anyValue anyConstant": { out, globalClock: v.optional(v.literal(true)) },
  instance: {
    name: v.string(),
    module: v.string(),
    parameters: attributes,
    ports: v.array(v.object({ name: v.string(), direction, net: id })),
  },
};

const cellsByKind = new Map<unknown, v.GenericSchema>(
  Object.entries(CELL_FIELDS).flatMap(([kinds, fields]) => {
    const schema = v.object({ ...annotated, scope: id, name: maybeText, ...fields });
    return kinds.split(" ").map((kind) => [kind, schema]);
  }),
);
const cell = v.lazy((input) => cellsByKind.get((input as { kind?: unknown })?.kind) ?? v.never());

const shape = v.object({
  scopes: v.array(
    v.object({
      ...annotated,
      name: v.string(),
      module: v.string(),
      parent: maybeId,
      ports: v.array(v.object({ direction, net: id })),
      definition: src,
    }),
  ),
  nets: v.array(
    v.object({ ...annotated, ...word, scope: id, name: maybeText, init: v.optional(bits) }),
  ),
  cells: v.array(cell),
  memories: v.array(
    v.object({
      ...annotated,
      ...word,
      scope: id,
      name: v.string(),
      depth: id,
      init: v.array(bits),
      initMask: v.optional(v.array(bits)),
    }),
  ),
  domains: v.array(
    v.object({ ...trigger, name: v.string(), scope: id, reset: v.optional(v.object(resetLine)) }),
  ),
  fsms: v.array(
    v.object({
      name: v.string(),
      state: id,
      initial: v.string(),
      transitions: v.array(
        v.object({
          from: maybeText,
          to: v.string(),
          guards: v.array(v.object({ net: id, level: v.boolean() })),
          src,
        }),
      ),
    }),
  ),
});

/** The references that `validateNetlist` takes on trust. A ring of scopes would hang a reader. */
function referencesHold({ scopes, nets, cells, memories, domains, fsms }: Netlist): boolean {
  const namedNets = [
    ...scopes.flatMap(({ ports }) => ports.map(({ net }) => net)),
    ...domains.flatMap(({ clock, reset }) => [clock, reset?.signal ?? clock]),
    ...fsms.map(({ state }) => state),
    ...fsms.flatMap((fsm) => fsm.transitions.flatMap(({ guards }) => guards.map(({ net }) => net))),
  ];
  return (
    scopes.every(({ parent }, at) => (parent === undefined ? at === 0 : parent < at)) &&
    [nets, cells, memories, domains].every((all) => all.every((it) => it.scope < scopes.length)) &&
    namedNets.every((net) => net < nets.length)
  );
}

/** Why data from an untrusted sender is no sound netlist, or nothing if it is one. */
export function netlistFault(data: unknown): string | undefined {
  try {
    const netlist = data as Netlist;
    if (Math.max(netlist.nets.length, netlist.cells.length) > MAX_NETLIST_SIZE) {
      return `it has more than ${MAX_NETLIST_SIZE.toLocaleString("en")} nets or cells`;
    }
    const [issue] = v.safeParse(shape, data, { abortEarly: true }).issues ?? [];
    if (issue) return `${v.getDotPath(issue)} is not valid`;
    return referencesHold(netlist) ? validateNetlist(netlist)[0] : "it refers to missing parts";
  } catch {
    return "it is incomplete";
  }
}

export const netlistSchema: v.GenericSchema<unknown, Netlist> = v.pipe(
  v.custom<Netlist>(() => true),
  v.rawCheck(({ dataset, addIssue }) => {
    const fault = netlistFault(dataset.value);
    if (fault) addIssue({ message: `The design cannot be shown: ${fault}` });
  }),
);
