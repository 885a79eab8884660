import { designError, type Diagnostic } from "@lateen/netlist";
import type { FileSet } from "./file-set";
import { tokenize, type Token } from "./lexer";
import { sizeLiterals } from "./signs";

const DEEPEST_INCLUDE = 32;

/** Follows `ifdef` and `include` as Yosys will, over files in the order that it reads them. */
export class Preprocessor {
  /** Files that a string names: the candidates for `$readmemh`. */
  readonly dataFiles = new Set<string>();
  readonly warnings: Diagnostic[] = [];
  private readonly defined: Set<string>;
  private readonly files: FileSet;

  constructor(files: FileSet, formal = false) {
    this.defined = new Set(["YOSYS", formal ? "FORMAL" : "SYNTHESIS"]);
    this.files = files;
  }

  /** The tokens that count, with included files in place and macros not expanded. */
  expand(path: string, depth = 0): Token[] {
    const tokens = tokenize(path, this.files.read(path) ?? "");
    sizeLiterals(tokens, this.files);
    const result: Token[] = [];
    /** For each open `ifdef`: taking this branch, waiting for one, or past it. */
    const branches: ("taking" | "waiting" | "past")[] = [];
    let translating = true;
    for (let index = 0, token; (token = tokens[index]); index++) {
      const isActive = branches.every((branch) => branch === "taking");
      const nextIsDefined = (): boolean => this.defined.has(tokens[++index]?.text ?? "");
      if (token.text === "`ifdef" || token.text === "`ifndef") {
        branches.push(nextIsDefined() === (token.text === "`ifdef") ? "taking" : "waiting");
      } else if (token.text === "`elsif" || token.text === "`else") {
        const holds = token.text === "`else" || nextIsDefined();
        branches.push(branches.pop() !== "waiting" ? "past" : holds ? "taking" : "waiting");
      } else if (token.text === "`endif") branches.pop();
      else if (!isActive) continue;
      else if (token.text === "`undef") this.defined.delete(tokens[++index]?.text ?? "");
      else if (token.kind === "define") this.define(token);
      else if (token.text === "`include") {
        const included = this.include(tokens[++index], depth);
        if (translating) for (const inner of included) result.push(inner);
      } else if (token.kind === "pragma" && /translate_(on|off)/.test(token.text)) {
        translating = token.text.includes("translate_on");
      } else if (translating) {
        if (token.kind === "string") this.noteString(token);
        result.push(token);
      } else if (token.text === "assert" && this.defined.has("FORMAL")) {
        const message = "translate_off hides this assertion, so it is not proved";
        const fix = "Put it behind `ifdef FORMAL instead.";
        this.warnings.push({
          severity: "warning",
          code: "hidden-assertion",
          message,
          src: token.src,
          fix,
        });
      }
    }
    return result;
  }

  private define({ text, offset, src }: Token): void {
    const [name, ...body] = tokenize(src.file, ` ${text.slice(1)}`).slice(1);
    this.defined.add(name?.text ?? "");
    const placed = body.map((token) => ({ ...token, offset: offset + token.offset }));
    sizeLiterals(placed, this.files);
    for (const token of placed) if (token.kind === "string") this.noteString(token);
  }

  private noteString(token: Token): void {
    const path = this.files.link(token);
    if (path !== undefined) this.dataFiles.add(path);
  }

  private include(name: Token | undefined, depth: number): Token[] {
    if (name?.kind !== "string") return [];
    const path = this.files.link(name);
    if (path === undefined) {
      throw designError({
        code: "missing-file",
        message: `the included file ${name.text} was not found`,
        src: name.src,
        fix: "Add it to the project, or add its folder to the include folders (-I).",
      });
    }
    if (depth === DEEPEST_INCLUDE) {
      const fix = "Guard its contents with `ifndef and `define.";
      throw designError({
        code: "include-loop",
        message: `${path} includes itself`,
        src: name.src,
        fix,
      });
    }
    return this.expand(path, depth + 1);
  }
}
