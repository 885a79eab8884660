import {
  at,
  type CellId,
  type MemoryId,
  type NetId,
  type Netlist,
  type ScopeId,
} from "@lateen/netlist";
import { SelectionError, type Word } from "./error";
import { expand, isExpansion } from "./expand";
import { objectsOf, type DesignObject } from "./objects";
import { matchingScopes, objectTest } from "./patterns";

export interface SelectOptions {
  /** The module that a pattern without `module/` looks in, as after Yosys's `cd`. The top if absent. */
  readonly scope?: ScopeId | undefined;
  /** Expressions by name, for `@name`. */
  readonly saved?: Readonly<Record<string, string>> | undefined;
}

export interface Selected {
  readonly nets: readonly NetId[];
  readonly cells: readonly CellId[];
  readonly instances: readonly ScopeId[];
  readonly memories: readonly MemoryId[];
  /** `module/object`, as Yosys's `select -list` prints them, sorted. */
  list(): string[];
}

/** Evaluates an expression of Yosys's selection language. Throws a `SelectionError`. */
export function select(
  netlist: Netlist,
  expression: string,
  options: SelectOptions = {},
): Selected {
  const objects = [...new Evaluator(netlist, options).evaluate(expression)];
  const ids = (kind: DesignObject["kind"]): number[] =>
    objects.flatMap((object) => (object.kind === kind ? object.id : []));
  return {
    nets: ids("wire"),
    cells: ids("cell"),
    instances: ids("instance"),
    memories: ids("memory"),
    list: () =>
      [
        ...new Set(objects.map(({ scope, name }) => `${at(netlist.scopes, scope).module}/${name}`)),
      ].sort(),
  };
}

type Objects = ReadonlySet<DesignObject>;

const union = (sets: readonly Objects[]): Objects => new Set(sets.flatMap((set) => [...set]));
const without = (a: Objects, b: Objects): Objects =>
  new Set([...a].filter((object) => !b.has(object)));

const BINARY: Readonly<Record<string, (below: Objects, top: Objects) => Objects>> = {
  "%u": (below, top) => union([below, top]),
  "%i": (below, top) => without(below, without(below, top)),
  "%d": without,
  "%D": (below, top) => without(top, below),
};

const OPERATORS = "%u %i %d %D %n %c %% %m %x %ci %co";

class Evaluator {
  /** Once a module is named, `%n` inverts within the whole design. */
  private spansModules = false;
  private readonly results = new Map<string, Objects | "under way">();

  constructor(
    private readonly netlist: Netlist,
    private readonly options: SelectOptions,
  ) {}

  evaluate(expression: string): Objects {
    const words = Array.from(expression.matchAll(/\S+/g), (match) => ({
      text: match[0],
      column: match.index + 1,
    }));
    this.spansModules ||= words.some(({ text }) => splitModule(text) !== undefined);
    let stack: Objects[] = [];
    for (const word of words) {
      const pop = (): Objects => {
        const top = stack.pop();
        if (top) return top;
        throw new SelectionError(
          word,
          `it needs ${word.text in BINARY ? "two selections" : "a selection"} before it`,
        );
      };
      const binary = word.text.startsWith("%") ? BINARY[word.text] : undefined;
      if (binary) {
        const top = pop();
        stack.push(binary(pop(), top));
      } else if (word.text === "%%") stack = [union(stack)];
      else if (word.text === "%c") {
        const top = pop();
        stack.push(top, top);
      } else if (word.text === "%n") {
        const scopes = this.spansModules
          ? [...this.netlist.scopes.keys()]
          : [this.options.scope ?? 0];
        stack.push(without(this.everythingIn(scopes), pop()));
      } else if (word.text === "%m")
        stack.push(this.everythingIn([...new Set(Array.from(pop(), ({ scope }) => scope))]));
      else if (isExpansion(word)) stack.push(expand(word, pop(), (name) => this.saved(word, name)));
      else if (word.text.startsWith("%"))
        throw new SelectionError(word, `no such operator; there are ${OPERATORS}`);
      else
        stack.push(
          word.text.startsWith("@") ? this.saved(word, word.text.slice(1)) : this.matching(word),
        );
    }
    return union(stack);
  }

  private everythingIn(scopes: readonly ScopeId[]): Objects {
    return new Set(scopes.flatMap((scope) => objectsOf(this.netlist, scope)));
  }

  private matching(word: Word): Objects {
    const [module, pattern = word.text] = splitModule(word.text) ?? [];
    const scopes =
      module === undefined ? [this.options.scope ?? 0] : matchingScopes(this.netlist, module);
    const test = objectTest(word, pattern);
    return new Set(scopes.flatMap((scope) => objectsOf(this.netlist, scope).filter(test)));
  }

  private saved(word: Word, name: string): Objects {
    const { saved = {} } = this.options;
    const expression = Object.hasOwn(saved, name) ? saved[name] : undefined;
    if (expression === undefined)
      throw new SelectionError(word, `no selection is saved as ${name}`);
    const known = this.results.get(name);
    if (known === "under way") throw new SelectionError(word, `${name} is defined by itself`);
    if (known) return known;
    this.results.set(name, "under way");
    try {
      const result = this.evaluate(expression);
      this.results.set(name, result);
      return result;
    } catch (error) {
      throw error instanceof SelectionError
        ? new SelectionError(word, `in it, ${error.message}`)
        : error;
    }
  }
}

/** A slash after a prefix, as in `a:src=lib/*`, belongs to the pattern. */
function splitModule(text: string): [string, string] | undefined {
  const slash = /^([a-z]:|[%@])/.test(text) ? -1 : text.indexOf("/");
  return slash < 0 ? undefined : [text.slice(0, slash), text.slice(slash + 1)];
}
