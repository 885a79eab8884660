import {
  at,
  cellInputs,
  cellTrigger,
  connectivity,
  ones,
  toBits,
  toNumber,
  type Cell,
  type CellId,
  type FormatPart,
  type MemoryId,
  type MemoryWriteCell,
  type NetId,
  type Netlist,
  type RegisterCell,
} from "@lateen/netlist";
import { applyOperator } from "./arithmetic";

/** A failed assert or assume, a cover that was hit, or a print, with its arguments' bits. */
export interface ReferenceEvent {
  readonly cell: CellId;
  readonly values: readonly bigint[];
}

const MAX_STEPS = 1000;

/**
 * The meaning of a netlist, in BigInt arithmetic, written to be checked by eye.
 *
 * After an input changes, steps repeat until one changes nothing. In a step, logic and latches
 * settle; then every edge found, and every asynchronous reset or load that is active, samples the
 * settled values; then all of them take effect together. Power-up does the same but sees no edges.
 */
export class Reference {
  readonly events: ReferenceEvent[] = [];
  private readonly bits: bigint[];
  private readonly rows: Map<number, bigint>[];
  /** What each latch held, and each net's bits, when logic last settled. */
  private settled: readonly bigint[];
  private readonly logic: CellId[];
  private readonly stale: Uint8Array;
  /** Checks and prints without a trigger report only what is new. */
  private readonly lastSeen = new Map<CellId, string>();

  constructor(readonly netlist: Netlist) {
    this.bits = netlist.nets.map((net) => net.init ?? 0n);
    for (const cell of netlist.cells) {
      if (cell.kind === "instance") throw new Error(`${cell.module} is a black box`);
      if (cell.kind === "register" || cell.kind === "latch") this.bits[cell.out] = cell.init;
    }
    this.rows = netlist.memories.map((memory) => new Map(memory.init.entries()));
    this.settled = [...this.bits];
    this.logic = logicInOrder(netlist);
    this.stale = new Uint8Array(netlist.cells.length).fill(1);
    this.run(false);
  }

  /** The net's bits, never negative. */
  get(net: NetId): bigint {
    return at(this.bits, net);
  }

  /** Sets one input (or free value) and settles. */
  set(net: NetId, value: bigint): void {
    this.apply([{ net, value }]);
  }

  /** Changes several inputs at the same instant, and settles. */
  apply(changes: readonly { readonly net: NetId; readonly value: bigint }[]): void {
    for (const { net, value } of changes) this.write(net, value);
    this.run(true);
  }

  /** Raises and lowers a clock input. */
  tick(clock: NetId, cycles = 1): void {
    for (let cycle = 0; cycle < cycles; cycle++) {
      this.set(clock, 1n);
      this.set(clock, 0n);
    }
  }

  row(memory: MemoryId, address: number): bigint {
    return at(this.rows, memory).get(address) ?? 0n;
  }

  private number(net: NetId): bigint {
    return toNumber(this.get(net), at(this.netlist.nets, net));
  }

  private width(net: NetId): number {
    return at(this.netlist.nets, net).width;
  }

  private isHigh(net: NetId): boolean {
    return this.get(net) === 1n;
  }

  /** Keeps the low bits of `value`, and says whether the net changed. */
  private write(net: NetId, value: bigint): boolean {
    const bits = toBits(value, this.width(net));
    if (bits === this.bits[net]) return false;
    this.bits[net] = bits;
    for (const reader of connectivity(this.netlist).readers(net)) this.stale[reader] = 1;
    return true;
  }

  private run(seesEdges: boolean): void {
    for (let step = 0; step < MAX_STEPS; step++) {
      this.settleLogic();
      const before = this.settled;
      this.settled = [...this.bits];
      const effects = this.netlist.cells.map((cell, id) => {
        const trigger = cellTrigger(cell);
        if (!trigger) return undefined;
        const level = trigger.edge === "rising" ? 1n : 0n;
        const fired = before[trigger.clock] !== level && this.get(trigger.clock) === level;
        return this.sample(cell, id, seesEdges && fired);
      });
      let changed = false;
      for (const effect of effects) if (effect?.()) changed = true;
      if (changed) continue;
      this.netlist.cells.forEach((cell, id) => cellTrigger(cell) ?? this.report(cell, id));
      return;
    }
    throw new Error("registers keep triggering each other");
  }

  private settleLogic(): void {
    // A loop that is acyclic bit by bit gains at least one final bit in each sweep.
    const maxSweeps = this.netlist.nets.reduce((sum, net) => sum + net.width, 2);
    for (let sweep = 0; sweep < maxSweeps; sweep++) {
      let changed = false;
      for (const id of this.logic) {
        if (!this.stale[id]) continue;
        this.stale[id] = 0;
        const cell = at(this.netlist.cells, id);
        if ("out" in cell && this.write(cell.out, this.compute(cell))) changed = true;
      }
      if (!changed) return;
    }
    throw new Error("a combinational loop oscillates");
  }

