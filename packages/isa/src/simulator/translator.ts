import { rootsOf, type Behaviour } from "../meaning/effects";
import { termsUnder, valueOf, type Term } from "../meaning/terms";
import type { Memory } from "./memory";
import {
  compileRegion,
  EXIT,
  FOUR_GB,
  OUT_OF_BUDGET,
  type RegionFunction,
  type RegionPlan,
} from "./region";
import type { RegisterValues } from "./registers";
import type { Steps } from "./steps";

/** How often an address is stepped before the block that starts there is compiled. */
const WARM = 40;
/** How often a block runs before it is compiled together with those around it, */
const HOT = 4000;
/** which must have run this often. */
const WORTH_JOINING = 20;
/** JavaScript engines do not optimise much larger functions. */
const MOST_INSTRUCTIONS = 240;
/** Short calls let the engine swap in a region's optimised form. */
const SLICE = 100_000;
const RECENT = 4096;

interface Entry {
  /** As a signed number, which an engine compares fastest. */
  readonly pc: number;
  readonly run: RegionFunction;
  readonly block: number;
  /** It is one block, whose runs are counted. */
  readonly isAlone: boolean;
  runs: number;
}

function targetsOf(next: Term): number[] {
  if (next.op === "mux") return next.args.slice(1).flatMap(targetsOf);
  return next.op === "constant" ? [Number(next.min)] : [];
}

function suitsRegion(behaviour: Behaviour, address: bigint): boolean {
  const { accesses, writes, stops, next } = behaviour;
  const isFixed = (index: Term | undefined): boolean => !index || index.op === "constant";
  return (
    accesses.length <= 1 &&
    accesses.every(({ bytes }) => [1, 2, 4, 8].includes(bytes)) &&
    stops.every(({ guard }) => valueOf(guard) === undefined) &&
    valueOf(next) !== address &&
    writes.every(({ index }) => isFixed(index)) &&
    termsUnder(rootsOf(behaviour)).every(
      ({ op, args }) => op !== "retired" && (op !== "register" || isFixed(args[0])),
    )
  );
}

/** Finds the hot parts of one machine's program, compiles them and runs them. */
export class Translator {
  /** Where the last run ended. */
  pc = 0;
  private readonly steps: Steps;
  private readonly registers: RegisterValues;
  private readonly memory: Memory;
  private readonly size: number;
  private readonly exit = new Int32Array(2);
  private readonly heat = new Map<number, number>();
  private readonly entries = new Map<number, Entry>();
  /** In front of `entries`, by the low bits of the address. */
  private readonly recent = new Array<Entry | undefined>(RECENT).fill(undefined);
  private readonly behaviours = new Map<number, Behaviour | undefined>();
  /** Addresses that are always stepped. */
  private avoided: ReadonlySet<bigint> = new Set();

  constructor(steps: Steps, registers: RegisterValues, memory: Memory) {
    this.steps = steps;
    this.size = steps.description.settings.instructionWidth / 8;
    this.registers = registers;
    this.memory = memory;
    memory.onCodeChange = () => this.forget();
  }

  forget(): void {
    for (const cache of [this.heat, this.entries, this.behaviours]) cache.clear();
    this.recent.fill(undefined);
  }

  avoid(addresses: ReadonlySet<bigint>): void {
    const { avoided } = this;
    if (addresses.size !== avoided.size || [...addresses].some((address) => !avoided.has(address)))
      this.forget();
    this.avoided = addresses;
  }

