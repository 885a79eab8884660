import { designError, type DesignError, type SourceLocation } from "@lateen/netlist";

/** `kind (names) { ... }`. Liberty has no other structure. */
export interface Group {
  readonly kind: string;
  readonly names: readonly string[];
  /** Where it starts in the text. */
  readonly offset: number;
  /** `name : value;` and `name (values);`, each time that they occur. */
  readonly attributes: Map<string, string[][]>;
  readonly groups: Group[];
}

/** Most of a real library, and of no use to timing. */
const SKIPPED = /power|current|^ccsn|^receiver_|noise|^normalized_|^ecsm|^ocv_/;
const SPACE = /(?:\s+|\\[ \t]*\r?\n|\/\*[^]*?\*\/|\/\/.*)*/y;
const WORD = /(?:[^\s(){}:;,"\\/[]|\[[^\]\n]*\]|\/(?![*/]))+/y;
const BARE_VALUE = /(?:[^;\n}/]|\/(?![*/]))*/y;
const NESTING = /[{}"]|\/\*/g;

export function placeAt(file: string, text: string, offset: number): SourceLocation {
  let [line, start] = [1, 0];
  for (let end = text.indexOf("\n"); end >= 0 && end < offset; end = text.indexOf("\n", start)) {
    [line, start] = [line + 1, end + 1];
  }
  return { file, line, column: offset - start + 1 };
}

export class LibertySource {
  private position = 0;

  constructor(
    private readonly file: string,
    private readonly text: string,
  ) {}

  error(message: string, offset = this.position, fix?: string): DesignError {
    return designError({
      code: "liberty",
      message,
      fix,
      src: placeAt(this.file, this.text, offset),
    });
  }

  /** The file's outermost groups. */
  parse(): Group[] {
    const root = newGroup("", [], 0);
    const open = [root];
    for (let next = this.peek(); next !== undefined; next = this.peek()) {
      const parent = open.at(-1) ?? root;
      if (next === ";") this.position++;
      else if (next === "}") {
        if (parent === root) throw this.error("this } closes nothing");
        open.pop();
        this.position++;
      } else {
        const group = this.statement(parent);
        if (group) open.push(group);
      }
    }
    const last = open.at(-1) ?? root;
    if (last !== root) throw this.unclosed(last);
    return root.groups;
  }

  private statement(parent: Group): Group | undefined {
    const offset = this.position;
    const name = this.value("a name");
    const next = this.peek();
    if (next !== ":" && next !== "(")
      throw this.error(`expected : or ( after ${name.slice(0, 40)}`);
    this.position++;
    const values = next === ":" ? [this.simpleValue()] : this.list();
    if (next === "(" && this.peek() === "{") {
      this.position++;
      const group = newGroup(name, values, offset);
      if (SKIPPED.test(name)) return this.skip(group);
      parent.groups.push(group);
      return group;
    }
    const earlier = parent.attributes.get(name);
    if (earlier) earlier.push(values);
    else parent.attributes.set(name, [values]);
    return undefined;
  }

  private simpleValue(): string {
    return this.peek() === '"' ? this.value("a value") : this.take(BARE_VALUE).trim();
  }

  private list(): string[] {
    const values: string[] = [];
    for (let next = this.peek(); next !== ")"; next = this.peek()) {
      if (next === "," || next === ":") this.position++;
      else values.push(this.value("a value or )"));
    }
    this.position++;
    return values;
  }

  private value(expected: string): string {
    const start = this.position;
    if (this.text[start] === '"') {
      this.position = this.after('"', start + 1);
      return this.text.slice(start + 1, this.position - 1);
    }
    const word = this.take(WORD);
    if (word !== "") return word;
    throw this.error(start < this.text.length ? `expected ${expected}` : "the file ends too soon");
  }

  private skip(group: Group): undefined {
    for (let depth = 1; depth > 0;) {
      NESTING.lastIndex = this.position;
      if (!NESTING.test(this.text)) throw this.unclosed(group);
      this.position = NESTING.lastIndex;
      const found = this.text[this.position - 1];
      if (found === "{") depth++;
      else if (found === "}") depth--;
      else this.position = this.after(found === '"' ? '"' : "*/", this.position);
    }
    return undefined;
  }

  private after(closer: string, from: number): number {
    const end = this.text.indexOf(closer, from);
    if (end < 0) throw this.error(`the file ends before the closing ${closer}`, from - 1);
    return end + closer.length;
  }

  private unclosed({ kind, offset }: Group): DesignError {
    return this.error(`the file ends inside this ${kind} group`, offset, "Is the file complete?");
  }

  private take(pattern: RegExp): string {
    const start = (pattern.lastIndex = this.position);
    if (pattern.test(this.text)) this.position = pattern.lastIndex;
    return this.text.slice(start, this.position);
  }

  private peek(): string | undefined {
    SPACE.lastIndex = this.position;
    SPACE.test(this.text);
    return this.text[(this.position = SPACE.lastIndex)];
  }
}

function newGroup(kind: string, names: string[], offset: number): Group {
  return { kind, names, offset, attributes: new Map(), groups: [] };
}

export function attribute(group: Group, name: string): string | undefined {
  return group.attributes.get(name)?.at(-1)?.[0];
}

export function groupsOf(group: Group, kind: string): Group[] {
  return group.groups.filter((child) => child.kind === kind);
}
