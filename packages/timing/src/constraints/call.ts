import { FALL, RISE, TRANSITIONS, type Transition } from "@lateen/gates";
import type { Diagnostic } from "@lateen/netlist";
import { BOUNDS, EARLY, LATE, type Bound, type Circuit, type Pin } from "../static/circuit";
import { placeOf, type Interpreter } from "../tcl/interpreter";
import { TclFault, asList, asText, excerpt, type Value } from "../tcl/values";
import type { Clock, Constraints, Corners } from "./constraints";
import type { Miss, Misses } from "./misses";
import { fullName, type DesignObject, type DesignObjects, type ObjectKind } from "./objects";

export interface SdcContext {
  readonly tcl: Interpreter;
  readonly circuit: Circuit;
  readonly constraints: Constraints;
  readonly objects: DesignObjects;
  readonly misses: Misses;
  readonly warnings: Diagnostic[];
  /** Those that a constraint has been set on. */
  readonly constrainedClocks: Set<Clock>;
  /** What is done once the whole file has run. */
  readonly last: (() => void)[];
}

export interface SdcCommand {
  /** Its options, parted by spaces. One that ends in `=` takes a value. */
  readonly options: string;
  /** The most other arguments that it takes. */
  readonly operands: number;
  /** Without it no check is easier, so a name that matches nothing hides no violation. */
  readonly onlyRelaxes?: boolean;
  run(call: Call, context: SdcContext): Value | void;
}

export type SdcCommands = Readonly<Record<string, SdcCommand>>;

/** The arguments of one SDC command. */
export class Call {
  readonly operands: Value[] = [];
  /** The options in the order in which they were given. */
  readonly options: (readonly [name: string, value: Value])[] = [];
  tightens: boolean;
  /** One of its names or lists matched nothing. */
  hasMissed = false;

  constructor(
    readonly name: string,
    command: SdcCommand,
    words: readonly Value[],
    private readonly context: SdcContext,
  ) {
    this.tightens = !command.onlyRelaxes;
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
          `does not support ${word.slice(0, 40)}`,
          `Its options are: ${known.join(" ").replaceAll("=", "") || "none"}`,
        );
      }
      const value = option.endsWith("=")
        ? (words[++index] ?? this.refuse(`needs a value after ${word}`))
        : "";
      this.options.push([option.replace("=", ""), value]);
    }
    if (this.operands.length > command.operands)
      this.refuse("has too many arguments", "Put a list in braces: {a b}");
  }

  /** `catch` does not stop this, since the constraint would be lost in silence. */
  refuse(fault: string, fix?: string): never {
    throw this.context.tcl.refusal(`${this.name} ${fault}`, fix);
  }

  warn(fault: string): void {
    const { warnings, tcl } = this.context;
    const message = `${this.name} ${fault}`;
    if (warnings.length < 200)
      warnings.push({ severity: "warning", code: "sdc", message, src: placeOf(tcl.origin) });
  }

  /** Says that this command has nothing, or less than it names, to act on. */
  miss(fault: string): void {
    const { misses, tcl } = this.context;
    const message = `${this.name} ${fault}`;
    this.lacks([misses.add({ message, origin: tcl.origin, isQuiet: false })]);
  }

  has(...options: string[]): boolean {
    return this.options.some(([name]) => options.includes(name));
  }

  all(option: string): Value[] {
    return this.options.filter(([name]) => name === option).map(([, value]) => value);
  }

  /** An option's value, or an operand by its position. */
  word(key: string | number): Value {
    const word = typeof key === "number" ? this.operands[key] : this.all(key).at(-1);
    return word ?? this.refuse(typeof key === "number" ? "lacks an argument" : `needs ${key}`);
  }

  text(key: string | number): string {
    return asText(this.word(key));
  }

  /** The name that an option gives, as text or as an object. Nothing if it is absent or empty. */
  nameIn(option: string): string | undefined {
    const text = this.has(option) ? this.text(option).trim() : "";
    const object = this.context.objects.heldBy(text);
    return object ? fullName(object) : text || undefined;
  }

  number(key: string | number): number {
    return this.numberIn(this.text(key));
  }

  numbers(option: string): number[] {
    return asList(this.word(option)).map((text) => this.numberIn(text));
  }

  /** In nanoseconds. Constraints are in the library's units. */
  time(key: string | number): number {
    return this.number(key) * this.context.circuit.library.timeUnit;
  }

  /** A bare name means the first of `kinds` that has it. */
  find(word: Value, kinds: readonly ObjectKind[]): DesignObject[] {
    const { objects, misses } = this.context;
    this.lacks(misses.behindList(word));
    if (typeof word === "string" && word.trim() === "") this.miss("is given an empty list");
    const wanted = kinds.join(" or ");
    const all = namesIn(word).flatMap((name) => {
      const held = objects.heldBy(name);
      if (held && kinds.includes(held.kind)) return [held];
      if (held) this.refuse(`needs a ${wanted} here, not the ${held.kind} ${fullName(held)}`);
      for (const kind of kinds) {
        const found = objects.matching(kind, name);
        if (found.length > 0) return found;
      }
      this.miss(`finds no ${wanted} named ${name.slice(0, 200)}`);
      return [];
    });
    for (const { clock } of all)
      if (clock && this.tightens) this.context.constrainedClocks.add(clock);
    return all;
  }

  pins(key: string | number, ...kinds: ObjectKind[]): Pin[] {
    return this.find(this.word(key), kinds).flatMap(({ pins }) => pins);
  }

  clocks(word: Value): Clock[] {
    return this.find(word, ["clock"]).flatMap(({ clock }) => clock ?? []);
  }

  /** Both, unless the options name one. */
  get bounds(): readonly Bound[] {
    const sides = [
      ["-min", "-max"],
      ["-hold", "-setup"],
      ["-early", "-late"],
    ] as const;
    return BOUNDS.filter((bound) =>
      sides.every(
        (side) => this.has(side[bound]) || !this.has(side[bound === LATE ? EARLY : LATE]),
      ),
    );
  }

  /** The one that `-rise` or `-fall` names. */
  get transition(): Transition | undefined {
    if (this.has("-rise") === this.has("-fall")) return undefined;
    return this.has("-rise") ? RISE : FALL;
  }

  /** `earlier`, with the corners that the options name set to `value`. */
  corners<T>(earlier: Corners<T> | undefined, value: T): Corners<T> {
    const values = [...(earlier ?? [])];
    const { transition } = this;
    for (const bound of this.bounds) {
      for (const way of transition === undefined ? TRANSITIONS : [transition])
        values[2 * bound + way] = value;
    }
    return values;
  }

  private lacks(missed: readonly Miss[]): void {
    this.context.misses.use(missed, this.tightens);
    this.hasMissed ||= missed.length > 0;
  }

  private numberIn(text: string): number {
    const value = text.trim() === "" ? NaN : Number(text);
    return Number.isFinite(value) ? value : this.refuse(`needs a number, not ${excerpt(text)}`);
  }
}

/** The members of a list and of the lists within it. */
export function namesIn(word: Value, depth = 0): string[] {
  if (depth > 20) throw new TclFault("lists are nested too deeply");
  return asList(word).flatMap((member) => {
    if (/\s/.test(member) || member.startsWith("{")) return namesIn(member, depth + 1);
    return member === "" ? [] : [member];
  });
}

/** The direction that an option such as `-rise_from` names. */
export function transitionOf(option: string): Transition | undefined {
  return option.startsWith("-rise_") ? RISE : option.startsWith("-fall_") ? FALL : undefined;
}
