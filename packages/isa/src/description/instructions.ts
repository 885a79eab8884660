import type { SourceLocation } from "@lateen/netlist";
import { refuse, suggestion } from "../problems";
import { readNumber, type Line } from "../pseudocode/lexer";
import type { Block } from "../pseudocode/syntax";
import type { Section } from "./markdown";
import { maskOf, placeField, readField, widthOf } from "./model";
import type { Field, Instruction, Pattern } from "./model";

/** `addo. RT,RA,RB (OE=1 Rc=1)` */
export interface Bullet {
  readonly mnemonic: string;
  readonly syntax: string;
  readonly fixed: ReadonlyMap<string, bigint>;
  readonly src: SourceLocation;
}

/** What a family of machines leaves unwritten in its sections. */
export interface Conventions {
  /** An operand, if it is not simply the field of its name. */
  operand(name: string, bullet: Bullet, field: (name: string) => Field): Field | undefined;
  /** Opcodes from elsewhere than the bullet. */
  opcodes(bullet: Bullet, section: Section): Pattern[] | undefined;
  /** The pseudocode with all that happens. */
  complete(body: Block, bullet: Bullet, section: Section): Block;
}

export const NO_CONVENTIONS: Conventions = {
  operand: () => undefined,
  opcodes: () => undefined,
  complete: (body) => body,
};

export function readBullet({ text, src }: Line): Bullet {
  const [, head = text, settings = ""] = /^([^=]*)\(([^()]*=[^()]*)\)$/.exec(text) ?? [];
  const [, mnemonic, syntax = ""] = /^([A-Za-z_][\w.]*)(?:\s+([^=]*))?$/.exec(head.trim()) ?? [];
  if (!mnemonic) refuse("isa-bullet", { text }, src);
  const fixed = new Map<string, bigint>();
  for (const setting of settings.replace(/\s*=\s*/g, "=").match(/[^\s,]+/g) ?? []) {
    const [, name = "", value = ""] = /^(\w+)=(\w+)$/.exec(setting) ?? [];
    if (fixed.has(name)) refuse("isa-twice", { what: "field", name }, src);
    fixed.set(name, readNumber(value)?.value ?? refuse("isa-bullet", { text }, src));
  }
  return { mnemonic, syntax: syntax.trim(), fixed, src };
}

/** The fields of a form. `named` also finds one of other forms, if it has but one place in them. */
function fieldsOfForm(
  all: readonly Field[],
  form: string,
  src: SourceLocation,
): { fields: Map<string, Field>; named: (name: string) => Field } {
  const own = all.filter(({ forms }) => forms.length === 0 || forms.includes(form));
  const fields = new Map(own.map((field) => [field.name, field]));
  const named = (name: string): Field => {
    const known = fields.get(name);
    if (known) return known;
    const [first, ...others] = all.filter((field) => field.name === name);
    if (!first) {
      refuse("isa-unknown", { what: "field", name, ...suggestion(name, fields.keys()) }, src);
    }
    if (others.some((other) => maskOf(other) !== maskOf(first))) {
      refuse("isa-field-not-in-form", { name, form }, src);
    }
    fields.set(name, first);
    return first;
  };
  return { fields, named };
}

function fixedPattern({ fixed, src }: Bullet, named: (name: string) => Field): Pattern {
  let [mask, match] = [0n, 0n];
  for (const [name, value] of fixed) {
    const field = named(name);
    const placed = placeField(field, value);
    if (readField(field, placed) !== value) {
      refuse("isa-too-wide", { value: String(value), name, width: widthOf(field) }, src);
    }
    if ((placed ^ match) & mask & maskOf(field)) refuse("isa-fields-clash", { name }, src);
    mask |= maskOf(field);
    match |= placed;
  }
  return { mask, match };
}

export function readInstruction(
  bullet: Bullet,
  section: Section,
  body: Block,
  allFields: readonly Field[],
  conventions: Conventions,
): Instruction {
  const { mnemonic, syntax, src } = bullet;
  const { fields, named } = fieldsOfForm(allFields, section.form ?? "", src);
  const fixed = fixedPattern(bullet, named);
  const operands = (syntax.match(/[A-Za-z_]\w*/g) ?? []).map(
    (name) => conventions.operand(name, bullet, named) ?? named(name),
  );
  let free = 0n;
  for (const operand of operands) {
    if (maskOf(operand) & (free | fixed.mask))
      refuse("isa-fields-clash", { name: operand.name }, src);
    free |= maskOf(operand);
  }

  const rows = conventions.opcodes(bullet, section) ?? [{ mask: 0n, match: 0n }];
  const patterns = new Map<bigint, Pattern>();
  for (const row of rows) {
    if ((row.match ^ fixed.match) & row.mask & fixed.mask) continue;
    const mask = (row.mask & ~free) | fixed.mask;
    const match = (row.match | fixed.match) & mask;
    if (mask !== 0n) patterns.set(match, { mask, match });
  }
  if (patterns.size === 0) refuse("isa-no-opcode", { mnemonic }, src);
  return {
    mnemonic,
    title: section.title,
    syntax,
    operands,
    fields,
    patterns: [...patterns.values()].sort((a, b) => Number(a.match - b.match)),
    body: conventions.complete(body, bullet, section),
    src,
  };
}
