import { refuse, suggestion } from "../problems";
import type { Token } from "./tokens";

interface Definition {
  readonly value: bigint;
  readonly isLabel: boolean;
}

/** The names of one pass. One that is not defined yet has its value from the pass before. */
export class Symbols {
  private readonly defined = new Map<string, Definition>();
  /** How many labels of each number have gone by. */
  private readonly locals = new Map<string, number>();
  private readonly earlier: ReadonlyMap<string, Definition>;

  constructor(before?: Symbols) {
    this.earlier = before?.defined ?? new Map();
  }

  /** Whether every name has the value that it had in the pass before. */
  get settled(): boolean {
    const { defined, earlier } = this;
    return (
      defined.size === earlier.size &&
      [...defined].every(([name, { value }]) => earlier.get(name)?.value === value)
    );
  }

  /** Labels that the user named, for a disassembly or a debugger. */
  labels(): Map<string, bigint> {
    const named = [...this.defined].filter(
      ([name, { isLabel }]) => isLabel && !/^(\d|\.L)/.test(name),
    );
    return new Map(named.map(([name, { value }]) => [name, value]));
  }

  label({ kind, text, src }: Token, value: bigint): void {
    if (kind === "number") {
      this.locals.set(text, (this.locals.get(text) ?? 0) + 1);
      this.defined.set(this.keyOf(`${text}b`), { value, isLabel: true });
    } else if (this.defined.has(text)) refuse("isa-twice", { what: "label", name: text }, src);
    else this.defined.set(text, { value, isLabel: true });
  }

  set({ text, src }: Token, value: bigint): void {
    if (this.defined.get(text)?.isLabel) refuse("isa-twice", { what: "label", name: text }, src);
    this.defined.set(text, { value, isLabel: false });
  }

  has(name: string): boolean {
    return this.defined.has(name);
  }

  find(name: string): Definition | undefined {
    const key = this.keyOf(name);
    return this.defined.get(key) ?? this.earlier.get(key);
  }

  like(name: string): { like: string } {
    return suggestion(name, this.earlier.keys());
  }

  private keyOf(name: string): string {
    const [, number, direction] = /^(\d+)([bf])$/.exec(name) ?? [];
    return number
      ? `${number} ${(this.locals.get(number) ?? 0) + Number(direction === "f")}`
      : name;
  }
}
