// What each instruction asks of a processor, in steps, and what the processor must have for them all.
import type { Description, Register } from "../description/model";
import type { Isa } from "../isa";
import { behaviourOf, behaviourOfHook } from "../meaning/behaviour";
import { knownBits, NOTHING_KNOWN } from "../meaning/check";
import { rootsOf, type Access, type Behaviour } from "../meaning/effects";
import { bitsFor, Terms, termsUnder, type Term } from "../meaning/terms";
import { diagnosticsOf, refuse } from "../problems";
import { ILLEGAL, operationsOf, type DecoderOptions } from "./decoder";

export const TRAP = "(trap)";
export const INTERRUPT = "(interrupt)";

/** A use of the bus or of the arithmetic unit, which takes some cycles. */
export type Step = { readonly access: Access; readonly number: number } | { readonly serial: Term };

export interface Work extends Behaviour {
  readonly steps: readonly Step[];
}

export interface Plan {
  readonly description: Description;
  readonly terms: Terms;
  /** The decoder's operations in its order, and then the description's hooks. */
  readonly works: ReadonlyMap<string, Work>;
  /** For each product or quotient, the register that holds it. */
  readonly holders: ReadonlyMap<Term, number>;
  /** The bits of the arithmetic unit's operands, without their sign; 0 if there is no such unit. */
  readonly serialWidth: number;
  /** The most steps and accesses of one instruction, and the most bytes of one access or fetch. */
  readonly steps: number;
  readonly accesses: number;
  readonly bytes: number;
  /** The registers that anything uses, each file with its number of write ports. */
  readonly registers: ReadonlyMap<Register, number>;
}

const MOST_STEPS = 4;
const MOST_WRITES = 4;
/** A multiplier with an operand no wider than this is cheaper than the steps. */
const NARROW = 8;

const isSerial = ({ op, args }: Term): boolean =>
  op === "div" || op === "rem" || (op === "mul" && args.every((arg) => bitsFor(arg) > NARROW));

const largest = (numbers: number[]): number => numbers.reduce((a, b) => Math.max(a, b), 0);
export const writesTo = ({ writes }: Behaviour, register: Register): Behaviour["writes"] =>
  writes.filter((write) => write.register === register);

function stepsOf(behaviour: Behaviour): Step[] {
  const steps: Step[] = [];
  const done = new Set<Term>();
  const compute = (roots: Term[]): void => {
    for (const serial of termsUnder(roots).filter((term) => isSerial(term) && !done.has(term))) {
      done.add(serial);
      steps.push({ serial });
    }
  };
  behaviour.accesses.forEach((access, number) => {
    compute([access.guard, access.address, access.data]);
    steps.push({ access, number });
  });
  compute(rootsOf(behaviour));
  return steps;
}

function workOf(mnemonic: string, find: () => Behaviour): Work {
  let behaviour: Behaviour;
  try {
    behaviour = find();
  } catch (error) {
    const [found] = diagnosticsOf(error);
    return refuse("isa-too-much", { mnemonic, why: found?.message ?? "" }, found?.src);
  }
  const steps = stepsOf(behaviour);
  if (steps.length > MOST_STEPS) {
    refuse(
      "isa-too-much",
      { mnemonic, why: `it makes more than ${MOST_STEPS} accesses, products and quotients` },
      undefined,
    );
  }
  if (behaviour.writes.filter(({ index }) => index).length > MOST_WRITES) {
    refuse(
      "isa-too-much",
      { mnemonic, why: `it writes more than ${MOST_WRITES} registers of a file` },
      undefined,
    );
  }
  return { ...behaviour, steps };
}

const serialsOf = ({ steps }: Work): Term[] =>
  steps.flatMap((step) => ("serial" in step ? [step.serial] : []));

/** Two results share a register unless some instruction needs both. */
function holdersOf(works: Work[]): Map<Term, number> {
  const groups = works.map(serialsOf);
  const holders = new Map<Term, number>();
  for (const term of new Set(groups.flat())) {
    const taken = groups
      .filter((group) => group.includes(term))
      .flatMap((group) => group.map((other) => holders.get(other)));
    let holder = 0;
    while (taken.includes(holder)) holder++;
    holders.set(term, holder);
  }
  return holders;
}

export function planOf(isa: Isa, options: DecoderOptions): Plan {
  const { description } = isa;
  const terms = new Terms();
  const { zero, one } = terms;
  const hook = (name: "trap" | "illegal" | "interrupt"): Behaviour | undefined =>
    behaviourOfHook(description, name, { terms, known: NOTHING_KNOWN });
  const src = { file: "", line: 1, column: 1 };
  const halting: Behaviour = {
    accesses: [],
    writes: [],
    next: zero,
    stops: [{ guard: one, kind: "unmodelled", cause: zero, value: zero, src }],
  };

  const works = new Map([[ILLEGAL, workOf(ILLEGAL, () => hook("illegal") ?? halting)]]);
  for (const [name, instruction] of operationsOf(isa, options)) {
    const known = knownBits(instruction);
    works.set(
      name,
      workOf(instruction.mnemonic, () => behaviourOf(description, instruction, { terms, known })),
    );
  }
  works.set(
    TRAP,
    workOf(TRAP, () => hook("trap") ?? halting),
  );
  const interrupt = hook("interrupt");
  if (interrupt)
    works.set(
      INTERRUPT,
      workOf(INTERRUPT, () => interrupt),
    );

  const all = [...works.values()];
  const holders = holdersOf(all);
  const magnitudes = [...holders.keys()].flatMap(({ args }) =>
    args.map(({ min, max }) => (-min > max ? -min : max)),
  );
  const read = new Set(termsUnder(all.flatMap(rootsOf)).map(({ register }) => register));
  const ports = [...description.registers.values()].map(
    (register) => [register, largest(all.map((work) => writesTo(work, register).length))] as const,
  );
  const sizes = all.flatMap(({ accesses }) => accesses.map(({ bytes }) => bytes));
  return {
    description,
    terms,
    works,
    holders,
    serialWidth: largest(magnitudes.map((max) => bitsFor({ min: 0n, max }))),
    steps: largest(all.map(({ steps }) => steps.length)),
    accesses: largest(all.map(({ accesses }) => accesses.length)),
    bytes: largest([isa.instructionWidth / 8, ...sizes]),
    registers: new Map(ports.filter(([register, count]) => count > 0 || read.has(register))),
  };
}

/** The mnemonics for which no processor can be built. */
export function unbuildable(isa: Isa): string[] {
  const { description } = isa;
  return description.instructions.flatMap((instruction) => {
    const situation = { terms: new Terms(), known: knownBits(instruction) };
    try {
      workOf(instruction.mnemonic, () => behaviourOf(description, instruction, situation));
      return [];
    } catch (error) {
      return diagnosticsOf(error).map(() => instruction.mnemonic);
    }
  });
}
