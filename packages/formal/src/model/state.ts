import {
  at,
  driverOf,
  ones,
  type MemoryId,
  type MemoryWriteCell,
  type NetId,
} from "@lateen/netlist";
import { Aig, TRUE, requireRoom } from "./aig";
import type { Cone } from "./cone";
import type { Machine } from "./machine";
import { wordsOfLog, type Contents, type Write } from "./memory";
import { need } from "./snapshot";
import { constantWord, type Word } from "./words";

/** A word that the solver chooses. `rest` is what it is in a simulation that nobody drives. */
export type Choice = { readonly word: Word; readonly rest: bigint } & (
  | { readonly role: "input" | "clock" | "pulse" | "start"; readonly net: NetId }
  | { readonly role: "row"; readonly memory: MemoryId; readonly row: number }
);

/** The latches of the graph that hold each register, latch and row of a memory. */
export interface Kept {
  readonly nets: ReadonlyMap<NetId, Word | undefined>;
  readonly rows: ReadonlyMap<MemoryId, readonly (Word | undefined)[]>;
}

/** The design's storage at the start of a step. */
export class State {
  readonly aig = new Aig();
  readonly isFirst = this.aig.inStep(0);
  readonly choices: Choice[] = [];
  readonly values = new Map<NetId, Word>();
  readonly latches = new Map<NetId, Word>();
  readonly memories = new Map<MemoryId, Contents>();
  private readonly cone: Cone;
  /** For each stored word, the latches of the graph that keep it from one step to the next. */
  private readonly keepers = new Map<Word, Word>();

  constructor(cone: Cone, anyStart: boolean, steps: number | undefined) {
    this.cone = cone;
    for (const cell of cone.cells) {
      if (cell.kind !== "register" && cell.kind !== "latch" && cell.kind !== "anyConstant")
        continue;
      const { width } = at(cone.netlist.nets, cell.out);
      const isFree = !("init" in cell) || anyStart || cell.uninitialised;
      const rest = "init" in cell ? cell.init : 0n;
      const { word, chosen } = this.store(width, rest, isFree ? 0n : ones(width));
      if (chosen) this.choices.push({ role: "start", net: cell.out, word: chosen, rest });
      (cell.kind === "latch" ? this.latches : this.values).set(cell.out, word);
    }
    for (const memory of cone.memories)
      this.memories.set(memory, this.storeMemory(memory, anyStart, steps));
  }

  get kept(): Kept {
    const keeperOf = (word: Word): Word | undefined => this.keepers.get(word);
    return {
      nets: new Map([...this.values, ...this.latches].map(([net, word]) => [net, keeperOf(word)])),
      rows: new Map([...this.memories].map(([memory, { rows }]) => [memory, rows.map(keeperOf)])),
    };
  }

  choose(role: "input" | "clock" | "pulse", net: NetId): Word {
    const { width, init = 0n } = at(this.cone.netlist.nets, net);
    const word = Array.from({ length: width }, () => this.aig.input());
    const isPort = !driverOf(this.cone.netlist, net);
    this.choices.push({ role, net, word, rest: isPort && role !== "pulse" ? init : 0n });
    return word;
  }

  /** Makes what the machine ends this step with the start of the next. */
  carryOver(machine: Machine): void {
    const keep = (word: Word, next: Word): void =>
      this.keepers.get(word)?.forEach((latch, bit) => this.aig.feed(latch, at(next, bit)));
    const latches = machine.latches();
    for (const [net, word] of this.latches) keep(word, need(latches.get(net)));
    for (const [net, word] of this.values) keep(word, machine.now.bits(net));
    for (const [memory, { rows, log = [] }] of this.memories) {
      const next = machine.now.contents(memory);
      rows.forEach((word, row) => keep(word, at(next.rows, row)));
      const latest = wordsOfLog(next.log?.slice(-log.length) ?? []);
      wordsOfLog(log).forEach((word, index) => keep(word, at(latest, index)));
    }
  }

  /** A word that powers up with the `given` bits of `init`, and the others as the solver chooses. */
  private store(width: number, init: bigint, given: bigint): { word: Word; chosen?: Word } {
    const { aig } = this;
    const fixed = constantWord(init, width);
    const keeper = fixed.map((bit) => aig.latch(bit === TRUE));
    const isGiven = constantWord(given, width);
    const chosen = fixed.map((bit, index) => (isGiven[index] === TRUE ? bit : aig.input()));
    const word = keeper.map((latch, index) =>
      isGiven[index] === TRUE ? latch : aig.mux(this.isFirst, at(chosen, index), latch),
    );
    this.keepers.set(word, keeper);
    return given === ones(width) ? { word } : { word, chosen };
  }

  private storeMemory(memory: MemoryId, anyStart: boolean, steps = Infinity): Contents {
    const { cells, netlist } = this.cone;
    const { width, depth, init, initMask } = at(netlist.memories, memory);
    const ports = cells.filter(
      (cell): cell is MemoryWriteCell => cell.kind === "memoryWrite" && cell.memory === memory,
    );
    const isLogged = ports.length > 0 && steps * ports.length < depth;
    const changes = ports.length > 0 && !isLogged;
    const isOpen = anyStart && ports.length > 0;
    const count = changes || isOpen || initMask ? depth : init.length;
    requireRoom(4 * width * count);
    const rows = Array.from({ length: count }, (_, row) => {
      const rest = init[row] ?? 0n;
      const given = isOpen ? 0n : initMask ? (initMask[row] ?? 0n) : ones(width);
      if (!changes && given === ones(width)) return constantWord(rest, width);
      const { word, chosen } = this.store(width, rest, given);
      if (chosen) this.choices.push({ role: "row", memory, row, word: chosen, rest });
      return word;
    });
    const blank = (bits: number): Word => this.store(bits, 0n, ones(bits)).word;
    const slot = ({ address, enable }: MemoryWriteCell): Write => ({
      address: blank(at(netlist.nets, address).width),
      data: blank(width),
      lanes: blank(at(netlist.nets, enable).width),
    });
    const log = isLogged ? Array.from({ length: steps }, () => ports.map(slot)).flat() : undefined;
    return { width, depth, rows, log };
  }
}
