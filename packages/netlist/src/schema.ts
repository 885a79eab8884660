import { attributes, direction, edge, operands } from "./cell-table";
import {
  bits,
  count,
  either,
  id,
  isObject,
  list,
  optional,
  record,
  text,
  yesOrNo,
  type Field,
  type Role,
} from "./fields";
import type {
  Cell,
  DomainInfo,
  EnumMember,
  FieldType,
  FsmInfo,
  FsmTransition,
  MemoryArray,
  Net,
  NetType,
  Netlist,
  Port,
  ResetLine,
  Scope,
  SourceLocation,
  WordType,
} from "./types";
import { validateNetlist } from "./validate";

/** The most nets or cells that the page takes from the sandbox. docs/ide.md states it. */
const MAX_NETLIST_SIZE = 1_000_000;

const net = id("named");
const scope = id("scope");
const src = optional(record<SourceLocation>({ file: text, line: count, column: count }));
const annotated = { src, attributes: optional(attributes) };

const netType: Field<NetType> = either<NetType>([], (type) =>
  isObject(type) ? NET_TYPES.get(type.kind) : undefined,
);
const word = { width: count, signed: yesOrNo, type: optional(netType) };
const NET_TYPES = new Map<unknown, Pick<Field<never>, "fault">>([
  ["enum", record({ members: list(record<EnumMember>({ name: text, value: bits })) })],
  ["struct", record({ fields: list(record<FieldType>({ ...word, name: text, offset: count })) })],
  ["array", record({ length: count, element: record<WordType>(word) })],
  ["float", record({ exponentWidth: count, fractionWidth: count })],
]);

type Common = Pick<Cell, "scope" | "name" | "src" | "attributes">;
const common = record<Common>({ ...annotated, scope, name: optional(text) });
const cell: Field<Cell> = {
  ...operands,
  roles: [...operands.roles, "scope"],
  collect: (value, role, into) => (role === "scope" ? common : operands).collect(value, role, into),
  fault(value) {
    const isUnnamedInstance =
      isObject(value) && value.kind === "instance" && value.name === undefined;
    return isUnnamedInstance ? ["name"] : (operands.fault(value) ?? common.fault(value));
  },
};

const transition = record<FsmTransition>({
  from: optional(text),
  to: text,
  guards: list(record<FsmTransition["guards"][number]>({ net, level: yesOrNo })),
  src,
});

const wholeNetlist = record<Netlist>({
  scopes: list(
    record<Scope>({
      ...annotated,
      name: text,
      module: text,
      parent: optional(scope),
      ports: list(record<Port>({ direction, net, enable: optional(net) })),
      definition: src,
    }),
  ),
  nets: list(
    record<Net>({ ...annotated, ...word, scope, name: optional(text), init: optional(bits) }),
  ),
  cells: list(cell),
  memories: list(
    record<MemoryArray>({
      ...annotated,
      ...word,
      scope,
      name: text,
      depth: count,
      init: list(bits),
      initMask: optional(list(bits)),
    }),
  ),
  domains: list(
    record<DomainInfo>({
      name: text,
      scope,
      clock: net,
      edge,
      reset: optional(record<ResetLine>({ signal: net, async: yesOrNo, activeLow: yesOrNo })),
    }),
  ),
  fsms: list(
    record<FsmInfo>({ name: text, state: net, initial: text, transitions: list(transition) }),
  ),
});

/** The references that `validateNetlist` takes on trust. A ring of scopes would hang a reader. */
function referencesHold(netlist: Netlist): boolean {
  const { scopes, nets, memories } = netlist;
  const targets: Record<Role, readonly unknown[]> = {
    reads: nets,
    drives: nets,
    named: nets,
    memory: memories,
    scope: scopes,
  };
  return (
    scopes.every(({ parent }, at) => (parent === undefined ? at === 0 : parent < at)) &&
    wholeNetlist.roles.every((role) => {
      const ids: number[] = [];
      wholeNetlist.collect(netlist, role, ids);
      return ids.every((each) => each < targets[role].length);
    })
  );
}

/** Why data from an untrusted sender is no sound netlist, or nothing if it is one. */
export function netlistFault(data: unknown): string | undefined {
  try {
    const netlist = data as Netlist;
    if (Math.max(netlist.nets.length, netlist.cells.length) > MAX_NETLIST_SIZE) {
      return `it has more than ${MAX_NETLIST_SIZE.toLocaleString("en")} nets or cells`;
    }
    const path = wholeNetlist.fault(data);
    if (path) return `${path.join(".")} is not valid`;
    return referencesHold(netlist) ? validateNetlist(netlist)[0] : "it refers to missing parts";
  } catch {
    return "it is incomplete";
  }
}
