import { SelectionError, type Word } from "./error";
import type { DesignObject, Link } from "./objects";

interface Rule {
  readonly include: boolean;
  readonly types: readonly string[];
  readonly ports: readonly string[];
}

const EXPANSION = /^%(x|ci|co)(e?)(\*|\d*)(?:\.(\d+))?((?::.*)?)$/s;

export function isExpansion(word: Word): boolean {
  return /^%(x|ci|co)/.test(word.text);
}

function names(list: string): string[] {
  return list
    .split(",")
    .filter(Boolean)
    .map((name) => name.replace(/^\\/, ""));
}

/**
 * Applies `%x`, `%ci` or `%co` with its counts and rules. A step leads from a wire to a cell, from a
 * cell to a wire, or along an assignment.
 */
export function expand(
  word: Word,
  start: ReadonlySet<DesignObject>,
  saved: (name: string) => ReadonlySet<DesignObject>,
): Set<DesignObject> {
  const match = EXPANSION.exec(word.text);
  if (!match)
    throw new SelectionError(word, "write it as %ci, %ci3, %ci*, %ci*.50 or %ci*:-$dff[CLK]");
  const [, mode, evaluableOnly, count, most, ruleText = ""] = match;
  const rules: Rule[] = [];
  const limits = new Set<string>();
  for (const part of ruleText.split(":").filter(Boolean)) {
    const rule = /^([+-])([^[]*)(?:\[([^\]]*)\])?$/.exec(part);
    if (rule)
      rules.push({
        include: rule[1] === "+",
        types: names(rule[2] ?? ""),
        ports: names(rule[3] ?? ""),
      });
    else if (/^[+-]/.test(part))
      throw new SelectionError(word, `write the rule ${part} as -TYPE,TYPE[PORT,PORT]`);
    else if (part.startsWith("@")) for (const { name } of saved(part.slice(1))) limits.add(name);
    else limits.add(part.replace(/^\\/, ""));
  }
  const allows = ({ from, to, port }: Link): boolean => {
    if (port === undefined) return true;
    const cell = from.kind === "wire" ? to : from;
    if (evaluableOnly && !cell.evaluable) return false;
    const listed = (list: readonly string[], name = ""): boolean =>
      list.length === 0 || list.includes(name);
    const rule = rules.find(({ types, ports }) => listed(types, cell.type) && listed(ports, port));
    return rule ? rule.include : rules.at(-1)?.include !== true;
  };

  const selected = new Set(start);
  const steps = count === "*" ? Infinity : Number(count || 1);
  const largest = start.size + Number(most ?? Infinity);
  let frontier = [...start];
  for (let step = 0; step < steps && frontier.length > 0; step++) {
    const next: DesignObject[] = [];
    for (const object of frontier.filter(({ name }) => !limits.has(name))) {
      for (const link of object.links) {
        const isBackwards = link.to === object;
        const other = isBackwards ? link.from : link.to;
        if (mode === (isBackwards ? "co" : "ci") || selected.has(other) || !allows(link)) continue;
        if (selected.size >= largest) return selected;
        selected.add(other);
        next.push(other);
      }
    }
    frontier = next;
  }
  return selected;
}
