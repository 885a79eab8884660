import { rootsOf, type Behaviour } from "../meaning/effects";
import { termsUnder, valueOf, type Term } from "../meaning/terms";
import type { Memory } from "./memory";
import { compileRegion, EXIT, FOUR_GB, type RegionFunction, type RegionPlan } from "./region";
import type { RegisterValues } from "./registers";
import type { Steps } from "./steps";

/** How often an instruction is stepped before the code around it is compiled. */
const HOT = 60;
/** JavaScript engines do not optimise much larger functions. */
const MOST_INSTRUCTIONS = 320;
/** Short calls let the engine swap in a region's optimised form. */
const SLICE = 100_000;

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
  private readonly exit = new Int32Array(2);
  private readonly heat = new Map<number, number>();
  private readonly entries = new Map<number, { run: RegionFunction; block: number }>();
  private readonly behaviours = new Map<number, Behaviour | undefined>();
  /** Addresses that are always stepped. */
  private avoided: ReadonlySet<bigint> = new Set();

  constructor(steps: Steps, registers: RegisterValues, memory: Memory) {
    this.steps = steps;
    this.registers = registers;
    this.memory = memory;
    memory.onCodeChange = () => this.forget();
  }

  forget(): void {
    for (const cache of [this.heat, this.entries, this.behaviours]) cache.clear();
  }

  avoid(addresses: ReadonlySet<bigint>): void {
    const { avoided } = this;
    if (addresses.size !== avoided.size || [...addresses].some((address) => !avoided.has(address)))
      this.forget();
    this.avoided = addresses;
  }

  /** Runs compiled code from `start` as far as it goes, and gives how many instructions that was. */
  run(start: number, budget: number): number {
    const { entries, exit } = this;
    let pc = start;
    let done = 0;
    for (let entry = entries.get(pc) ?? this.warm(pc); entry; entry = entries.get(pc)) {
      const slice = Math.min(budget - done, SLICE);
      done += slice - entry.run(entry.block, slice);
      pc = (exit[EXIT.pc] ?? 0) >>> 0;
      if (exit[EXIT.mustStep]) break;
    }
    if (done > 0) this.warm(pc);
    this.pc = pc;
    return done;
  }

  private warm(pc: number): undefined {
    const heat = (this.heat.get(pc) ?? 0) + 1;
    this.heat.set(pc, heat);
    if (heat !== HOT || this.entries.has(pc) || !this.behaviourAt(pc)) return;
    const plan = this.plan(pc);
    const run = compileRegion(plan, this.steps.description, this.registers, this.memory, this.exit);
    // A region that holds all that it can reach is better than any earlier one.
    const isWhole = plan.code.size < MOST_INSTRUCTIONS;
    plan.leaders.forEach((address, block) => {
      if (isWhole || !this.entries.has(address)) this.entries.set(address, { run, block });
    });
  }

  private behaviourAt(pc: number): Behaviour | undefined {
    if (this.behaviours.has(pc)) return this.behaviours.get(pc);
    const address = BigInt(pc);
    const bytes = this.steps.description.settings.instructionWidth / 8;
    const word = this.memory.read(address, bytes);
    const instruction = address < FOUR_GB && !this.avoided.has(address) && this.steps.decode(word);
    const found = instruction ? this.steps.behaviour(instruction, word, address) : undefined;
    const behaviour = found && suitsRegion(found, address) ? found : undefined;
    if (behaviour) this.memory.markCode(address, bytes);
    this.behaviours.set(pc, behaviour);
    return behaviour;
  }

  /** The code that can be reached from `start` and has run before, a straight run at a time. */
  private plan(start: number): RegionPlan {
    const size = this.steps.description.settings.instructionWidth / 8;
    const code = new Map<number, Behaviour>();
    const leaders = new Set([start]);
    const returns = new Set<number>();
    for (const leader of leaders) {
      for (let pc = leader; !code.has(pc) && code.size < MOST_INSTRUCTIONS; pc += size) {
        const behaviour = this.heat.has(pc) ? this.behaviourAt(pc) : undefined;
        if (!behaviour) break;
        code.set(pc, behaviour);
        const following = BigInt(pc + size);
        if (valueOf(behaviour.next) === following) continue;
        for (const target of targetsOf(behaviour.next)) leaders.add(target);
        if (behaviour.writes.some(({ value }) => valueOf(value) === following)) {
          returns.add(pc + size);
          leaders.add(pc + size);
        }
        break;
      }
    }
    const inside = (addresses: Set<number>): number[] =>
      [...addresses].filter((address) => code.has(address)).sort((a, b) => a - b);
    return { code, leaders: inside(leaders), returns: inside(returns) };
  }
}
