// What choosing a top needs to know of each module, from its text alone.
import type { Diagnostic, SourceLocation } from "@lateen/netlist";
import { settableParameters } from "../elaborate/instances";
import { fault, locateFault, type Fault } from "../fault";
import type { Library } from "../library/library";
import { allModules, mentionedBy } from "../library/survey";
import type { Item, ModuleSyntax, Stmt } from "../syntax/items";

export interface ModuleOutline {
  readonly name: string;
  readonly src: SourceLocation;
  /** The modules that it may instantiate. */
  readonly mentions: ReadonlySet<string>;
  readonly size: number;
  readonly hasPorts: boolean;
  readonly markedTop: boolean;
  /** It is there only to be used: an interface, a library's cell, or what a `bind` adds. */
  readonly isPart: boolean;
  /** What makes it a test bench, or the shell that a bench in another language drives. */
  readonly benchConstruct?: Diagnostic | undefined;
  /** The parameters that can be set, each with the text of its default. */
  readonly parameters: () => { readonly name: string; readonly initial: string }[];
}

const BENCH_WORDS: Readonly<Record<string, string>> = {
  wait: "wait",
  force: "force",
  release: "release",
  trigger: "->",
  waitFork: "wait",
};

function innerStatements(node: Stmt): (Stmt | undefined)[] {
  if (node.kind === "block") return [...node.statements];
  if (node.kind === "if" || node.kind === "case")
    return [...node.arms.map((arm) => arm.body), node.otherwise];
  return "body" in node ? [node.body] : [];
}

/** In logic a delay is ignored, and makes no bench. */
function benchStatement(node: Stmt | undefined, isLogic: boolean): Fault | undefined {
  if (!node) return undefined;
  const word = node.kind === "block" && node.join ? "fork" : BENCH_WORDS[node.kind];
  const delayed = node.kind === "timed" && node.timing.kind === "delay";
  const what = word
    ? `"${word}"`
    : node.kind !== "timed" || (delayed && isLogic)
      ? undefined
      : delayed
        ? "a # delay"
        : "waiting with @ inside a block";
  if (what) return fault("test-bench", { what }, node.place);
  for (const inner of innerStatements(node)) {
    const found = benchStatement(inner, isLogic);
    if (found) return found;
  }
  return undefined;
}

function benchItem(item: Item, hasPorts: boolean): Fault | undefined {
  if (item.kind === "task" && !hasPorts)
    return benchStatement(
      { kind: "block", items: [], statements: item.statements, place: item.place },
      false,
    );
  if (item.kind !== "process") return undefined;
  const [first, ...rest] =
    item.body.kind === "block" && item.process === "always" ? item.body.statements : [item.body];
  const waits =
    item.process.startsWith("always") && first?.kind === "timed" && first.timing.kind !== "delay";
  if (!waits) return benchStatement(item.body, item.process.startsWith("always_"));
  return benchStatement(
    { kind: "block", items: [], statements: [first.body, ...rest], place: item.place },
    true,
  );
}

function benchConstructOf({
  name,
  items,
  ports,
  mentions,
  place,
}: ModuleSyntax): Fault | undefined {
  for (const item of items) {
    const found = benchItem(item, ports.length > 0);
    if (found) return found;
  }
  const isFree = (item: Item): boolean =>
    item.kind === "data" && (item.isRandom === true || item.attributes !== undefined);
  const acts = (item: Item): boolean =>
    isFree(item) ||
    (item.kind === "process" && item.process !== "initial") ||
    item.kind.startsWith("generate");
  const isShell =
    ports.length === 0 &&
    mentions.size > 0 &&
    items.some(({ kind }) => kind === "data") &&
    !items.some(acts);
  return isShell ? fault("portless-shell", { name }, place) : undefined;
}

/** The text after the `=` of the parameter that is declared at `src`. */
function defaultText(library: Library, { file, line, column }: SourceLocation): string {
  const rest = library.finder
    .read(file)
    .split("\n", line + 8)
    .slice(line - 1)
    .join("\n")
    .slice(column - 1)
    .replace(/\/\/.*|\/\*[^]*?\*\//g, "");
  let [text, depth] = ["", 0];
  for (const [token] of rest.slice(rest.indexOf("=") + 1).matchAll(/"(?:[^"\\]|\\.)*"|\S/g)) {
    if (depth === 0 && ",;)".includes(token)) break;
    depth += Number("([{".includes(token)) - Number(")]}".includes(token));
    text += token;
  }
  return text;
}

export function outlineModules(library: Library): ModuleOutline[] {
  const { places } = library;
  const modules = allModules(library);
  const bound = mentionedBy(library, []);
  return modules.map((module) => {
    const { name, mentions, size, ports, attributes = [], items } = module;
    const entry = library.modules.get(name)?.[0];
    // What follows a syntax error says nothing sure about the module.
    const bench = module.faults.some(({ isError }) => isError)
      ? undefined
      : benchConstructOf(module);
    const onlyBinds = items.length > 0 && items.every(({ kind }) => kind === "bind");
    return {
      name,
      src: places.locate(module.place),
      mentions,
      size,
      hasPorts: ports.length > 0,
      markedTop: attributes.some((one) => one.name === "top"),
      isPart:
        module.kind === "interface" ||
        bound.has(name) ||
        onlyBinds ||
        library.fallbacks.has(entry?.file.path ?? ""),
      benchConstruct: bench && locateFault(bench, places),
      parameters: () =>
        settableParameters(module).map((one) => ({
          name: one.name,
          initial: one.initial ? defaultText(library, places.locate(one.place)) : "",
        })),
    };
  });
}
