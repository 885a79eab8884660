// One instruction as a function, which tells the machine of each effect. It serves single
// steps, cold code, devices and lockstep.
import type { Description, Instruction, Register } from "../description/model";
import { onesOf } from "../description/model";
import { decoderOf } from "../description/decode";
import { behaviourOf, behaviourOfHook, type Hook } from "../meaning/behaviour";
import { knownBits, NOTHING_KNOWN } from "../meaning/check";
import { rootsOf, type Behaviour, type Stop } from "../meaning/effects";
import { Terms, termsUnder, type Term } from "../meaning/terms";
import { JavaScript, type Leaf } from "./javascript";
import { isWide, RegisterMap } from "./registers";

/** What a step reads, and where its effects go. */
export interface StepContext {
  readonly narrow: Int32Array;
  readonly wide: bigint[];
  pc: bigint;
  word: bigint;
  retired: bigint;
  cause: bigint;
  value: bigint;
  load(address: bigint, bytes: number): bigint;
  store(address: bigint, bytes: number, value: bigint): void;
  write(slot: number, value: bigint): void;
}

export interface CompiledStep {
  /** It reads an input or the count of instructions, which no two processors need agree on. */
  readonly volatile: boolean;
  /** Gives the next address, or else how it stopped, with `cause` and `value` in the context. */
  run(context: StepContext): bigint | Stop;
}

const MOST_CACHED = 50_000;

const isVolatile = (behaviour: Behaviour): boolean =>
  termsUnder(rootsOf(behaviour)).some(({ op, register }) => op === "retired" || register?.isInput);

function slotText({ slot }: Register, index: Term | undefined, code: JavaScript): string {
  return index ? `${slot}+${code.word(index)}` : `${slot}`;
}

function leafOf(term: Term, code: JavaScript): Leaf {
  const { op, register } = term;
  if (!register)
    return { text: op === "loaded" ? `loaded${term.width}` : `c.${op}`, type: "bigint" };
  const slot = slotText(register, term.args[0], code);
  return isWide(register)
    ? { text: `c.wide[${slot}]`, type: "bigint" }
    : { text: `c.narrow[${slot}]`, type: "word" };
}

function compile(behaviour: Behaviour): CompiledStep {
  const lines: string[] = [];
  const constants: bigint[] = [];
  const code = new JavaScript(lines, constants, leafOf);
  for (const [index, { guard, address, bytes, data, isStore }] of behaviour.accesses.entries()) {
    const [when, at] = [code.test(guard), code.bigint(address)];
    if (isStore) lines.push(`if(${when})c.store(${at},${bytes},${code.bigint(data)});`);
    else lines.push(`const loaded${index}=${when}?c.load(${at},${bytes}):${code.constant(0n)};`);
  }
  // Everything is computed before anything is written.
  const endings = [
    ...behaviour.writes.map(
      ({ guard, register, index, value }) =>
        `if(${code.test(guard)})c.write(${slotText(register, index, code)},${code.bigint(value)});`,
    ),
    ...behaviour.stops.map(
      ({ guard, cause, value }, index) =>
        `if(${code.test(guard)}){c.cause=${code.bigint(cause)};c.value=${code.bigint(value)};return stops[${index}];}`,
    ),
    `return ${code.bigint(behaviour.next)};`,
  ];
  const make = new Function("stops", "k", `return (c)=>{${[...lines, ...endings].join("\n")}};`);
  return {
    volatile: isVolatile(behaviour),
    run: make(behaviour.stops, constants) as CompiledStep["run"],
  };
}

/** What all the machines of one description share. */
export class Steps {
  readonly description: Description;
  readonly registers: RegisterMap;
  readonly decode: (word: bigint) => Instruction | undefined;
  private readonly words = new Map<bigint, CompiledStep>();
  private readonly instructions = new Map<Instruction, CompiledStep>();
  private readonly hooks = new Map<Hook, CompiledStep | undefined>();

  constructor(description: Description) {
    this.description = description;
    this.registers = new RegisterMap(description);
    this.decode = decoderOf(description);
  }

  behaviour(instruction: Instruction, word: bigint, pc?: bigint): Behaviour {
    const known = { mask: onesOf(this.description.settings.instructionWidth), match: word };
    return behaviourOf(this.description, instruction, { terms: new Terms(), known, pc });
  }

  /** Nothing for a word that is no instruction. */
  ofWord(word: bigint): CompiledStep | undefined {
    const cached = this.words.get(word);
    if (cached) return cached;
    const instruction = this.decode(word);
    if (!instruction) return undefined;
    let step = this.instructions.get(instruction);
    if (!step) {
      const situation = { terms: new Terms(), known: knownBits(instruction) };
      step = compile(behaviourOf(this.description, instruction, situation));
      this.instructions.set(instruction, step);
    }
    // Whether it is volatile can depend on an operand, such as the number of a control register.
    if (step.volatile) step = compile(this.behaviour(instruction, word));
    if (this.words.size >= MOST_CACHED) this.words.clear();
    this.words.set(word, step);
    return step;
  }

  ofHook(hook: Hook): CompiledStep | undefined {
    if (!this.hooks.has(hook)) {
      const behaviour = behaviourOfHook(this.description, hook, {
        terms: new Terms(),
        known: NOTHING_KNOWN,
      });
      this.hooks.set(hook, behaviour && compile(behaviour));
    }
    return this.hooks.get(hook);
  }
}