  /** The exact number that a combinational cell gives. */
  private compute(cell: Cell): bigint {
    switch (cell.kind) {
      case "const":
        return cell.value;
      case "buf":
        return this.number(cell.a);
      case "not":
        return -this.number(cell.a) - 1n;
      case "neg":
        return -this.number(cell.a);
      case "any":
        return BigInt(this.get(cell.a) !== 0n);
      case "all":
        return BigInt(this.get(cell.a) === ones(this.width(cell.a)));
      case "parity":
        return BigInt(this.get(cell.a).toString(2).replaceAll("0", "").length % 2);
      case "slice":
        return this.get(cell.a) >> BigInt(cell.offset);
      case "concat":
        return cell.parts.reduceRight(
          (high, part) => (high << BigInt(this.width(part))) | this.get(part),
          0n,
        );
      case "mux":
        return this.number(this.isHigh(cell.select) ? cell.whenTrue : cell.whenFalse);
      case "switch": {
        const subject = this.get(cell.subject);
        const chosen = cell.cases.find((arm) =>
          arm.patterns.some(({ mask, value }) => (subject & mask) === value),
        );
        return this.number(chosen?.value ?? cell.fallback);
      }
      case "latch":
        return this.isHigh(cell.enable) ? this.number(cell.data) : at(this.settled, cell.out);
      case "memoryRead":
        return this.row(cell.memory, Number(this.get(cell.address)));
      case "tristate": {
        const driven = this.spread(cell.enable, this.width(cell.pad));
        return (this.number(cell.data) & driven) | (this.get(cell.pad) & ~driven);
      }
      default:
        if (!("b" in cell)) throw new Error(`${cell.kind} is not combinational`);
        return applyOperator(
          cell.kind,
          this.number(cell.a),
          this.number(cell.b),
          this.width(cell.out),
        );
    }
  }

  /** A mask of `width` bits in which each bit of `enable` fills an equal share. */
  private spread(enable: NetId, width: number): bigint {
    const share = width / this.width(enable);
    let mask = 0n;
    for (let lane = 0; lane < this.width(enable); lane++) {
      if ((this.get(enable) >> BigInt(lane)) & 1n) mask |= ones(share) << BigInt(lane * share);
    }
    return mask;
  }

  /** Reads a clocked cell's inputs now, and returns what it will do with them. */
  private sample(cell: Cell, id: CellId, fired: boolean): (() => boolean) | undefined {
    if (cell.kind === "register") {
      const next = this.nextValue(cell, fired);
      return next === undefined ? undefined : () => this.write(cell.out, next);
    }
    if (!fired) return undefined;
    if (cell.kind === "memoryWrite") return this.sampleWrite(cell);
    this.report(cell, id);
    return undefined;
  }

  private nextValue(cell: RegisterCell, fired: boolean): bigint | undefined {
    const { reset, load, enable } = cell;
    if (reset && (reset.async || fired) && this.isHigh(reset.signal) !== reset.activeLow) {
      return reset.value;
    }
    if (load && this.isHigh(load.signal)) return this.number(load.value);
    if (fired && (enable === undefined || this.isHigh(enable))) return this.number(cell.data);
    return undefined;
  }

  private sampleWrite(cell: MemoryWriteCell): () => boolean {
    const { width, depth } = at(this.netlist.memories, cell.memory);
    const address = Number(this.get(cell.address));
    const mask = this.spread(cell.enable, width);
    const data = this.number(cell.data);
    return () => {
      if (address >= depth || mask === 0n) return false;
      const row = (this.row(cell.memory, address) & ~mask) | (data & mask);
      at(this.rows, cell.memory).set(address, row);
      this.stale.fill(1);
      return true;
    };
  }

  private report(cell: Cell, id: CellId): void {
    const argumentsOf = (parts: readonly FormatPart[]): bigint[] =>
      parts.flatMap((part) =>
        typeof part === "object" && "net" in part ? this.get(part.net) : [],
      );
    if (cell.kind === "check") {
      const isHit =
        this.isHigh(cell.enable) && this.isHigh(cell.condition) === (cell.flavor === "cover");
      const isDue = cell.trigger !== undefined || this.lastSeen.get(id) !== "true";
      this.lastSeen.set(id, String(isHit));
      if (isHit && isDue) this.events.push({ cell: id, values: argumentsOf(cell.message) });
    } else if (cell.kind === "print") {
      const values = argumentsOf(cell.format);
      const seen = [this.get(cell.enable), ...values].join();
      const isDue = cell.trigger !== undefined || seen !== this.lastSeen.get(id);
      this.lastSeen.set(id, seen);
      if (isDue && this.isHigh(cell.enable)) this.events.push({ cell: id, values });
    }
  }
}

const NOT_LOGIC = new Set(["register", "memoryWrite", "check", "print", "anyValue", "anyConstant"]);

/** Combinational cells, drivers before readers where loops allow. Order only saves sweeps. */
function logicInOrder(netlist: Netlist): CellId[] {
  const order: CellId[] = [];
  const seen = new Uint8Array(netlist.cells.length);
  const work = netlist.cells.map((_, id) => ({ id, isReady: false }));
  for (let item = work.pop(); item; item = work.pop()) {
    const cell = at(netlist.cells, item.id);
    if (item.isReady) order.push(item.id);
    if (seen[item.id] || NOT_LOGIC.has(cell.kind)) continue;
    seen[item.id] = 1;
    work.push({ id: item.id, isReady: true });
    for (const net of cellInputs(cell)) {
      const id = connectivity(netlist).driver(net);
      if (id !== undefined) work.push({ id, isReady: false });
    }
  }
  return order;
}
