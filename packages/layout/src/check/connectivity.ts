/** Layout against netlist, with cells as black boxes: the same cells, no short and no open. */
import { NO_NET } from "../database/layout";
import { roleOf } from "../def/read-def";
import { isSupply } from "../technology/technology";
import { cellTitle } from "./cell-rules";
import { locateShort } from "./locate-short";
import { ANY_SIGNAL, placeOfContact } from "./trace";
import type { Contact, DrawnLayout, Terminal } from "./trace";
import type { Findings } from "./violations";

const NOWHERE = { x0: 0, y0: 0, x1: 0, y1: 0 };
/** Finding the place of a short costs a walk over its conductor. */
const MOST_LOCATED = 20;

export function checkConnectivity(drawn: DrawnLayout, findings: Findings): void {
  checkSameCells(drawn, findings);
  checkShorts(drawn, findings);
  checkOpens(drawn, findings);
}

function terminalTitle({ circuit }: DrawnLayout, { cell, pin, port }: Terminal): string {
  if (!cell) return `the port ${circuit.ports[port]?.name}`;
  return pin ? `${cellTitle(cell)}/${pin.name}` : `the inside of ${cellTitle(cell)}`;
}

function checkSameCells({ circuit, flat, instances }: DrawnLayout, findings: Findings): void {
  flat.cells.forEach((cell, index) => {
    const wanted = circuit.instances[instances[index] ?? -1]?.macro.name;
    const [place, drawn] = [{ where: cell.outline }, cell.macro.name];
    if (wanted === undefined) {
      const role = roleOf(cell.macro, circuit.technology);
      if (role !== "logic" && role !== "block") return;
      findings.add("lvs-cell-extra", { cell: cellTitle(cell) }, place);
    } else if (wanted !== drawn) {
      findings.add("lvs-cell-differs", { cell: cellTitle(cell), drawn, wanted }, place);
    }
  });
  const found = new Set(instances);
  circuit.instances.forEach(({ name }, index) => {
    if (!found.has(index)) findings.add("lvs-cell-missing", { cell: name }, { where: NOWHERE });
  });
}

/** A conductor may have terminals of one net, or else a single terminal of none. */
function checkShorts(drawn: DrawnLayout, findings: Findings): void {
  const { circuit, metal, terminals } = drawn;
  const title = (terminal: Terminal): string =>
    circuit.nets[terminal.net]?.name ?? terminalTitle(drawn, terminal);
  const firsts = new Array<Terminal | undefined>(metal.pieceCount).fill(undefined);
  const reported = new Set<string>();
  const mayMeet = (first: Terminal, next: Terminal): boolean => {
    if (first === next) return true;
    const net = circuit.nets[first.net];
    return next.net === ANY_SIGNAL ? !net || !isSupply(net) : first.net === next.net && !!net;
  };
  const diodesLast = terminals
    .filter(({ net }) => net !== ANY_SIGNAL)
    .concat(terminals.filter(({ net }) => net === ANY_SIGNAL));
  for (const terminal of diodesLast) {
    for (const contact of terminal.contacts) {
      const root = metal.conductors.root(contact.piece);
      const first = (firsts[root] ??= terminal);
      if (mayMeet(first, terminal)) continue;
      const args = { first: title(first), second: title(terminal) };
      const key = `${root} ${args.second}`;
      if (reported.has(key)) continue;
      reported.add(key);
      const sides = [first, terminal].map((side) =>
        reported.size > MOST_LOCATED ? [] : contactsOfNet(drawn, side, root),
      );
      const where = locateShort(metal, sides) ?? placeOfContact(drawn, contact).where;
      const net = Math.max(first.net, terminal.net);
      findings.add("lvs-short", args, { where, net: net < 0 ? undefined : net });
    }
  }
}

function contactsOfNet({ terminals, metal }: DrawnLayout, one: Terminal, root: number): Contact[] {
  return (one.net < 0 ? [one] : terminals.filter(({ net }) => net === one.net))
    .flatMap(({ contacts }) => contacts)
    .filter(({ piece }) => metal.conductors.root(piece) === root);
}

/**
 * One conductor must reach every terminal of a net. Of a signal pin that is in several parts any
 * one will do, but it carries nothing on to the others. Supplies and ports need all their parts.
 */
function checkOpens(drawn: DrawnLayout, findings: Findings): void {
  const { circuit, metal, terminals } = drawn;
  const byNet = circuit.nets.map((): Terminal[] => []);
  for (const terminal of terminals) {
    if (terminal.contacts.length > 0) byNet[terminal.net]?.push(terminal);
    else if (terminal.net !== NO_NET || !terminal.cell) {
      const where = terminal.cell?.outline ?? NOWHERE;
      findings.add("lvs-pin-missing", { pin: terminalTitle(drawn, terminal) }, { where });
    }
  }
  const rootOf = ({ piece }: Contact): number => metal.conductors.root(piece);
  byNet.forEach((members, net) => {
    const main = commonest(members.flatMap(({ contacts }) => [...new Set(contacts.map(rootOf))]));
    const isOnMain = (contact: Contact): boolean => rootOf(contact) === main;
    const reached = members.find(({ contacts }) => contacts.some(isOnMain));
    const reported = new Set<number>();
    for (const terminal of members) {
      const { pin, contacts } = terminal;
      const stray = contacts.find((contact) => !isOnMain(contact));
      if (!reached || !stray || reported.has(rootOf(stray))) continue;
      if (pin && !isSupply(pin) && contacts.some(isOnMain)) continue;
      reported.add(rootOf(stray));
      const ends = { pin: terminalTitle(drawn, terminal), other: terminalTitle(drawn, reached) };
      const args = { net: circuit.nets[net]?.name ?? "", ...ends };
      findings.add("lvs-open", args, { ...placeOfContact(drawn, stray), net });
    }
  });
}

function commonest(values: readonly number[]): number | undefined {
  const counts = new Map<number, number>();
  let best = values[0];
  for (const value of values) {
    const count = (counts.get(value) ?? 0) + 1;
    counts.set(value, count);
    if (count > (counts.get(best ?? value) ?? 0)) best = value;
  }
  return best;
}
