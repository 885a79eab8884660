import { pass, type Cell, type CellId, type NetId, type NetlistEditor } from "lateen/netlist";

const ones = (width: number): bigint => (1n << BigInt(width)) - 1n;

/** Which bits of its operands a cell needs, to make the bits `used` of its result. */
function needs(design: NetlistEditor, id: CellId, used: bigint): [NetId, bigint][] {
  const cell = design.cell(id);
  const width = (net: NetId): number => design.net(net).width;
  /** Past its top, an operand repeats its sign. */
  const bitsOf = (net: NetId, bits: bigint): [NetId, bigint] => {
    const usesSign = design.net(net).signed && bits > ones(width(net));
    return [net, (bits & ones(width(net))) | (usesSign ? 1n << BigInt(width(net) - 1) : 0n)];
  };
  switch (cell.kind) {
    case "buf":
    case "not":
      return [bitsOf(cell.a, used)];
    case "and":
    case "or":
    case "xor":
      return [bitsOf(cell.a, used), bitsOf(cell.b, used)];
    case "add":
    case "sub":
    case "mul":
      // A carry only moves up.
      return [cell.a, cell.b].map((net) => bitsOf(net, ones(used.toString(2).length)));
    case "slice":
      return [[cell.a, used << BigInt(cell.offset)]];
    case "concat": {
      let offset = 0;
      return cell.parts.map((part) => {
        const low = BigInt(offset);
        offset += width(part);
        return [part, (used >> low) & ones(width(part))];
      });
    }
    default: {
      const chosen = dataOf(cell);
      // A net that is both data and a select or a clock stands twice among the inputs.
      return design.inputs(id).map((net) => {
        const place = chosen.indexOf(net);
        if (place >= 0) chosen.splice(place, 1);
        return place >= 0 ? bitsOf(net, used) : [net, ones(width(net))];
      });
    }
  }
}

/** The operands that a cell hands on bit for bit. */
function dataOf(cell: Cell): NetId[] {
  if (cell.kind === "mux") return [cell.whenTrue, cell.whenFalse];
  if (cell.kind === "switch") return [...cell.cases.map(({ value }) => value), cell.fallback];
  return cell.kind === "register" || cell.kind === "latch" ? [cell.data] : [];
}

/** Such as `[7:5], [0]`. */
function ranges(bits: bigint): string {
  const digits = bits.toString(2);
  const runs = [...digits.matchAll(/1+/g)].map(({ 0: run, index }) => {
    const high = digits.length - 1 - index;
    return run.length > 1 ? `[${high}:${high - run.length + 1}]` : `[${high}]`;
  });
  return runs.join(", ");
}

/** Lists the bits of named signals that reach no output, memory, check, print or black box. */
export default pass("Unused bits", (design) => {
  const { nets, cells, scopes } = design.netlist;
  const used = nets.map(() => 0n);
  const pending: NetId[] = [];
  const use = (net: NetId, bits: bigint = ones(design.net(net).width)): void => {
    const before = used[net] ?? 0n;
    used[net] = before | bits;
    if (used[net] !== before) pending.push(net);
  };

  for (const { direction, net } of scopes[0]?.ports ?? []) if (direction === "output") use(net);
  for (const [id, cell] of cells.entries()) {
    if (!("out" in cell) || cell.kind === "tristate") design.inputs(id).forEach((net) => use(net));
  }
  for (let net = pending.pop(); net !== undefined; net = pending.pop()) {
    const driver = design.driver(net);
    if (driver !== undefined)
      for (const need of needs(design, driver, used[net] ?? 0n)) use(...need);
  }

  for (const [id, net] of nets.entries()) {
    const unused = ones(net.width) & ~(used[id] ?? 0n);
    if (net.name === undefined || unused === 0n) continue;
    const which = used[id] === 0n ? "never used" : `bits ${ranges(unused)} are unused`;
    design.report(`${design.path(id)}: ${which}`, net);
  }
});
