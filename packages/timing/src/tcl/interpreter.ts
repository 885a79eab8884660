/** Runs Tcl within limits of time and memory. It has no command that reaches a file or a process. */
import { placeAt } from "@lateen/gates";
import { designError, type DesignError, type SourceLocation } from "@lateen/netlist";
import { DEEPEST, Parser, SyntaxFault } from "./parser";
import type { Origin, Piece, Script, Source, Statement } from "./parser";
import { TclFault, asList, asText, type Value } from "./values";
import { Variables } from "./variables";

export interface TclCommand {
  /** The fewest and the most arguments. */
  readonly takes: readonly [number, number];
  run(args: readonly Value[], tcl: Interpreter): Value | void;
}

export type TclCommands = Readonly<Record<string, TclCommand>>;

/** Leaves a loop or a procedure. It is no `Error`, since gathering a stack for each would be slow. */
export class Jump {
  constructor(
    readonly kind: "break" | "continue" | "return",
    readonly value: Value = "",
  ) {}
}

const MOST_STEPS = 2_000_000;
const MOST_SECONDS = 30;
/** In characters or members: of one value, and of all that commands have made. */
const LARGEST_VALUE = 4_000_000;
const MOST_MADE = 400_000_000;

export class Interpreter {
  readonly variables = new Variables();
  readonly commands: Map<string, TclCommand>;
  /** The command that is running. */
  private statement: Statement;
  private steps = 0;
  private made = 0;
  private depth = 0;
  private readonly deadline = Date.now() + 1000 * MOST_SECONDS;

  constructor(commands: TclCommands) {
    this.commands = new Map(Object.entries(commands));
    this.statement = { words: [], origin: { source: { file: "", text: "" }, offset: 0 } };
  }

  get origin(): Origin {
    return this.statement.origin;
  }

  /** Runs a whole file. Throws a `DesignError` where it is wrong, which a script cannot catch. */
  run(source: Source): Value {
    return this.placingFaults(() => this.source(source));
  }

  private placingFaults<T>(work: () => T): T {
    try {
      return work();
    } catch (fault) {
      if (fault instanceof Jump) throw this.refusal(`${fault.kind} is outside any loop`);
      if (!(fault instanceof TclFault)) throw fault;
      const { origin } = fault instanceof SyntaxFault ? fault : this;
      throw designError({
        code: "sdc",
        message: fault.message,
        fix: fault.fix,
        src: placeOf(origin),
      });
    }
  }

  source(source: Source): Value {
    return this.returning(new Parser(source.text, { source, offset: 0 }, true).script());
  }

  /** An error at the running command that `catch` does not stop. */
  refusal(message: string, fix?: string): DesignError {
    return designError({ code: "sdc", message, fix, src: placeOf(this.origin) });
  }

  /** `work`, to be done later as if the running command did it. */
  inThisPlace(work: () => void): () => void {
    const { statement } = this;
    return () => {
      this.statement = statement;
      this.placingFaults(work);
    };
  }

  /** An argument of the running command as a script, with its own places if it was in braces. */
  script(body: Value | undefined): Script {
    const text = asText(body);
    const { braced } =
      this.statement.words.find((word) => word.braced && word.pieces[0] === text) ?? {};
    if (!braced) return new Parser(text, this.origin, false).script();
    return (braced.script ??= new Parser(braced.text, braced.origin, true).script());
  }

  evaluate(script: Script): Value {
    if (this.depth > 4 * DEEPEST) throw this.refusal("commands are nested too deeply");
    const outer = this.statement;
    let result: Value = "";
    this.step();
    this.depth++;
    try {
      for (const statement of script) result = this.execute(statement);
    } finally {
      this.depth--;
    }
    // After a fault it stays, and is the fault's place.
    this.statement = outer;
    return result;
  }

  /** Runs the body of a procedure or a file, which `return` ends. */
  returning(script: Script): Value {
    const outer = this.statement;
    try {
      return this.evaluate(script);
    } catch (jump) {
      if (!(jump instanceof Jump)) throw jump;
      if (jump.kind !== "return") throw new TclFault(`${jump.kind} is outside any loop`);
      this.statement = outer;
      return jump.value;
    }
  }

  substitute(pieces: readonly Piece[]): Value {
    const [only] = pieces;
    if (only !== undefined && pieces.length === 1) return this.valueOf(only);
    let text = "";
    for (const piece of pieces) {
      text += asText(this.valueOf(piece));
      this.allow(text.length, 0);
    }
    return text;
  }

  read(name: string): Value {
    const value = this.variables.find(name);
    if (value !== undefined) return value;
    const shown = name.slice(0, 60);
    throw new TclFault(
      `the variable ${shown} is not set`,
      `Before this line, write: set ${shown} VALUE`,
    );
  }

  /** Refuses to make a value of this size, or to do this much more work, past the limits. */
  allow(size: number, work = size): void {
    this.made += work;
    if (size > LARGEST_VALUE || this.made > MOST_MADE)
      throw this.refusal("the script makes too much data, so it was stopped");
  }

  private valueOf(piece: Piece): Value {
    if (typeof piece === "string") return piece;
    if ("script" in piece) return this.evaluate(piece.script);
    const { variable, key } = piece;
    return this.read(key ? `${variable}(${asText(this.substitute(key))})` : variable);
  }

  private execute(statement: Statement): Value {
    this.statement = statement;
    this.step();
    let words: Value[] = [];
    for (const { pieces, expands } of statement.words) {
      const value = this.substitute(pieces);
      if (expands) words = words.concat(asList(value));
      else words.push(value);
    }
    if (words.length === 0) return "";
    const name = asText(words.shift()).replace(/^::/, "");
    const command = this.commands.get(name);
    if (!command) {
      throw this.refusal(
        `the command ${name.slice(0, 40)} is not supported`,
        "The page on timing constraints lists the commands that are.",
      );
    }
    const [fewest, most] = command.takes;
    if (words.length < fewest || words.length > most)
      throw new TclFault(`${name} has too ${words.length < fewest ? "few" : "many"} arguments`);
    const result = command.run(words, this) ?? "";
    this.allow(result.length, typeof result === "string" ? result.length / 16 : 0);
    return result;
  }

  private step(): void {
    if (++this.steps <= MOST_STEPS && (this.steps % 16 > 0 || Date.now() < this.deadline)) return;
    throw this.refusal(
      `the script was stopped at its limit of ${MOST_STEPS.toLocaleString("en")} commands or ${MOST_SECONDS} seconds`,
      "Look for a loop that never ends.",
    );
  }
}

export function placeOf({ source, offset }: Origin): SourceLocation {
  return placeAt(source.file, source.text, offset);
}
