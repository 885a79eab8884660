import {
  bitLength,
  sourceNet,
  type MemoryArray,
  type MemoryWriteCell,
  type Netlist,
} from "@lateen/netlist";

/** The bits that it takes to number a memory's rows. */
export function addressWidth(memory: MemoryArray): number {
  return Math.max(1, bitLength(BigInt(memory.depth - 1)));
}

/** Whether an address of this width can lie past the last row. */
export function mayOverrun(memory: MemoryArray, width: number): boolean {
  return 2 ** width > memory.depth;
}

/** The same for the write ports of one memory that act on one clock edge, and so have an order. */
export function writeGroup(netlist: Netlist, port: MemoryWriteCell): string {
  return `${port.memory} ${port.edge} ${sourceNet(netlist, port.clock)}`;
}
