import { designError, type SourceLocation } from "@lateen/netlist";

export interface SbyLine {
  readonly text: string;
  readonly src: SourceLocation;
}

export interface SbyTasks {
  /** Empty for a file without a `[tasks]` section. */
  readonly all: readonly string[];
  /** Those that run when none is named. */
  readonly defaults: readonly string[];
}

/** One line of `[tasks]`: some tasks, or patterns for them, and the tags that they get. */
interface TaskRule {
  readonly names: readonly string[];
  readonly tags: readonly string[];
  readonly src: SourceLocation;
}

export function sbyError({ src }: Pick<SbyLine, "src">, message: string, fix?: string): Error {
  return designError({ code: "bad-sby", message, src, fix });
}

const isPattern = (word: string): boolean => /[(?*.[\]|)]/.test(word);
export const wordsOf = (text: string): string[] => text.split(/\s+/).filter((word) => word !== "");

function matches(pattern: string, name: string, rule: TaskRule): boolean {
  if (!isPattern(pattern)) return pattern === name;
  try {
    return new RegExp(`^(?:${pattern})$`).test(name);
  } catch {
    throw sbyError(rule, `${pattern} is not a regular expression`);
  }
}

function split(file: string, source: string): { rules: TaskRule[]; rest: SbyLine[] } {
  const rules: TaskRule[] = [];
  const rest: SbyLine[] = [];
  let inTasks = false;
  for (const [index, text] of source.split(/\r\n|\r|\n/).entries()) {
    const src = { file, line: index + 1, column: 1 };
    if (text.trim() === "--pycode-begin--") {
      throw sbyError(
        { src },
        "embedded Python is not supported",
        "Write out the lines that it makes; sby --dumpcfg prints them.",
      );
    }
    if (text.startsWith("[")) inTasks = text.trim() === "[tasks]";
    if (!inTasks) rest.push({ text, src });
    else if (!/^\s*([#[]|$)/.test(text)) {
      const [left = [], right, extra] = text.split(":").map(wordsOf);
      if (extra) throw sbyError({ src }, "a line of [tasks] can have one colon at most");
      rules.push({ names: right ? left : left.slice(0, 1), tags: right ?? left.slice(1), src });
    }
  }
  return { rules, rest };
}

function tasksOf(rules: readonly TaskRule[]): SbyTasks {
  const named = (some: readonly TaskRule[]): string[] => [
    ...new Set(some.flatMap(({ names }) => names).filter((name) => !isPattern(name))),
  ];
  const [all, marked] = [named(rules), named(rules.filter(({ tags }) => tags.includes("default")))];
  return { all, defaults: marked.length > 0 ? marked : all };
}

/** The tasks of a SymbiYosys file, in the order in which they are first named. */
export function listSbyTasks(file: string, source: string): SbyTasks {
  return tasksOf(split(file, source).rules);
}

/** The lines that are left for one task, once `tag:` and `~tag:` lines and blocks are resolved. */
export function linesForTask(file: string, source: string, task: string | undefined): SbyLine[] {
  const { rules, rest } = split(file, source);
  const known = new Set<string>();
  const active = new Set<string>();
  for (const rule of rules) {
    const tags = rule.tags.filter((tag) => tag !== "default");
    for (const word of [...rule.names, ...tags]) if (!isPattern(word)) known.add(word);
    if (task === undefined || !rule.names.some((name) => matches(name, task, rule))) continue;
    active.add(task);
    for (const name of known) if (tags.some((tag) => matches(tag, name, rule))) active.add(name);
  }
  if (task !== undefined && active.size === 0) {
    const { all } = tasksOf(rules);
    const fix = all.length > 0 ? `Its tasks are ${all.join(", ")}.` : "It has no [tasks] section.";
    throw designError({ code: "no-task", message: `${file} has no task ${task}`, fix });
  }

  let block: "taken" | "skipped" | undefined;
  return rest.flatMap((line): SbyLine | [] => {
    if (block && line.text.trim() === "--") {
      block = undefined;
      return [];
    }
    const [, negated, tag = "", text = ""] = /^(~?)([^\s:]+):\s*(.*)$/.exec(line.text) ?? [];
    if (!known.has(tag)) {
      if (known.size > 0 && /^[^\s#]\S*:(\s|$)/.test(line.text)) {
        throw sbyError(
          line,
          `${tag} is neither a task nor a tag`,
          `Those are ${[...known].join(", ")}.`,
        );
      }
      return block === "skipped" ? [] : line;
    }
    const applies = active.has(tag) !== (negated === "~");
    if (text.trim() === "") block = applies ? "taken" : "skipped";
    return applies && text.trim() !== "" && block !== "skipped" ? { ...line, text } : [];
  });
}
