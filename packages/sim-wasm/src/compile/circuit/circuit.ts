import {
  at,
  cellInputs,
  designError,
  type BinaryCell,
  type ConcatCell,
  type ConstCell,
  type LatchCell,
  type MemoryReadCell,
  type MuxCell,
  type NetId,
  type Netlist,
  type SliceCell,
  type SwitchCell,
  type TristateCell,
  type UnaryCell,
} from "@lateen/netlist";

export type LogicCell =
  | ConstCell
  | UnaryCell
  | BinaryCell
  | SliceCell
  | ConcatCell
  | MuxCell
  | SwitchCell
  | MemoryReadCell
  | TristateCell;

export interface NetShape {
  readonly width: number;
  readonly signed: boolean;
  /** The netlist's net that it was split from. */
  readonly partOf?: NetId;
}

/** A stored net, and the net that it must equal once the logic has settled. */
export interface Feedback {
  readonly stored: NetId;
  readonly next: NetId;
}

export interface Latch extends Feedback {
  readonly cell: LatchCell;
}

/** A combinational cycle, cut open. */
export interface Loop {
  /** The netlist's nets in it. */
  readonly nets: readonly NetId[];
  /** Greater than the level of any loop that feeds it. */
  readonly level: number;
  readonly cuts: readonly Feedback[];
  readonly latches: readonly Latch[];
}

/**
 * The combinational part of a netlist, with the netlist's ids and then nets of its own. A net with
 * no driver is stored. Once `cutCycles` has run, there is no cycle.
 */
export interface Circuit {
  readonly nets: NetShape[];
  /** How many of the nets are the netlist's. */
  readonly netlistNets: number;
  readonly drivers: (LogicCell | undefined)[];
  /** The nets that each net's driver reads. `setDriver` keeps the two in step. */
  readonly inputs: (readonly NetId[])[];
  /** The latches that are in no loop. */
  latches: Latch[];
  readonly loops: Loop[];
}

const NO_INPUTS: readonly NetId[] = [];

export function setDriver(circuit: Circuit, net: NetId, cell: LogicCell | undefined): void {
  circuit.drivers[net] = cell;
  circuit.inputs[net] = cell ? cellInputs(cell) : NO_INPUTS;
}

export function addNet(
  circuit: Circuit,
  shape: NetShape,
  driver?: (out: NetId) => LogicCell,
): NetId {
  const net = circuit.nets.push(shape) - 1;
  setDriver(circuit, net, driver?.(net));
  return net;
}

export function buildCircuit(netlist: Netlist): Circuit {
  const circuit: Circuit = {
    nets: [...netlist.nets],
    netlistNets: netlist.nets.length,
    drivers: netlist.nets.map(() => undefined),
    inputs: netlist.nets.map(() => NO_INPUTS),
    latches: [],
    loops: [],
  };
  for (const cell of netlist.cells) {
    switch (cell.kind) {
      case "register":
      case "memoryWrite":
      case "check":
      case "print":
      case "anyValue":
      case "anyConstant":
        break;
      case "instance":
        throw designError({
          code: "black-box",
          message: `${cell.name} cannot be simulated: the module ${cell.module} is a black box`,
          src: cell.src,
          fix: `add a Verilog file that defines ${cell.module}`,
        });
      case "latch": {
        const { out, scope, enable, data } = cell;
        const stored = addNet(circuit, at(netlist.nets, out));
        setDriver(circuit, out, {
          kind: "mux",
          scope,
          out,
          select: enable,
          whenTrue: data,
          whenFalse: stored,
        });
        circuit.latches.push({ cell, stored, next: out });
        break;
      }
      default:
        setDriver(circuit, cell.out, cell);
    }
  }
  return circuit;
}
