// Prints the routines that suspend as generators.
import { Numbering } from "./code";
import type { HostFunction, Operand, Operator, Region, Routine, Step } from "./code";
import { OPERATIONS } from "./words";

export type Coroutine = (...boxes: unknown[]) => Generator<void, void, void>;

const OPERATORS: Partial<Record<Operator, (a: string, b: string) => string>> = {
  and: (a, b) => `(${a}&${b})`,
  or: (a, b) => `(${a}|${b})`,
  xor: (a, b) => `(${a}^${b})`,
  add: (a, b) => `(${a}+${b}|0)`,
  subtract: (a, b) => `(${a}- ${b}|0)`,
  shiftLeft: (a, b) => `(${a}<<${b})`,
  shiftRight: (a, b) => `(${a}>>>${b}|0)`,
  shiftRightSigned: (a, b) => `(${a}>>${b})`,
  equal: (a, b) => `(${a}===${b}?1:0)`,
  differ: (a, b) => `(${a}!==${b}?1:0)`,
  below: (a, b) => `(${a}>>>0<${b}>>>0?1:0)`,
  belowSigned: (a, b) => `(${a}<${b}?1:0)`,
};

const names = (prefix: string, from: number, to: number): string[] =>
  Array.from({ length: to - from }, (_, index) => `${prefix}${from + index}`);

export class JavaScriptProgram {
  private readonly routines = new Numbering<Routine>();
  /** What the generators call: the host's functions, and routines in WebAssembly. */
  private readonly callees = new Numbering<HostFunction | Routine>();
  private readonly regions = new Numbering<Region>();
  private readonly texts: string[] = [];

  constructor(entries: readonly Routine[]) {
    for (const routine of entries) this.routines.of(routine);
    // The list grows as calls are found.
    for (const routine of this.routines.items) this.texts.push(this.routine(routine));
  }

  /** The routines that must be exported from WebAssembly. */
  get needed(): Routine[] {
    return this.callees.items.filter((callee) => typeof callee !== "function");
  }

  link(words: Int32Array, exported: (routine: Routine) => HostFunction): Map<Routine, Coroutine> {
    const callees = this.callees.items.map((to) => (typeof to === "function" ? to : exported(to)));
    const source = [
      '"use strict";const M=words;',
      ...callees.map((_, index) => `const f${index}=callees[${index}];`),
      ...this.texts,
      `return [${names("g", 0, this.texts.length).join()}];`,
    ].join("\n");
    const made = new Function("words", "callees", source)(words, callees) as Coroutine[];
    return new Map(this.routines.items.map((routine, at) => [routine, made[at] as Coroutine]));
  }

  private routine(routine: Routine): string {
    const { parameters, locals, boxes, body } = routine;
    const declared = [
      ...names("w", 0, locals).map((name) => `${name}=0`),
      ...names("b", parameters, boxes),
    ];
    const head = `function*g${this.routines.of(routine)}(${names("b", 0, parameters).join()})`;
    return `${head}{${declared.length > 0 ? `let ${declared.join()};` : ""}${this.steps(body)}}`;
  }

  private steps(steps: readonly Step[]): string {
    let text = "";
    for (const step of steps) text += this.step(step);
    return text;
  }

  private step(step: Step): string {
    switch (step.kind) {
      case "block":
        return `r${this.regions.of(step)}:{${this.steps(step.body)}}`;
      case "loop":
        return `r${this.regions.of(step)}:for(;;){${this.steps(step.body)}}`;
      case "leave":
        return `break r${this.regions.of(step.region)};`;
      case "sequence":
        return this.steps(step.body);
      case "set":
        return `w${step.local.index}=${this.value(step.value)};`;
      case "move":
        return `b${step.box.index}=b${step.from.index};`;
      case "store":
        return `${this.value(step.place)}=${this.value(step.value)};`;
      case "if": {
        const otherwise = step.otherwise.length > 0 ? `else{${this.steps(step.otherwise)}}` : "";
        return `if(${this.value(step.condition)}){${this.steps(step.body)}}${otherwise}`;
      }
      case "switch": {
        const arms = step.arms.map(
          ({ values, body }) =>
            `${values.map((value) => `case ${value}:`).join("")}${this.steps(body)}break;`,
        );
        const otherwise = this.steps(step.otherwise);
        return `switch(${this.value(step.value)}){${arms.join("")}default:${otherwise}}`;
      }
      case "host": {
        const call = this.call(step.run, step.args);
        if (!step.into) return `${call};`;
        return `${this.value(step.into)}=${call}${step.into.kind === "local" ? "|0" : ""};`;
      }
      case "call":
        if (step.routine.suspends) return `yield*g${this.routines.of(step.routine)}();`;
        return `${this.call(step.routine, step.args)};`;
      case "suspend":
        return "yield;";
      case "guarded": {
        const [recover, exit] = [step.guard.recover, step.guard.exit].map((run) =>
          this.callees.of(run),
        );
        return `try{${this.steps(step.body)}}catch(e){f${recover}(e);}finally{f${exit}();}`;
      }
    }
  }

  private call(callee: HostFunction | Routine, args: readonly Operand[]): string {
    return `f${this.callees.of(callee)}(${args.map((arg) => this.value(arg)).join()})`;
  }

  private value(word: Operand): string {
    if (typeof word === "number") return `${word | 0}`;
    switch (word.kind) {
      case "local":
        return `w${word.index}`;
      case "box":
        return `b${word.index}`;
      case "load":
        return word.base === 0 ? `M[${word.offset}]` : `M[${this.value(word.base)}+${word.offset}]`;
      case "selection": {
        const { condition, whenTrue, whenFalse } = word;
        return `(${this.value(condition)}?${this.value(whenTrue)}:${this.value(whenFalse)})`;
      }
      case "operation":
        return (
          OPERATORS[word.operator]?.(this.value(word.left), this.value(word.right)) ??
          this.call(OPERATIONS[word.operator], [word.left, word.right])
        );
    }
  }
}
