/**
 * Registers that have one name in two designs are very likely equal. Taking them to be so, and
 * proving that along with the outputs, leaves the solver with little but combinational logic.
 */
import { at, memoryPath, netPath, sourceNet } from "@lateen/netlist";
import { Aig, FALSE, INPUT, LATCH, nodeOf, type Literal } from "./model/aig";
import type { Model } from "./model/model";
import type { Word } from "./model/words";
import { Problem } from "./solve/problem";

/** `cpu/pc[3]`, `cpu.pc[3]` and `cpu_pc_3` are what tools make of one name. */
export function plainName(name: string): string {
  return name.replace(/[\W_]+/g, " ").trim();
}

/** The register that a cell such as `pc_reg[3]` or `pc[3]$_DFF_P_` is named after. */
export function storedName(cell: string): string {
  return cell.replace(/\$_\w+$|_reg(?=(\[\d+\]|_\d+_?)*$)/, "");
}

/** Every name under which the model keeps a bit, without the instance of the top that it is in. */
function latchesByName({ cone: { netlist }, kept }: Model): Map<string, Literal[]> {
  const named = new Map<string, Literal[]>();
  const add = (path: string, word: Word | undefined): void =>
    word?.forEach((latch, bit) => {
      const inner = path.slice(path.indexOf(".") + 1);
      const name = plainName(word.length > 1 ? `${inner}[${bit}]` : inner);
      named.set(name, [...(named.get(name) ?? []), latch]);
    });
  netlist.nets.forEach(({ name, scope }, net) => {
    if (name !== undefined && scope !== 0)
      add(netPath(netlist, net), kept.nets.get(sourceNet(netlist, net)));
  });
  for (const [memory, rows] of kept.rows)
    rows.forEach((word, row) => add(`${memoryPath(netlist, memory)}[${row}]`, word));
  return named;
}

/** For a latch of the graph, an earlier one that has the same name and power-up value. */
export function matchByName(model: Model): Map<number, number> {
  const twins = new Map<number, number>();
  const earliest = (node: number): number => {
    const twin = twins.get(node);
    return twin === undefined ? node : earliest(twin);
  };
  for (const [first = FALSE, ...others] of latchesByName(model).values()) {
    for (const other of others.filter((latch) => (latch & 1) === (first & 1))) {
      const [a, b] = [earliest(nodeOf(first)), earliest(nodeOf(other))];
      if (a !== b) twins.set(Math.max(a, b), Math.min(a, b));
    }
  }
  return twins;
}

/**
 * The graph with each latch replaced by its twin. The output is true if `goal` is, or if twins are
 * about to differ. So if it never is, neither is `goal` in the real graph, whatever the matching.
 */
export function supposingEqual(
  { first, second }: Aig,
  twins: ReadonlyMap<number, number>,
  goal: Literal,
): Problem {
  const aig = new Aig();
  const copies: Literal[] = [FALSE];
  const copy = (literal: Literal): Literal => at(copies, nodeOf(literal)) ^ (literal & 1);
  for (let node = 1; node < first.length; node++) {
    const [kind, twin] = [at(first, node), twins.get(node)];
    if (kind === INPUT) copies.push(aig.input());
    else if (kind !== LATCH) copies.push(aig.and(copy(kind), copy(at(second, node))));
    else copies.push(twin === undefined ? aig.latch() : at(copies, twin));
  }
  const nextOf = (node: number): Literal => copy(at(second, node));
  first.forEach((kind, node) => {
    if (kind === LATCH && !twins.has(node)) aig.feed(at(copies, node), nextOf(node));
  });
  const differences = [...twins].map(([node, twin]) => aig.xor(nextOf(node), nextOf(twin)));
  return new Problem(aig, [aig.or(copy(goal), aig.any(differences))]);
}
