import { at } from "@lateen/netlist";
import type { FileSet } from "./file-set";
import { skipGroup, skipStatement, type Token } from "./lexer";

const CASE = /^case[xz]?$/;

/** An `always` block without a clock. */
export interface CombinationalBlock {
  readonly keyword: Token;
  readonly body: readonly Token[];
}

/** The words to the left of each `=` or `<=`, less indexes: at least all that is assigned. */
function targets(tokens: readonly Token[]): Set<string> {
  const found = new Set<string>();
  let left: string[] = [];
  for (let index = 0; index < tokens.length;) {
    const { kind, text } = at(tokens, index);
    if (text === "=" || text === "<=") for (const name of left) found.add(name);
    if (/^(;|:|\(|begin|else|<?=)$/.test(text)) left = [];
    else if (kind === "word") left.push(text);
    index = text === "[" || text === "(" ? skipGroup(tokens, index) : index + 1;
  }
  return found;
}

/** Whether the `case` at `position` is the first statement to give its targets a value. */
function assignsFirst(body: readonly Token[], position: number): boolean {
  const assigned = targets(body.slice(position, skipGroup(body, position)));
  const earlier = body.slice(0, position);
  const before = targets(earlier);
  return (
    !earlier.some(({ kind }) => kind === "directive") &&
    ![...assigned].some((name) => before.has(name))
  );
}

/**
 * Simulators take no value from `full_case`, `parallel_case`, `unique` or `priority`, and Yosys would
 * turn what they leave open into x. A case stays full only where all that does is prevent a latch.
 */
export function dropCasePromises(
  tokens: readonly Token[],
  blocks: readonly CombinationalBlock[],
  files: FileSet,
): void {
  for (const [index, token] of tokens.entries()) {
    const isKeyword = /^(unique0?|priority)$/.test(token.text);
    const isAttribute = token.text.startsWith("(*");
    if (!isKeyword && !(token.kind === "pragma" && /(full|parallel)_case/.test(token.text)))
      continue;
    const isCase = ({ text }: Token): boolean => CASE.test(text);
    if (isKeyword && !isCase(tokens[index + 1] ?? token)) continue;
    const subject =
      isKeyword || isAttribute
        ? tokens.find((other, place) => place > index && isCase(other))
        : tokens.findLast((other, place) => place < index && isCase(other));
    const block = subject && blocks.find(({ body }) => body.includes(subject));
    const isFull = isKeyword ? token.text !== "unique0" : token.text.includes("full_case");
    const stays = isFull && block && assignsFirst(block.body, block.body.indexOf(subject));
    const kept = isKeyword || isAttribute ? "(* full_case *)" : "/* synopsys full_case */";
    files.replace(token, token, stays ? kept : "");
    // Yosys refuses a latch in `always_comb`, and the promise may have been all that prevented one.
    if (isFull && !stays && block?.keyword.text === "always_comb") {
      files.replace(block.keyword, block.keyword, "always @*");
    }
  }
}

/** The labels of the case item at `start`, each with the comma or colon after it. */
function labelsAt(body: readonly Token[], start: number): Token[][] {
  const labels: Token[][] = [];
  for (let index = start, from = start; index < body.length; index = skipGroup(body, index)) {
    const { text } = at(body, index);
    if (text === ";" || text === "endcase") break;
    if (text === "," || text === ":") labels.push(body.slice(from, (from = index + 1)));
    if (text === ":") return labels;
  }
  return [];
}

/**
 * Removes the labels that only an x or z could match, which Yosys would take for wildcards or zeros.
 * Returns those that have a 0 or 1 too, and so were probably meant as patterns.
 */
export function dropUnmatchableLabels(body: readonly Token[], files: FileSet): Token[] {
  const patterns: Token[] = [];
  for (const [position, { text: kind }] of body.entries()) {
    if (kind !== "case" && kind !== "casez") continue;
    const unknown = kind === "case" ? /[xz?]/i : /x/i;
    const end = skipGroup(body, position) - 1;
    for (let index = skipGroup(body, position + 1); index < end;) {
      const isDefault = body[index]?.text === "default";
      const labels = isDefault ? [] : labelsAt(body, index);
      if (!isDefault && labels.length === 0) break;
      const next = skipStatement(body, index + Math.max(1, labels.flat().length));
      const dead = labels.filter((label) => {
        const text = label.map((token) => token.text).join("");
        const [, digits = ""] = /^\d*'s?[bodh]([\da-fxz?_]+)[,:]$/i.exec(text) ?? [];
        if (unknown.test(digits) && /[\da-f]/i.test(digits)) patterns.push(at(label, 0));
        return unknown.test(digits);
      });
      const lastAlive = labels.findLast((label) => !dead.includes(label))?.at(-1);
      if (dead.length > 0) {
        const removed = lastAlive ? dead.flat() : body.slice(index, next);
        for (const token of removed) files.remove(token);
        if (lastAlive) files.replace(lastAlive, lastAlive, ":");
      }
      index = Math.max(next, index + 1);
    }
  }
  return patterns;
}