  /** Runs compiled code from `start` as far as it goes, and gives how many instructions that was. */
  run(start: number, budget: number): number {
    const { recent, exit } = this;
    let pc = start | 0;
    let done = 0;
    for (;;) {
      const place = (pc >> 1) & (RECENT - 1);
      let entry = recent[place];
      if (entry?.pc !== pc)
        entry = recent[place] = this.entries.get(pc >>> 0) ?? this.warm(pc >>> 0);
      if (!entry) break;
      if (entry.isAlone && ++entry.runs === HOT) {
        this.join(pc >>> 0);
        recent.fill(undefined);
        continue;
      }
      const slice = Math.min(budget - done, SLICE) | 0;
      done += slice - entry.run(entry.block, slice);
      pc = exit[EXIT.pc] ?? 0;
      if (exit[EXIT.mustStep] && (slice < SLICE || exit[EXIT.mustStep] !== OUT_OF_BUDGET)) break;
    }
    this.pc = pc >>> 0;
    return done;
  }

  private compile(plan: RegionPlan): RegionFunction {
    return compileRegion(plan, this.steps.description, this.registers, this.memory, this.exit);
  }

  /** Counts a visit to an address without code, and compiles its block once that is worth it. */
  private warm(pc: number): Entry | undefined {
    const heat = (this.heat.get(pc) ?? 0) + 1;
    this.heat.set(pc, heat);
    if (heat !== WARM || !this.behaviourAt(pc)) return undefined;
    const code = new Map<number, Behaviour>();
    this.addBlock(pc, code);
    const entry = {
      pc: pc | 0,
      run: this.compile({ code, leaders: [pc], returns: [], isAlone: true }),
      block: 0,
      isAlone: true,
      runs: 0,
    };
    this.entries.set(pc, entry);
    return entry;
  }

  /** Compiles the busy blocks that can be reached from `start` as one region. */
  private join(start: number): void {
    const code = new Map<number, Behaviour>();
    const leaders = new Set([start]);
    const returns = new Set<number>();
    const isBusy = (address: number): boolean =>
      (this.entries.get(address)?.runs ?? 0) >= WORTH_JOINING;
    for (const leader of leaders) {
      const last = this.addBlock(leader, code);
      const behaviour = code.get(last);
      if (!behaviour) continue;
      for (const target of targetsOf(behaviour.next).filter(isBusy)) leaders.add(target);
      const following = last + this.size;
      if (
        isBusy(following) &&
        behaviour.writes.some(({ value }) => valueOf(value) === BigInt(following))
      ) {
        returns.add(following);
        leaders.add(following);
      }
    }
    const inside = (addresses: Set<number>): number[] =>
      [...addresses].filter((address) => code.has(address)).sort((a, b) => a - b);
    const plan = { code, leaders: inside(leaders), returns: inside(returns), isAlone: false };
    const run = this.compile(plan);
    // A region that holds all that it can reach is better than any earlier one.
    const isWhole = code.size < MOST_INSTRUCTIONS;
    plan.leaders.forEach((address, block) => {
      if (isWhole || this.entries.get(address)?.isAlone)
        this.entries.set(address, { pc: address | 0, run, block, isAlone: false, runs: HOT });
    });
  }

  /** Adds the straight run of instructions from `start`, and gives the address of its last. */
  private addBlock(start: number, code: Map<number, Behaviour>): number {
    for (let pc = start; ; pc += this.size) {
      const behaviour = code.size < MOST_INSTRUCTIONS ? this.behaviourAt(pc) : undefined;
      if (!behaviour) return pc;
      code.set(pc, behaviour);
      if (valueOf(behaviour.next) !== BigInt(pc + this.size)) return pc;
    }
  }

  private behaviourAt(pc: number): Behaviour | undefined {
    if (this.behaviours.has(pc)) return this.behaviours.get(pc);
    const address = BigInt(pc);
    const word = this.memory.read(address, this.size);
    const instruction = address < FOUR_GB && !this.avoided.has(address) && this.steps.decode(word);
    const found = instruction ? this.steps.behaviour(instruction, word, address) : undefined;
    const behaviour = found && suitsRegion(found, address) ? found : undefined;
    if (behaviour) this.memory.markCode(address, this.size);
    this.behaviours.set(pc, behaviour);
    return behaviour;
  }
}
