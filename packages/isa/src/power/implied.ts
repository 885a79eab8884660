// Carry, overflow and CR0, which Power's pseudocode leaves unsaid, written out as more pseudocode.
import type { SourceLocation } from "@lateen/netlist";
import type { Bullet } from "../description/instructions";
import type { Section } from "../description/markdown";
import { refuse } from "../problems";
import { parseBlock } from "../pseudocode/parser";
import { assignedNames, type Block, type Expression, type Statement } from "../pseudocode/syntax";

function code(src: SourceLocation, ...lines: string[]): Block {
  return parseBlock(lines.map((text) => ({ text, src })));
}

function termsOf(sum: Expression): Expression[] {
  if (sum.kind !== "binary" || !["+", "-"].includes(sum.operator)) return [sum];
  const negated: Expression = { kind: "unary", operator: "-", operand: sum.right, src: sum.src };
  return [...termsOf(sum.left), sum.operator === "+" ? sum.right : negated];
}

const total = (terms: string[], shape: (term: string) => string): string =>
  terms.map(shape).join(" + ");

function carry(terms: string[], whole: string, low: string): string[] {
  return [
    `${whole} <- ${total(terms, (term) => `EXTZ(${term})`)} >= 1 << 64`,
    `${low} <- ${total(terms, (term) => `EXTZ(${term}[32:63])`)} >= 1 << 32`,
  ];
}

function overflow(terms: string[]): string[] {
  const [whole, low] = ["", "[32:63]"].map((part) =>
    total(terms, (term) => `EXTS(${term}${part})`),
  );
  return [
    `OV <- (${whole} < -(1 << 63)) | (${whole} >= 1 << 63)`,
    `OV32 <- (${low} < -(1 << 31)) | (${low} >= 1 << 31)`,
  ];
}

/** Follows each assignment to `result` with what `effects` makes of the terms of its sum. */
function afterSums(block: Block, result: string, effects: (terms: string[]) => string[]): Block {
  return block.flatMap((statement): Block => {
    if (statement.kind === "if") {
      const [yes, no] = [statement.yes, statement.no].map((arm) => afterSums(arm, result, effects));
      return [{ ...statement, yes: yes ?? [], no: no ?? [] }];
    }
    if (statement.kind !== "assign") return [statement];
    const { target, value, src } = statement;
    if (target.kind !== "name" || target.name !== result) return [statement];
    const terms = termsOf(value);
    const names = terms.map((_, index) => `implied_term${index}`);
    const kept = terms.map((term, index): Statement => ({
      kind: "assign",
      target: { kind: "name", name: names[index] ?? "", src },
      value: { kind: "call", name: "EXTZ64", args: [term], src },
      src,
    }));
    return [...kept, statement, ...code(src, ...effects(names))];
  });
}

export function withImpliedEffects(body: Block, bullet: Bullet, section: Section): Block {
  const { mnemonic, fixed, src } = bullet;
  const assigned = assignedNames(body);
  const altered = new Set(section.altered.flatMap(({ text }) => text.match(/\w+/g) ?? []));
  const [result = ""] = bullet.syntax.match(/^\w+/) ?? [];
  const unwritten = (flag: string): boolean => altered.has(flag) && !assigned.has(flag);
  const overflows = fixed.get("OE") === 1n;

  const fromSum: ((terms: string[]) => string[])[] = [];
  if (unwritten("CA")) fromSum.push((terms) => carry(terms, "CA", "CA32"));
  // As in addex, OV is a second carry where no OE field governs it.
  if (unwritten("OV") && !fixed.has("OE") && !assigned.has("overflow")) {
    fromSum.push((terms) => carry(terms, "OV", "OV32"));
  }
  if (overflows && !assigned.has("overflow") && !assigned.has("OV")) fromSum.push(overflow);
  let found = fromSum.length === 0;
  const summed = found
    ? body
    : afterSums(body, result, (terms) => {
        found = true;
        return fromSum.flatMap((effect) => effect(terms));
      });
  if (!found) refuse("isa-no-sum", { mnemonic, result }, src);

  const after: string[] = [];
  if (overflows && assigned.has("overflow")) after.push("OV <- overflow", "OV32 <- overflow");
  if (overflows) after.push("SO <- SO | OV");
  if (mnemonic.endsWith(".") && assigned.has(result) && /^R[AST]$/.test(result)) {
    after.push(`CR[32:35] <- ((${result}) < 0) || ((${result}) > 0) || ((${result}) = 0) || SO`);
  }
  return [...summed, ...code(src, ...after)];
}
