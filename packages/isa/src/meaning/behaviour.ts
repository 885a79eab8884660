// Runs pseudocode on unknown values: loops unroll, functions are inlined and branches become guards.
import type { Diagnostic, SourceLocation } from "@lateen/netlist";
import type { Description, Field, Instruction } from "../description/model";
import { refuse } from "../problems";
import { expressionsIn, type Block, type Routine } from "../pseudocode/syntax";
import type { Statement, StatementOf } from "../pseudocode/syntax";
import type { Behaviour } from "./effects";
import { Evaluator } from "./evaluator";
import { State, type Situation } from "./state";
import type { Term, Terms } from "./terms";
import type { Value } from "./values";

const MOST_TURNS = 256;
const MOST_STATEMENTS = 20_000;
const MOST_CALLS = 16;

/** One way to reach a point of the code. */
interface Path {
  readonly guard: Term;
  /** Tells it from the paths that it is to be merged with, perhaps more simply than `guard`. */
  readonly when: Term;
  readonly locals: Map<string, Value>;
}

/** The local in which a function leaves its result. */
const RESULT = "return";

class Runner {
  readonly state: State;
  readonly evaluator: Evaluator;
  private readonly terms: Terms;
  /** Where `leave` and `return` put their paths. */
  private leaving: Path[] | undefined;
  private returning: Path[] = [];
  private statements = 0;
  private calls = 0;

  constructor(
    description: Description,
    situation: Situation,
    code: Pick<Instruction, "fields" | "body">,
    warn?: (warning: Diagnostic) => void,
  ) {
    this.terms = situation.terms;
    this.state = new State(description, situation);
    this.evaluator = new Evaluator({
      description,
      fields: code.fields,
      terms: this.terms,
      state: this.state,
      warn,
      countsRegisters: () =>
        description.settings.power &&
        expressionsIn(code.body).some((part) => part.kind === "call" && part.name === "GPR"),
      runRoutine: (routine, args, src) => this.call(routine, args, src),
    });
  }

  call({ parameters, body }: Routine, args: Value[], src: SourceLocation): Value | undefined {
    if (++this.calls > MOST_CALLS)
      refuse("isa-limit", { what: "nested calls", most: MOST_CALLS }, src);
    const { evaluator, leaving, returning } = this;
    const { locals } = evaluator.names;
    evaluator.names.locals = new Map(parameters.map((name, index) => [name, args[index] ?? []]));
    const result = this.whole(body);
    [evaluator.names.locals, this.leaving, this.returning] = [locals, leaving, returning];
    this.calls--;
    // Where every path has trapped, nothing will use the value.
    return (
      result ??
      (this.state.guard === this.terms.zero ? evaluator.values.of(this.terms.zero, 1) : undefined)
    );
  }

  /** Runs a body to its end or its `return`. */
  whole(body: Block): Value | undefined {
    const paths: Path[] = [];
    [this.leaving, this.returning] = [undefined, paths];
    this.branching(paths, () => this.block(body));
    return this.evaluator.names.locals.get(RESULT);
  }

  private block(block: Block): void {
    for (const statement of block) {
      if (this.state.guard === this.terms.zero) return;
      if (++this.statements > MOST_STATEMENTS) {
        refuse(
          "isa-limit",
          { what: "steps in one instruction", most: MOST_STATEMENTS },
          statement.src,
        );
      }
      this.statement(statement);
    }
  }

  private statement(statement: Statement): void {
    const { evaluator } = this;
    const truth = (condition: StatementOf<"if">["condition"]): Term =>
      evaluator.values.truth(evaluator.value(condition));
    switch (statement.kind) {
      case "assign":
        return evaluator.assign(statement.target, statement.value);
      case "perform":
        return void evaluator.call(statement.call);
      case "if":
        return this.either(truth(statement.condition), statement.yes, () =>
          this.block(statement.no),
        );
      case "switch":
        return this.cases(statement);
      case "while":
        return this.loop(statement, () => truth(statement.condition));
      case "count":
        return this.count(statement);
      case "leave":
        return this.exit(this.leaving ?? refuse("isa-leave", {}, statement.src));
      case "return":
        if (statement.value) evaluator.names.locals.set(RESULT, evaluator.value(statement.value));
        return this.exit(this.returning);
    }
  }

  private either(condition: Term, yes: Block, no: () => void): void {
    const { terms, state, evaluator } = this;
    if (condition === terms.one) return this.block(yes);
    if (condition === terms.zero) return no();
    const [before, locals] = [state.guard, evaluator.names.locals];
    let goesOn = true;
    const arm = (when: Term, run: () => void): Path => {
      const entry = (state.guard = terms.and(before, when));
      evaluator.names.locals = new Map(locals);
      run();
      goesOn &&= state.guard === entry;
      return { guard: state.guard, when, locals: evaluator.names.locals };
    };
    this.merge([arm(condition, () => this.block(yes)), arm(terms.not(condition), no)]);
    if (goesOn) state.guard = before;
  }

