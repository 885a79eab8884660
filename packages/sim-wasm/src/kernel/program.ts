import { designError, sourceNet, type NetId, type Netlist } from "@lateen/netlist";
import { COUNTER_BYTES, COUNTERS, STATE } from "../../assembly/layout";
import type { CompiledDesign, Slot } from "../compile/abi";
import { compileDesign } from "../compile/compile";

/** The most memory that one simulation may use, so that every address is a positive i32. */
export const MAX_MEMORY_BYTES = 2 ** 30;

/** A design ready to run. It holds no state, so any number of machines can share it. */
export class Program {
  readonly netlist: Netlist;
  readonly design: CompiledDesign;
  readonly module: WebAssembly.Module;
  /** The size of a checkpoint. */
  readonly stateBytes: number;
  /** How many clock edges take a few milliseconds; a power of two. */
  readonly batch: number;
  private readonly padLevels = new Map<NetId, NetId>();

  constructor(netlist: Netlist) {
    let events = 0;
    for (const cell of netlist.cells) {
      if (cell.kind === "check" || cell.kind === "print") events++;
      else if (cell.kind === "tristate") this.padLevels.set(sourceNet(netlist, cell.pad), cell.out);
    }
    this.netlist = netlist;
    this.design = compileDesign(netlist, { base: COUNTERS + events * COUNTER_BYTES });
    checkMemorySize(this.design.base + this.design.totalBytes);
    this.module = new WebAssembly.Module(this.design.wasm);
    this.stateBytes = this.design.base + this.design.stateBytes - STATE;
    this.batch = 2 ** Math.min(17, Math.max(6, 26 - Math.ceil(Math.log2(netlist.cells.length))));
  }

  /** The net to read in place of `net`. For a bidirectional pin, that is the level on the pad. */
  shownNet(net: NetId): NetId {
    const source = sourceNet(this.netlist, net);
    return this.padLevels.get(source) ?? source;
  }

  /** Where the bits of `net` are stored, if it is an input or a register, or is wired to one. */
  slotOf(net: NetId): Slot | undefined {
    return this.design.slotOf(sourceNet(this.netlist, net));
  }
}

export function checkMemorySize(bytes: number): void {
  if (bytes <= MAX_MEMORY_BYTES) return;
  const mebibytes = (count: number): string => `${Math.ceil(count / 2 ** 20)} MiB`;
  throw designError({
    code: "simulation-too-large",
    message: `simulating this design takes ${mebibytes(bytes)}, and the limit is ${mebibytes(MAX_MEMORY_BYTES)}`,
    fix: "make its memories smaller for simulation",
  });
}

const programs = new WeakMap<Netlist, Program>();

/** Compiles each netlist once. */
export function programFor(netlist: Netlist): Program {
  let program = programs.get(netlist);
  if (!program) programs.set(netlist, (program = new Program(netlist)));
  return program;
}
