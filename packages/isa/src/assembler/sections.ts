import type { SourceLocation } from "@lateen/netlist";
import { hexOf } from "../description/model";
import { refuse } from "../problems";
import type { Segment } from "../program/program";

const MOST_BYTES = 16 << 20;

interface Run {
  readonly address: bigint;
  readonly bytes: number[];
  readonly src?: SourceLocation | undefined;
}

interface Section {
  readonly name: string;
  readonly base: bigint;
  /** `.org` starts a new one. */
  readonly runs: Run[];
  alignment: bigint;
}

const isCode = (name: string): boolean => /^\.(text|init)/.test(name);
const rankOf = (name: string): number => (isCode(name) ? 0 : /^\.s?bss/.test(name) ? 2 : 1);
const endOf = ({ address, bytes }: Run): bigint => address + BigInt(bytes.length);
export const roundUp = (value: bigint, step: bigint): bigint => ((value + step - 1n) / step) * step;

/** The bytes of one pass. Sections follow each other, code first, where the pass before left them. */
export class Sections {
  private readonly all = new Map<string, Section>();
  private readonly bases: ReadonlyMap<string, bigint>;
  private readonly origin: bigint;
  private readonly leastAlignment: bigint;
  private size = 0;
  private section: Section;
  private run: Run;

  constructor(origin: bigint, leastAlignment: bigint, bases: ReadonlyMap<string, bigint>) {
    this.origin = origin;
    this.leastAlignment = leastAlignment;
    this.bases = bases;
    [this.section, this.run] = this.open(".text");
  }

  get address(): bigint {
    return endOf(this.run);
  }

  get name(): string {
    return this.section.name;
  }

  get inCode(): boolean {
    return isCode(this.section.name);
  }

  enter(name: string): void {
    [this.section, this.run] = this.open(name);
  }

  /** A number below the origin counts from the start of the section, as it does for GNU `as`. */
  moveTo(place: bigint, src: SourceLocation): void {
    this.run = { address: place < this.origin ? this.section.base + place : place, bytes: [], src };
    this.section.runs.push(this.run);
  }

  /** Gives how many bytes are lacking. */
  align(step: bigint): number {
    if (step > this.section.alignment) this.section.alignment = step;
    return Number(roundUp(this.address, step) - this.address);
  }

  append(bytes: Iterable<number>, src: SourceLocation, times = 1): void {
    const list = [...bytes];
    if (this.size + list.length * times > MOST_BYTES) {
      refuse("isa-limit", { what: "bytes in the program", most: MOST_BYTES }, src);
    }
    this.size += list.length * times;
    for (let time = 0; time < times && list.length > 0; time++)
      for (const byte of list) this.run.bytes.push(byte);
  }

  /** Where each section belongs, now that their sizes are known. */
  layOut(): Map<string, bigint> {
    const bases = new Map<string, bigint>();
    let next = this.origin;
    for (const { name, base, runs, alignment } of [...this.all.values()].sort(
      (a, b) => rankOf(a.name) - rankOf(b.name),
    )) {
      const start = bases.size === 0 ? next : roundUp(next, alignment);
      bases.set(name, start);
      const end = endOf(runs.at(-1) ?? this.run);
      next = runs.length > 1 ? end : start + end - base;
    }
    return bases;
  }

  segments(): Segment[] {
    const runs = [...this.all.values()]
      .flatMap((section) =>
        section.runs.map((run) => ({ ...run, executable: isCode(section.name) })),
      )
      .filter(({ bytes }) => bytes.length > 0)
      .sort((a, b) => Number(a.address - b.address));
    runs.forEach((run, index) => {
      const earlier = runs[index - 1];
      if (earlier && endOf(earlier) > run.address)
        refuse("asm-overlap", { address: hexOf(run.address) }, run.src ?? earlier.src);
    });
    return runs.map(({ address, bytes, executable }) => ({
      address,
      bytes: Uint8Array.from(bytes),
      executable,
    }));
  }

  private open(name: string): [Section, Run] {
    const base = this.bases.get(name) ?? this.origin;
    const first = { address: base, bytes: [] };
    const section = this.all.get(name) ?? {
      name,
      base,
      runs: [first],
      alignment: this.leastAlignment,
    };
    this.all.set(name, section);
    return [section, section.runs.at(-1) ?? first];
  }
}
