import { MAX_WIDTH } from "./bits";
import { cellInputs, cellOutputs, cellTrigger } from "./cell-table";
import { at } from "./lookup";
import { cellName, netPath, topPorts } from "./paths";
import type { Cell, NetId, Netlist } from "./types";

/** The ways in which a netlist breaks the rules given in `types.ts`; empty for a sound one. */
export function validateNetlist(netlist: Netlist): string[] {
  return [...netFaults(netlist), ...connectionFaults(netlist)];
}

function* netFaults(netlist: Netlist): Generator<string> {
  const names = new Set<string>();
  const members = [
    ...netlist.nets,
    ...netlist.memories,
    ...netlist.scopes.map(({ name, parent }) => ({ name, scope: parent })),
  ];
  for (const { name, scope } of members) {
    if (name === undefined) continue;
    const key = `${scope} ${name}`;
    if (names.has(key)) yield `the name ${name} is used twice in scope ${scope}`;
    names.add(key);
  }
  for (const [id, { width }] of netlist.nets.entries()) {
    if (!Number.isInteger(width) || width < 1 || width > MAX_WIDTH) {
      yield `${netPath(netlist, id)} is ${width} bits wide`;
    }
  }
}

function* connectionFaults(netlist: Netlist): Generator<string> {
  const { nets, scopes } = netlist;
  const directions = new Map(scopes.flatMap((s) => s.ports.map((p) => [p.net, p.direction])));
  const driverCounts = new Uint32Array(nets.length);
  for (const port of topPorts(netlist)) if (port.direction !== "output") driverCounts[port.net] = 1;

  for (const [id, cell] of netlist.cells.entries()) {
    const isOwn = (net: NetId): boolean => at(nets, net).scope === cell.scope;
    const isChildPort = (net: NetId): boolean =>
      directions.has(net) && at(scopes, at(nets, net).scope).parent === cell.scope;
    for (const net of cellInputs(cell)) {
      if (!isOwn(net) && !isChildPort(net)) {
        yield `${cellName(netlist, id)} reads ${netPath(netlist, net)} from another scope`;
      }
    }
    for (const net of cellOutputs(cell)) {
      driverCounts[net] = at(driverCounts, net) + 1;
      const allowed =
        directions.get(net) === "input" ? cell.kind === "buf" && isChildPort(net) : isOwn(net);
      if (!allowed) yield `${cellName(netlist, id)} may not drive ${netPath(netlist, net)}`;
    }
    if (!operandsFit(netlist, cell)) yield `${cellName(netlist, id)} has ill-fitting operands`;
  }
  for (const [net, count] of driverCounts.entries()) {
    if (count !== 1) yield `${netPath(netlist, net)} has ${count} drivers`;
  }
}

function operandsFit(netlist: Netlist, cell: Cell): boolean {
  const width = (net: NetId): number => at(netlist.nets, net).width;
  const unsigned = (net: NetId): boolean => !at(netlist.nets, net).signed;
  const oneBit = (...nets: (NetId | undefined)[]): boolean =>
    nets.every((net) => net === undefined || width(net) === 1);
  const holds = (net: NetId, bits: bigint): boolean => bits >> BigInt(width(net)) === 0n;
  if (!oneBit(cellTrigger(cell)?.clock)) return false;
  switch (cell.kind) {
    case "const":
      return holds(cell.out, cell.value);
    case "shl":
    case "shr":
      return unsigned(cell.b);
    case "slice":
      return cell.offset >= 0 && cell.offset + width(cell.out) <= width(cell.a);
    case "concat":
      return cell.parts.reduce((sum, part) => sum + width(part), 0) === width(cell.out);
    case "mux":
      return oneBit(cell.select);
    case "register":
      return (
        oneBit(cell.enable, cell.reset?.signal, cell.load?.signal) &&
        holds(cell.out, cell.init) &&
        holds(cell.out, cell.reset?.value ?? 0n)
      );
    case "latch":
      return oneBit(cell.enable) && holds(cell.out, cell.init);
    case "memoryRead":
      return unsigned(cell.address) && width(cell.out) === at(netlist.memories, cell.memory).width;
    case "memoryWrite":
      return (
        unsigned(cell.address) && at(netlist.memories, cell.memory).width % width(cell.enable) === 0
      );
    case "tristate":
      return (
        width(cell.out) === width(cell.pad) && [1, width(cell.pad)].includes(width(cell.enable))
      );
    case "check":
      return oneBit(cell.condition, cell.enable);
    case "print":
      return oneBit(cell.enable);
    default:
      return true;
  }
}
