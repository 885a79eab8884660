/** Reads a GDS as conductors and pins, and pairs its cells and labels with those of a netlist. */
import { DesignError } from "@lateen/netlist";
import { NO_NET, type Instance, type Layout } from "../database/layout";
import { gdsLayersOf } from "../gds/from-layout";
import type { GdsCell, GdsLibrary } from "../gds/library";
import { gdsProblem } from "../gds/problems";
import { rescaled } from "../gds/rescale";
import type { Rect } from "../geometry";
import type { Macro, MacroPin } from "../technology/technology";
import { nodesOf, type CellNode, type CellNodes } from "./cell-nodes";
import { MOST_COORDINATE } from "./edges";
import { Flattener, type FlatCell, type FlatLayout } from "./flatten";
import { traceMetal, type Metal } from "./metal";

/** What the drawing should be. No position or wire of the database is looked at. */
export interface Circuit extends Pick<Layout, "name" | "technology"> {
  readonly instances: readonly Pick<Instance, "name" | "macro" | "nets" | "role">[];
  readonly nets: readonly Pick<Layout["nets"][number], "name" | "use">[];
  readonly ports: readonly Pick<Layout["ports"][number], "name" | "direction" | "net">[];
}

/** A box of a pin's or a port's metal. */
export interface Contact extends CellNode {
  readonly piece: number;
}

/** The net of a diode that the netlist leaves out, which may be on any signal. */
export const ANY_SIGNAL = -2;

/** A port, a pin of a cell, or a node inside a cell. */
export interface Terminal {
  /** Absent for a port. */
  readonly cell: FlatCell | undefined;
  /** Absent for a port and for an inner node. */
  readonly pin: MacroPin | undefined;
  /** An index into the circuit's ports, or -1. */
  readonly port: number;
  /** An index into the circuit's instances, or -1. */
  readonly instance: number;
  /** The net that the netlist wants it on, `NO_NET` or `ANY_SIGNAL`. */
  readonly net: number;
  readonly contacts: readonly Contact[];
}

export interface DrawnLayout {
  readonly circuit: Circuit;
  readonly top: GdsCell;
  readonly flat: FlatLayout;
  readonly metal: Metal;
  /** By drawn cell, its index among the circuit's instances, or -1. */
  readonly instances: readonly number[];
  readonly terminals: readonly Terminal[];
  /** The net of the first terminal on the piece's conductor that has one, or `NO_NET`. */
  netOfPiece(piece: number): number;
  /** The index of the terminal that a box of a cell's pin is part of, or -1. */
  terminalOfBox(level: number, box: number): number;
}

/** The GDS must have a cell of the circuit's name. Throws a `DesignError` if it is too large. */
export function traceLayout(circuit: Circuit, library: GdsLibrary): DrawnLayout {
  const gds = inUnits(library, circuit.technology.units.perMicron);
  const top = gds.cells.get(circuit.name);
  if (!top) throw new DesignError([gdsProblem("gds-cell-missing", { cell: circuit.name })]);
  const flat = new Flattener(gds, circuit.technology).flatten(top.name);
  for (const { boxes } of flat.layers) {
    if (Object.values(boxes.bounds()).every((at) => Math.abs(at) < MOST_COORDINATE)) continue;
    const most = Math.floor(MOST_COORDINATE / gds.unitsPerMicron);
    throw new DesignError([gdsProblem("gds-too-far", { cell: top.name, most })]);
  }
  const metal = traceMetal(flat);
  const unclaimed = new Map(circuit.instances.map(({ name }, index) => [name, index]));
  const instances = flat.cells.map(({ name = "" }) => {
    const index = unclaimed.get(name) ?? -1;
    unclaimed.delete(name);
    return index;
  });
  const nodes = new Map<Macro, CellNodes>();
  for (const { macro, inside } of flat.cells) {
    if (!nodes.has(macro)) nodes.set(macro, nodesOf(macro, inside));
  }
  const terminals = portTerminals(circuit, top, metal);
  const addTerminals = terminalAdder(circuit, metal, terminals);
  const firstTerminals = flat.cells.map((cell, index) =>
    addTerminals(cell, nodes.get(cell.macro), instances[index] ?? -1),
  );
  const terminalOfBox = (level: number, box: number): number => {
    const owner = metal.layers[level]?.owners.get(box) ?? -1;
    const cell = flat.cells[owner];
    const known = cell && nodes.get(cell.macro);
    const pin = known?.pinOf(level, box - (cell?.firstBoxes[level] ?? 0)) ?? -1;
    if (!known || pin < 0) return -1;
    return (firstTerminals[owner] ?? 0) + known.pins.slice(0, pin).filter(Boolean).length;
  };
  const nets = new Int32Array(metal.pieceCount).fill(NO_NET);
  for (const { net, contacts } of terminals) {
    for (const { piece } of net < 0 ? [] : contacts) {
      const root = metal.conductors.root(piece);
      if (nets[root] === NO_NET) nets[root] = net;
    }
  }
  const netOfPiece = (piece: number): number => nets[metal.conductors.root(piece)] ?? NO_NET;
  return { circuit, top, flat, metal, instances, terminals, netOfPiece, terminalOfBox };
}

