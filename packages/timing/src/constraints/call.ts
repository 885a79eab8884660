import { FALL, RISE, TRANSITIONS, type Transition } from "@lateen/gates";
import type { Diagnostic } from "@lateen/netlist";
import { BOUNDS, EARLY, LATE, type Bound, type Circuit, type Pin } from "../static/circuit";
import type { Clock, Constraints, Corners } from "./constraints";
import type { DesignObject, DesignObjects, ObjectKind } from "./objects";
import type { Tcl, Word } from "./tcl";

export type SdcWord = Word<DesignObject>;

export interface SdcContext {
  readonly tcl: Tcl<DesignObject>;
  readonly circuit: Circuit;
  readonly constraints: Constraints;
  readonly objects: DesignObjects;
  readonly warnings: Diagnostic[];
}

export interface SdcCommand {
  /** Its options, parted by spaces. One that ends in `=` takes a value. */
  readonly options: string;
  /** The most other arguments that it takes. */
  readonly operands: number;
  run(call: Call, context: SdcContext): SdcWord | void;
}

/** The arguments of one SDC command. */
export class Call {
  readonly operands: SdcWord[] = [];
  private readonly options = new Map<string, SdcWord[]>();

  constructor(
    private readonly name: string,
    command: SdcCommand,
    words: readonly SdcWord[],
    private readonly context: SdcContext,
  ) {
    const known = command.options.split(" ");
    for (let index = 0; index < words.length; index++) {
      const word = words[index] ?? "";
      if (typeof word !== "string" || !/^-[a-z]/i.test(word)) {
        this.operands.push(word);
        continue;
      }
      const exact = known.filter((option) => option === word || option === `${word}=`);
      const [option, rival] =
        exact.length > 0 ? exact : known.filter((one) => one.startsWith(word));
      if (option === undefined || rival) {
        this.refuse(
          `does not support ${word}`,
          `Its options are: ${known.join(" ").replaceAll("=", "") || "none"}`,
        );
      }
      const value = option.endsWith("=")
        ? (words[++index] ?? this.refuse(`needs a value after ${word}`))
        : "";
      const key = option.replace("=", "");
      this.options.set(key, [...this.all(key), value]);
    }
    if (this.operands.length > command.operands)
      this.refuse("has too many arguments", "Put a list in braces: {a b}");
  }

  refuse(fault: string, fix?: string): never {
    throw this.context.tcl.error(`${this.name} ${fault}`, fix);
  }

  warn(fault: string): void {
    const { warnings, tcl } = this.context;
    warnings.push({
      severity: "warning",
      code: "sdc",
      message: `${this.name} ${fault}`,
      src: tcl.place,
    });
  }

  has(...options: string[]): boolean {
    return options.some((option) => this.options.has(option));
  }

  all(option: string): SdcWord[] {
    return this.options.get(option) ?? [];
  }

  /** An option's value, or an operand by its position. */
  word(key: string | number): SdcWord {
    const word = typeof key === "number" ? this.operands[key] : this.all(key).at(-1);
    return word ?? this.refuse(typeof key === "number" ? "lacks an argument" : `needs ${key}`);
  }

  text(key: string | number): string {
    return this.context.tcl.asText(this.word(key));
  }

  number(key: string | number): number {
    const text = this.text(key);
    const value = text.trim() === "" ? NaN : Number(text);
    return Number.isFinite(value)
      ? value
      : this.refuse(`needs a number, not "${text.slice(0, 40)}"`);
  }

  /** In nanoseconds. Constraints are in the library's units. */
  time(key: string | number): number {
    return this.number(key) * this.context.circuit.library.timeUnit;
  }

  /** A bare name means the first of `kinds` that has it. */
  find(word: SdcWord, kinds: readonly ObjectKind[], atAnyDepth = false): DesignObject[] {
    const { tcl, objects } = this.context;
    return tcl.asList(word).flatMap((item) => {
      if (typeof item !== "string" && kinds.includes(item.kind)) return [item];
      const name = typeof item === "string" ? item : item.name;
      for (const kind of kinds) {
        const found = objects.matching(kind, name, atAnyDepth);
        if (found.length > 0) return found;
      }
      this.warn(`finds no ${kinds.join(" or ")} named ${name}`);
      return [];
    });
  }

  pins(key: string | number, ...kinds: ObjectKind[]): Pin[] {
    return this.find(this.word(key), kinds).flatMap(({ pins }) => pins);
  }

  clocks(word: SdcWord): Clock[] {
    return this.find(word, ["clock"]).flatMap(({ clock }) => clock ?? []);
  }

  /** Both, unless the options name one. */
  get bounds(): readonly Bound[] {
    const [early, late] = [
      this.has("-min", "-hold", "-early"),
      this.has("-max", "-setup", "-late"),
    ];
    return early === late ? BOUNDS : [early ? EARLY : LATE];
  }

  get transitions(): readonly Transition[] {
    return this.has("-rise") === this.has("-fall")
      ? TRANSITIONS
      : [this.has("-rise") ? RISE : FALL];
  }

  /** `earlier`, with the corners that the options name set to `value`. */
  corners(earlier: Corners | undefined, value: number): Corners {
    const values = [...(earlier ?? [])];
    for (const bound of this.bounds)
      for (const way of this.transitions) values[2 * bound + way] = value;
    return values;
  }
}
