import type { SourceLocation } from "@lateen/netlist";
import { onesOf, type Settings } from "../description/model";
import { refuse, suggestion } from "../problems";
import type { Sections } from "./sections";
import type { Symbols } from "./symbols";
import { bytesOfString, splitList, type Token } from "./tokens";

export interface DirectiveSite {
  readonly settings: Settings;
  readonly sections: Sections;
  readonly symbols: Symbols;
  readonly sectionStack: string[];
  evaluate(tokens: readonly Token[], src: SourceLocation): bigint;
  bytesOf(value: bigint, count: number): Uint8Array;
  /** The bytes of `nop`, if there is one. */
  filler(): Uint8Array | undefined;
}

type Directive = (site: DirectiveSite, items: Token[][], src: SourceLocation) => void;

const LARGEST_COUNT = 1n << 24n;

function within(
  site: DirectiveSite,
  item: Token[] | undefined,
  src: SourceLocation,
  least: bigint,
  most: bigint,
): bigint {
  const value = site.evaluate(item ?? [], src);
  if (value >= least && value <= most) return value;
  const range = { value: String(value), least: String(least), most: String(most) };
  return refuse("asm-range", { name: "this value", ...range }, item?.[0]?.src ?? src);
}

function datum(
  site: DirectiveSite,
  item: Token[] | undefined,
  bytes: number,
  src: SourceLocation,
): Uint8Array {
  return site.bytesOf(within(site, item, src, ~onesOf(8 * bytes - 1), onesOf(8 * bytes)), bytes);
}

const data =
  (size?: number): Directive =>
  (site, items, src) => {
    const bytes = size ?? site.settings.wordDirectiveBytes;
    for (const item of items) site.sections.append(datum(site, item, bytes, src), src);
  };

function stringIn([token, ...more]: Token[], src: SourceLocation): number[] {
  if (token?.text[0] === '"' && more.length === 0) return bytesOfString(token);
  return refuse(
    "isa-syntax",
    { expected: "a string", found: token ? `"${token.text}"` : "there is none" },
    token?.src ?? src,
  );
}

const text =
  (ending: number[]): Directive =>
  ({ sections }, items, src) =>
    items.forEach((item) => sections.append([...stringIn(item, src), ...ending], src));

const space: Directive = (site, [count, fill], src) => {
  const times = Number(within(site, count, src, 0n, LARGEST_COUNT));
  site.sections.append(fill ? datum(site, fill, 1, src) : [0], src, times);
};

const fill: Directive = (site, [count, size, value], src) => {
  const bytes = size ? Number(within(site, size, src, 1n, 8n)) : 1;
  const times = Number(within(site, count, src, 0n, LARGEST_COUNT));
  site.sections.append(value ? datum(site, value, bytes, src) : new Uint8Array(bytes), src, times);
};

const align =
  (isPower: boolean): Directive =>
  (site, [amount, filling, limit], src) => {
    const { sections } = site;
    const step = isPower
      ? 1n << within(site, amount, src, 0n, 20n)
      : within(site, amount, src, 1n, 1n << 20n);
    const lacking = sections.align(step);
    if (limit && lacking > site.evaluate(limit, src)) return;
    const given = filling?.length ? datum(site, filling, 1, src) : undefined;
    const filler = given ?? (sections.inCode ? site.filler() : undefined) ?? [0];
    sections.append([0], src, lacking % filler.length);
    sections.append(filler, src, Math.floor(lacking / filler.length));
  };

const set: Directive = (site, [target, value], src) => {
  const name = target?.[0];
  if (name?.kind !== "name")
    refuse("isa-syntax", { expected: "a name and a value", found: "there is none" }, src);
  site.symbols.set(name, site.evaluate(value ?? [], src));
};

const enter: Directive = ({ sections }, [name = []]) =>
  sections.enter(name.map((token) => token.text.replaceAll('"', "")).join(""));

const named = (names: string, directive: Directive): [string, Directive][] =>
  names.split(" ").map((name) => [`.${name}`, directive]);

const DIRECTIVES = new Map<string, Directive>([
  ...named("byte", data(1)),
  ...named("half short hword 2byte", data(2)),
  ...named("word", data()),
  ...named("long int 4byte", data(4)),
  ...named("quad dword 8byte", data(8)),
  ...named("ascii", text([])),
  ...named("asciz string", text([0])),
  ...named("space zero skip", space),
  ...named("fill", fill),
  ...named("align p2align", align(true)),
  ...named("balign", align(false)),
  ...named("equ set", set),
  ...named("section", enter),
  ...["text", "data", "rodata", "bss"].flatMap((name) =>
    named(name, ({ sections }) => sections.enter(`.${name}`)),
  ),
  ...named("pushsection", (site, items, src) => {
    site.sectionStack.push(site.sections.name);
    enter(site, items, src);
  }),
  ...named("popsection", ({ sections, sectionStack }, _, src) =>
    sections.enter(sectionStack.pop() ?? refuse("asm-stray", { name: ".popsection" }, src)),
  ),
  ...named("org", (site, [place], src) =>
    site.sections.moveTo(within(site, place, src, 0n, onesOf(site.settings.addressWidth)), src),
  ),
  ...named("error", (_, [message = []], src) =>
    refuse(
      "asm-error",
      { text: new TextDecoder().decode(Uint8Array.from(stringIn(message, src))) },
      src,
    ),
  ),
  ...["endm", "endr", "endif", "else"].flatMap((name) =>
    named(name, (_, __, src) => refuse("asm-stray", { name: `.${name}` }, src)),
  ),
  // These speak to a linker or a debugger.
  ...named(
    "globl global local weak extern type size file loc ident option attribute abiversion machine",
    () => {},
  ),
]);

export function runDirective(
  site: DirectiveSite,
  { text: name, src }: Token,
  operands: readonly Token[],
): void {
  if (name.startsWith(".cfi_")) return;
  const directive =
    DIRECTIVES.get(name.toLowerCase()) ??
    refuse("isa-unknown", { what: "directive", name, ...suggestion(name, DIRECTIVES.keys()) }, src);
  directive(site, splitList(operands), src);
}