function inUnits(library: GdsLibrary, unitsPerMicron: number): GdsLibrary {
  const cells = [...library.cells].map(
    ([name, cell]) => [name, rescaled(cell, library.unitsPerMicron, unitsPerMicron)] as const,
  );
  return { ...library, unitsPerMicron, cells: new Map(cells) };
}

/** A port is the metal under each label of its name. */
function portTerminals({ ports, technology }: Circuit, top: GdsCell, metal: Metal): Terminal[] {
  const keys = gdsLayersOf(technology, "label");
  const contacts = new Map(ports.map(({ name }): [string, Contact[]] => [name, []]));
  for (const { layer: key, text, x, y } of top.labels) {
    const level = metal.layers.findIndex(({ id }) => keys[id] === key);
    const layer = metal.layers[level];
    const under = layer?.index.touching(x, y, x, y);
    if (!layer || !under?.length) continue;
    const box = under.get(0);
    contacts.get(text)?.push({ level, box, piece: layer.pieces[box] ?? 0 });
  }
  return ports.map(({ name, net }, port) => {
    const found = contacts.get(name) ?? [];
    return { cell: undefined, pin: undefined, port, instance: -1, net, contacts: found };
  });
}

/** Gives a function that adds a cell's pins and inner nodes, and returns the index of the first. */
function terminalAdder(
  circuit: Circuit,
  metal: Metal,
  terminals: Terminal[],
): (cell: FlatCell, nodes: CellNodes | undefined, instance: number) => number {
  const { process } = circuit.technology;
  const [power, ground] = (["power", "ground"] as const).map((use) => {
    const named = circuit.nets.findIndex(({ name }) => name === process[use]);
    return named >= 0 ? named : circuit.nets.findIndex((net) => net.use === use);
  });
  /** Where the netlist is silent: on supplies, and on the fillers, taps and diodes that it omits. */
  const usualNet = ({ use }: MacroPin, isListed: boolean): number =>
    (use === "power" ? power : use === "ground" ? ground : isListed ? NO_NET : ANY_SIGNAL) ??
    NO_NET;
  return (cell, nodes, instance) => {
    const { macro, firstBoxes } = cell;
    const first = terminals.length;
    const contactOf = ({ level, box: own }: CellNode): Contact => {
      const box = (firstBoxes[level] ?? 0) + own;
      return { level, box, piece: metal.layers[level]?.pieces[box] ?? 0 };
    };
    const listed = circuit.instances[instance];
    const wanted = listed?.macro.name === macro.name ? listed.nets : undefined;
    macro.pins.forEach((pin, at) => {
      const contacts = nodes?.pins[at]?.map(contactOf);
      const given = wanted?.[at] ?? NO_NET;
      const net = given === NO_NET ? usualNet(pin, !!wanted) : given;
      if (contacts) terminals.push({ cell, pin, port: -1, instance, net, contacts });
    });
    for (const node of nodes?.inner ?? []) {
      const contacts = [contactOf(node)];
      terminals.push({ cell, pin: undefined, port: -1, instance, net: NO_NET, contacts });
    }
    return first;
  };
}

export function placeOfContact(
  { metal }: DrawnLayout,
  contact: CellNode,
): { where: Rect; layer: number } {
  const layer = metal.layers[contact.level];
  const where = layer?.boxes.rect(contact.box) ?? { x0: 0, y0: 0, x1: 0, y1: 0 };
  return { where, layer: layer?.id ?? 0 };
}
