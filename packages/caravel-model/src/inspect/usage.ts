import {
  at,
  connectivity,
  driverOf,
  findNet,
  presetState,
  topPorts,
  type Cell,
  type NetId,
  type Netlist,
} from "@lateen/netlist";
import { digitalPads, padMask, type Chip } from "../spec/pads";

/** What a project does with its ports, from its wiring alone. The first four have a bit for each pad. */
export interface Usage {
  readonly reads: bigint;
  /** Where `io_out` comes from logic, and not from a constant. */
  readonly computes: bigint;
  readonly oebUndriven: bigint;
  readonly hasOeb: boolean;
  readonly answersBus: boolean;
  readonly analyserReads: bigint;
  /** Where it reads `la_oenb`, and so acts differently once firmware drives that bit. */
  readonly analyserWatches: bigint;
  readonly analyserDrives: bigint;
  readonly irqDrives: bigint;
  /** The registers and memories with a power-up value that no reset restores. */
  readonly preset: readonly string[];
}

type Bit = readonly [net: NetId, index: number];

/** The bit that a cell merely copies into a bit of its output, if it is such a cell. */
function copiedBit(netlist: Netlist, cell: Cell, index: number): Bit | "zero" | undefined {
  if (cell.kind === "slice") return [cell.a, cell.offset + index];
  if (cell.kind === "buf") {
    const { width, signed } = at(netlist.nets, cell.a);
    return index < width || signed ? [cell.a, Math.min(index, width - 1)] : "zero";
  }
  if (cell.kind !== "concat") return undefined;
  let rest = index;
  for (const part of cell.parts) {
    const { width } = at(netlist.nets, part);
    if (rest < width) return [part, rest];
    rest -= width;
  }
  return undefined;
}

function originOf(netlist: Netlist, start: Bit): "logic" | "constant" | "undriven" {
  let [net, index] = start;
  // Bounded, because wires can form a ring.
  for (let steps = 0; steps < netlist.nets.length; steps++) {
    const cell = driverOf(netlist, net);
    if (cell?.kind === "const") return cell.undriven ? "undriven" : "constant";
    const source = cell && copiedBit(netlist, cell, index);
    if (!source) break;
    if (source === "zero") return "constant";
    [net, index] = source;
  }
  return "logic";
}

/** The bits of a cell's output that are copies of one bit; nothing if the cell computes. */
function copiesOf(netlist: Netlist, cell: Cell, [net, index]: Bit): Bit[] | undefined {
  if (cell.kind === "concat") {
    let offset = 0;
    return cell.parts.flatMap((part): Bit[] => {
      const place = offset + index;
      offset += at(netlist.nets, part).width;
      return part === net ? [[cell.out, place]] : [];
    });
  }
  if (cell.kind !== "buf" && cell.kind !== "slice") return undefined;
  const place = index - (cell.kind === "slice" ? cell.offset : 0);
  return place >= 0 && place < at(netlist.nets, cell.out).width ? [[cell.out, place]] : [];
}

function isUsed(netlist: Netlist, start: Bit): boolean {
  const { readers } = connectivity(netlist);
  const seen = new Set<string>();
  const pending = [start];
  for (const bit of pending) {
    if (seen.has(bit.join())) continue;
    seen.add(bit.join());
    if (topPorts(netlist).some(({ net, direction }) => net === bit[0] && direction === "output"))
      return true;
    for (const id of readers(bit[0])) {
      const copies = copiesOf(netlist, at(netlist.cells, id), bit);
      if (!copies) return true;
      pending.push(...copies);
    }
  }
  return false;
}

/** `prefix` is the start of the paths of the project's ports, if it is not the top. */
export function projectUsage(netlist: Netlist, chip: Chip, prefix = ""): Usage {
  const bitsWhere = (port: string, test: (bit: Bit) => boolean): number[] => {
    const net = findNet(netlist, prefix + port);
    if (net === undefined) return [];
    return Array.from({ length: at(netlist.nets, net).width }, (_, index) => index).filter(
      (index) => test([net, index]),
    );
  };
  const read = (port: string): number[] => bitsWhere(port, (bit) => isUsed(netlist, bit));
  const from = (port: string, origin: string): number[] =>
    bitsWhere(port, (bit) => originOf(netlist, bit) === origin);
  const pads = digitalPads(chip);
  const byPad = (indexes: number[]): bigint => padMask(indexes.map((index) => at(pads, index)));
  return {
    reads: byPad([...read("io_in"), ...read("io_in_3v3")]),
    computes: byPad(from("io_out", "logic")),
    oebUndriven: byPad(from("io_oeb", "undriven")),
    hasOeb: findNet(netlist, `${prefix}io_oeb`) !== undefined,
    answersBus: from("wbs_ack_o", "logic").length > 0,
    analyserReads: padMask(read("la_data_in")),
    analyserWatches: padMask(read("la_oenb")),
    analyserDrives: padMask(from("la_data_out", "logic")),
    irqDrives: padMask(from("user_irq", "logic")),
    preset: presetState(netlist)
      .filter(({ name }) => name.startsWith(prefix))
      .map(({ name }) => name.slice(prefix.length)),
  };
}