  private cases({ subject, cases }: StatementOf<"switch">): void {
    const { evaluator, terms } = this;
    const value = evaluator.value(subject);
    const labelled = cases.filter(({ values }) => values.length > 0);
    const from = (index: number): void => {
      const next = labelled[index];
      if (!next) return this.block(cases.find(({ values }) => values.length === 0)?.body ?? []);
      const matches = next.values.map((label) =>
        evaluator.values.truth(evaluator.equal(value, label)),
      );
      this.either(
        matches.reduce((a, b) => terms.or(a, b)),
        next.body,
        () => from(index + 1),
      );
    };
    from(0);
  }

  private count(statement: StatementOf<"count">): void {
    const { evaluator, terms } = this;
    const [from, to] = [evaluator.number(statement.from), evaluator.number(statement.to)];
    const rises = from.max <= to.min;
    if (!rises && from.min < to.max) {
      refuse("isa-not-constant", { what: "the direction of a loop" }, statement.src);
    }
    const counter = (turn: number): Term => terms.add(from, rises ? turn : -turn);
    this.loop(
      statement,
      (turn) => terms.not(rises ? terms.lt(to, counter(turn)) : terms.lt(counter(turn), to)),
      (turn) => evaluator.names.locals.set(statement.counter, evaluator.values.of(counter(turn))),
    );
  }

  private loop(
    { body, src }: StatementOf<"while" | "count">,
    goesOn: (turn: number) => Term,
    startTurn?: (turn: number) => void,
  ): void {
    const { terms, state } = this;
    const outer = this.leaving;
    const paths: Path[] = (this.leaving = []);
    this.branching(paths, () => {
      for (let turn = 0; state.guard !== terms.zero; turn++) {
        const condition = goesOn(turn);
        if (condition === terms.zero) return;
        if (turn === MOST_TURNS) refuse("isa-endless", { most: MOST_TURNS }, src);
        this.exit(paths, terms.not(condition));
        startTurn?.(turn);
        this.block(body);
      }
    });
    this.leaving = outer;
  }

  /** Leaves, where `when` holds, for the place at which `paths` meet. */
  private exit(paths: Path[], when = this.terms.one): void {
    const { terms, state } = this;
    const guard = terms.and(state.guard, when);
    if (guard !== terms.zero)
      paths.push({ guard, when: guard, locals: new Map(this.evaluator.names.locals) });
    state.guard = terms.and(state.guard, terms.not(when));
  }

  /** Runs code that may leave by `paths`, and goes on from where they and its end meet. */
  private branching(paths: Path[], run: () => void): void {
    const { state } = this;
    const outward = (): number =>
      state.stopCount + (paths === this.returning ? 0 : this.returning.length);
    const [before, escapes] = [state.guard, outward()];
    run();
    this.merge([
      ...paths,
      { guard: state.guard, when: state.guard, locals: this.evaluator.names.locals },
    ]);
    if (outward() === escapes) state.guard = before;
  }

  /** A local that a path has not assigned is 0 on it. */
  private merge(paths: Path[]): void {
    const { terms, evaluator } = this;
    const { values } = evaluator;
    const [last, ...others] = paths.filter(({ guard }) => guard !== terms.zero).reverse();
    this.state.guard = last?.guard ?? terms.zero;
    if (!last) return;
    const merged = last.locals;
    const zeroLike = (value: Value | undefined): Value => values.of(terms.zero, value?.[0]?.width);
    for (const { guard, when, locals } of others) {
      for (const name of new Set([...merged.keys(), ...locals.keys()])) {
        const [yes, no] = [locals.get(name), merged.get(name)];
        merged.set(name, values.choose(when, yes ?? zeroLike(no), no ?? zeroLike(yes)));
      }
      this.state.guard = terms.or(this.state.guard, guard);
    }
    evaluator.names.locals = merged;
  }
}

/** With `warn`, it also refuses what cannot be right for any operands. */
export function behaviourOf(
  description: Description,
  instruction: Instruction,
  situation: Situation,
  warn?: (warning: Diagnostic) => void,
): Behaviour {
  const runner = new Runner(description, situation, instruction, warn);
  runner.whole(instruction.body);
  return runner.state.finish();
}

/** The functions that the machine itself calls, with their parameters. */
export const HOOKS = { trap: ["cause", "value"], illegal: [], interrupt: [] } as const;
export type Hook = keyof typeof HOOKS;

const NO_FIELDS = new Map<string, Field>();

/** Nothing, if the description does not define it. */
export function behaviourOfHook(
  description: Description,
  hook: Hook,
  situation: Situation,
  warn?: (warning: Diagnostic) => void,
): Behaviour | undefined {
  const routine = description.routines.get(hook);
  if (!routine) return undefined;
  const { wordWidth } = description.settings;
  const runner = new Runner(
    description,
    situation,
    { fields: NO_FIELDS, body: routine.body },
    warn,
  );
  const args = HOOKS[hook].map((name) =>
    runner.evaluator.values.of(situation.terms.input(name, wordWidth), wordWidth),
  );
  runner.call(routine, args, routine.src);
  return runner.state.finish();
}
