// A hot part of a program as one function, with its registers in variables and its jumps as a loop
// round a switch. Whatever is unusual makes it leave before the instruction, which is then stepped.
import { at } from "@lateen/netlist";
import type { Description, Register } from "../description/model";
import type { Access, Behaviour } from "../meaning/effects";
import { valueOf, type Term } from "../meaning/terms";
import { JavaScript, type Leaf } from "./javascript";
import { PAGE_BYTES, type Memory } from "./memory";
import { isWide, type RegisterValues } from "./registers";

/** Starts at a block, and gives what is left of the budget of instructions. */
export type RegionFunction = (block: number, budget: number) => number;

/** Where a region says how it ended. */
export const EXIT = { pc: 0, mustStep: 1 };
/** In `mustStep`: only a larger budget is needed. */
export const OUT_OF_BUDGET = 2;
export const FOUR_GB = 0x1_0000_0000n;

export interface RegionPlan {
  readonly code: ReadonlyMap<number, Behaviour>;
  /** Where each block starts. */
  readonly leaders: readonly number[];
  /** The leaders that a jump through a register is likely to reach. */
  readonly returns: readonly number[];
  /** It is left at every jump, even one to its own start. */
  readonly isAlone: boolean;
}

const VIEW_TYPES: Record<number, string> = { 1: "Uint8", 2: "Uint16", 4: "Int32", 8: "BigUint64" };
const MARK_TYPES: Record<number, string> = { ...VIEW_TYPES, 8: "Float64" };

class RegionWriter {
  readonly lines: string[] = [];
  readonly constants: bigint[] = [];
  /** The variables, with their homes. */
  readonly used = new Map<string, string>();
  readonly written = new Set<string>();
  private readonly plan: RegionPlan;
  private readonly blocks: Map<number, number>;
  private readonly size: number;
  private readonly space: number;
  private readonly little: boolean;

  constructor(plan: RegionPlan, { settings }: Description, little: boolean) {
    this.plan = plan;
    this.blocks = new Map(plan.leaders.map((address, index) => [address, index]));
    this.size = settings.instructionWidth / 8;
    this.space = Math.min(PAGE_BYTES, 2 ** settings.addressWidth);
    this.little = little;
  }

  block(index: number): void {
    const addresses = [at(this.plan.leaders, index)];
    for (;;) {
      const last = at(addresses, addresses.length - 1);
      const next = Number(valueOf(this.behaviourAt(last).next));
      if (next !== last + this.size || this.blocks.has(next) || !this.plan.code.has(next)) break;
      addresses.push(next);
    }
    const count = addresses.length;
    this.lines.push(
      `case ${index}:if(n<${count}){${this.bail(at(addresses, 0), 0, OUT_OF_BUDGET)}}n-=${count};`,
    );
    addresses.forEach((address, done) =>
      this.instruction(address, count - done, done === count - 1),
    );
  }

  private behaviourAt(address: number): Behaviour {
    return this.plan.code.get(address) as Behaviour;
  }

  private bail(address: number, refund: number, why = 1): string {
    return `n+=${refund};pc=${address | 0};step=${why};break out;`;
  }

  private variable(register: Register, index: Term | undefined): string {
    const slot = register.slot + Number(index?.min ?? 0n);
    this.used.set(`r${slot}`, `${isWide(register) ? "wide" : "narrow"}[${slot}]`);
    return `r${slot}`;
  }

  private instruction(address: number, remaining: number, endsBlock: boolean): void {
    const { accesses, writes, stops, next } = this.behaviourAt(address);
    const { lines } = this;
    const [access] = accesses;
    const leaf = ({ register, args }: Term): Leaf =>
      register
        ? { text: this.variable(register, args[0]), type: isWide(register) ? "bigint" : "word" }
        : { text: "loaded", type: access?.bytes === 8 ? "bigint" : "word" };
    const code = new JavaScript(lines, this.constants, leaf);
    const bail = `{${this.bail(address, remaining)}}`;
    lines.push("{");
    if (access && !access.isStore) this.access(access, code, bail);
    for (const { guard } of stops) lines.push(`if(${code.test(guard)})${bail}`);
    if (next.max >= FOUR_GB) lines.push(`if(${code.natural(next)}>=${FOUR_GB})${bail}`);
    if (access?.isStore) this.access(access, code, bail);
    const commits = writes.map(({ guard, register, index, value }) => {
      const name = this.variable(register, index);
      this.written.add(name);
      const when = valueOf(guard) === 1n ? "" : `if(${code.test(guard)})`;
      return `${when}${name}=${isWide(register) ? code.bigint(value) : code.word(value)};`;
    });
    const jump = endsBlock ? this.jump(next, code) : "";
    lines.push(...commits, jump, "}");
  }

  private access(
    { guard, address, bytes, data, isStore }: Access,
    code: JavaScript,
    bail: string,
  ): void {
    const { lines, little } = this;
    const type = VIEW_TYPES[bytes];
    if (valueOf(guard) !== 1n) lines.push(`if(!(${code.test(guard)}))${bail}`);
    if (address.max >= FOUR_GB) lines.push(`if(${code.natural(address)}>=${FOUR_GB})${bail}`);
    const low = code.word(address);
    const stored = isStore && (bytes === 8 ? code.bigint(data) : code.word(data));
    const marked = isStore ? `||page.get${MARK_TYPES[bytes]}(offset+${PAGE_BYTES},true)!==0` : "";
    lines.push(
      `const page=pages[${low}>>>16],offset=${low}&65535;`,
      `if(page===undefined||offset>${this.space - bytes}${marked})${bail}`,
      stored
        ? `page.set${type}(offset,${stored},${little});`
        : `const loaded=page.get${type}(offset,${little});`,
    );
  }

  private jump(next: Term, code: JavaScript): string {
    if (next.op === "mux") {
      const [yes, no] = [this.jump(at(next.args, 1), code), this.jump(at(next.args, 2), code)];
      return `if(${code.test(at(next.args, 0))}){${yes}}${no}`;
    }
    const block = this.blocks.get(Number(valueOf(next)));
    if (block !== undefined && !this.plan.isAlone) return `at=${block};continue out;`;
    return `pc=${code.word(next)};${next.op === "constant" ? "break out;" : "break;"}`;
  }

  /** Follows the switch, for jumps through a register. */
  dispatch(): string {
    const cases = this.plan.returns.map(
      (address) => `case ${address | 0}:at=${this.blocks.get(address)};continue out;`,
    );
    return `switch(pc){${cases.join("")}}break;`;
  }
}

export function compileRegion(
  plan: RegionPlan,
  description: Description,
  { narrow, wide }: RegisterValues,
  memory: Memory,
  exit: Int32Array,
): RegionFunction {
  const writer = new RegionWriter(plan, description, memory.byteOrder === "little");
  plan.leaders.forEach((_, index) => writer.block(index));
  const source = [
    "return function region(block,budget){let at=block|0,n=budget|0,pc=0,step=0;",
    ...[...writer.used].map(([name, home]) => `let ${name}=${home};`),
    "out:for(;;){switch(at){",
    writer.lines.join("\n"),
    `}${writer.dispatch()}}`,
    ...[...writer.written].map((name) => `${writer.used.get(name)}=${name};`),
    `exit[${EXIT.pc}]=pc;exit[${EXIT.mustStep}]=step;return n;};`,
  ].join("\n");
  const make = new Function("narrow", "wide", "pages", "exit", "k", source);
  return make(narrow, wide, memory.directPages, exit, writer.constants) as RegionFunction;
}
