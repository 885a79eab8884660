import type { Cell, FormatPart, MemoryId, NetId, ScopeId, Trigger } from "@lateen/hdl-core";

export interface Renumbering {
  readonly net: (id: NetId) => NetId;
  readonly scope: (id: ScopeId) => ScopeId;
  readonly memory: (id: MemoryId) => MemoryId;
}

/** A copy of `original` with every id in it replaced. */
export function renumberCell(original: Cell, renumbering: Renumbering): Cell {
  const { net, memory } = renumbering;
  const optional = (id: NetId | undefined): NetId | undefined => (id === undefined ? id : net(id));
  const trigger = (edge: Trigger | undefined): Trigger | undefined =>
    edge && { ...edge, clock: net(edge.clock) };
  const format = (parts: readonly FormatPart[]): FormatPart[] =>
    parts.map((part) =>
      typeof part === "object" && "net" in part ? { ...part, net: net(part.net) } : part,
    );
  const scope = renumbering.scope(original.scope);
  const cell: Cell =
    "out" in original ? { ...original, scope, out: net(original.out) } : { ...original, scope };
  switch (cell.kind) {
    case "const":
    case "anyValue":
    case "anyConstant":
      return cell;
    case "concat":
      return { ...cell, parts: cell.parts.map(net) };
    case "mux":
      return {
        ...cell,
        select: net(cell.select),
        whenTrue: net(cell.whenTrue),
        whenFalse: net(cell.whenFalse),
      };
    case "switch":
      return {
        ...cell,
        subject: net(cell.subject),
        cases: cell.cases.map((arm) => ({ ...arm, value: net(arm.value) })),
        fallback: net(cell.fallback),
      };
    case "register":
      return {
        ...cell,
        clock: net(cell.clock),
        data: net(cell.data),
        enable: optional(cell.enable),
        reset: cell.reset && { ...cell.reset, signal: net(cell.reset.signal) },
        load: cell.load && { signal: net(cell.load.signal), value: net(cell.load.value) },
      };
    case "latch":
      return { ...cell, enable: net(cell.enable), data: net(cell.data) };
    case "memoryRead":
      return { ...cell, memory: memory(cell.memory), address: net(cell.address) };
    case "memoryWrite":
      return {
        ...cell,
        memory: memory(cell.memory),
        clock: net(cell.clock),
        address: net(cell.address),
        data: net(cell.data),
        enable: net(cell.enable),
      };
    case "tristate":
      return { ...cell, pad: net(cell.pad), data: net(cell.data), enable: net(cell.enable) };
    case "check":
      return {
        ...cell,
        condition: net(cell.condition),
        enable: net(cell.enable),
        trigger: trigger(cell.trigger),
        message: format(cell.message),
      };
    case "print":
      return {
        ...cell,
        enable: net(cell.enable),
        trigger: trigger(cell.trigger),
        format: format(cell.format),
      };
    case "instance":
      return { ...cell, ports: cell.ports.map((port) => ({ ...port, net: net(port.net) })) };
    default:
      return "b" in cell
        ? { ...cell, a: net(cell.a), b: net(cell.b) }
        : { ...cell, a: net(cell.a) };
  }
}
