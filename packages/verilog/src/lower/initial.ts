// `initial` blocks and initialisers, which give the values at power-up.
import { doing, type Runner } from "../evaluate/control";
import { Interpreter, notConstant, subroutineAround, type Host } from "../evaluate/interpreter";
import { indexNumber } from "../evaluate/paths";
import { displayText } from "../evaluate/pure";
import type { Getter, Slot } from "../evaluate/targets";
import { Fault, fault, illegal } from "../fault";
import { STRING, rangeLength, statementsIn, walkStatement, writtenBy } from "../tree";
import type {
  Expression,
  Process,
  Statement,
  SystemCall,
  Type,
  Value,
  Variable,
  VariableReference,
  Vector,
} from "../tree";
import {
  convertValue,
  copyValue,
  decodeBytes,
  defaultValue,
  knownOnes,
  loadImage,
  mask,
  parseImage,
  truth,
  unknownOf,
} from "../values";
import { firstOf } from "./choices";
import type { ModuleLowering } from "./module";
import { addEffects } from "./processes";
import { IGNORED_TASKS, addCheck, describeCheck, reportOf } from "./reports";
import { Run } from "./run";
import type { Memory } from "./signals";
import { WALKERS, benchConstruct } from "./statements";
import { firstCycle } from "./system-functions";
import { shapeOf } from "./usage";
import { FALSE, TRUE } from "./word";

const BENCH_ONLY = new Set([
  "timed",
  "wait",
  "fork",
  "waitFork",
  "disableFork",
  "trigger",
  "force",
  "release",
  "proceduralAssign",
  "deassign",
]);

/** The innermost arrays of an array, from its lowest indices up. */
function linesOf(value: Value, type: Type): { items: Value[]; isReversed: boolean }[] {
  if (type.kind !== "array") return [];
  const [items, isReversed] = [value as Value[], type.range.left > type.range.right];
  if (type.element.kind !== "array") return [{ items, isReversed }];
  return (isReversed ? items.toReversed() : items).flatMap((item) => linesOf(item, type.element));
}

export class PowerUp implements Host {
  private readonly interpreter = new Interpreter(this);
  /** Holds what the blocks print and check. */
  private readonly reports: Run;
  /** Statements that are no constants, which are lowered as logic once the clocks are known. */
  private readonly undecided: { statement: Statement; reason: Fault }[] = [];

  private readonly given = new Set<Variable>();
  /** The statement being run has an assertion, so a variable with no first value is a signal, and no x. */
  private isChecking = false;

  constructor(private readonly module: ModuleLowering) {
    this.reports = new Run(module, false, WALKERS);
  }

  slot({ variable, route }: VariableReference, writing: boolean): Slot | undefined {
    const { initial } = this.module.lowering;
    const isOwn = variable.body === this.module.body || variable.body.kind === "package";
    const wire = variable.net
      ? variable.body.assigns.find(
          ({ target }) => target.kind === "variable" && target.variable === variable,
        )?.value
      : undefined;
    if (route || !isOwn || this.module.directionOf(variable) === "input") return undefined;
    if (variable.net)
      return wire?.kind === "constant" && !writing ? { value: wire.value } : undefined;
    if (writing || variable.initial) this.given.add(variable);
    else if (this.isChecking && !this.given.has(variable)) return undefined;
    let slot = initial.get(variable);
    if (!slot) {
      initial.set(variable, (slot = { value: defaultValue(variable.type) }));
      if (variable.initial) slot.value = copyValue(this.interpreter.value(variable.initial));
    }
    return slot;
  }

  system(call: SystemCall): Getter | undefined {
    const { name, place } = call;
    const report = reportOf(call);
    if (name === "$readmemh" || name === "$readmemb") return () => this.readImage(call);
    if (
      IGNORED_TASKS.test(name) ||
      name.endsWith("$plusargs") ||
      name === "$time" ||
      name === "$stime"
    )
      return () => 0n;
    if (name === "$realtime") return () => 0;
    if (name === "$finish" || name === "$stop")
      return () => (this.module.lowering.faults.add(fault("finish-ignored", { name }, place)), 0n);
    if (!report) return undefined;
    const values = report.args.map((argument) => this.interpreter.getter(argument));
    return () => {
      const { circuit } = this.module;
      const text = displayText(
        report.args,
        values.map((value) => value()),
        report.radix,
        this.module.body.name,
      );
      circuit.place = place;
      this.reports.effects.push({
        kind: "print",
        scope: 0,
        src: circuit.src,
        enable: circuit.net(TRUE),
        format: [decodeBytes(text) + report.ending],
      });
      if (report.fails && !this.reports.failing)
        addCheck(this.reports, { flavor: "assert" }, FALSE, TRUE);
      return 0n;
    };
  }

  statement(node: Statement, interpreter: Interpreter): Runner | undefined {
    if (node.kind === "assign" && node.nonblocking) return doing(interpreter.assigner(node));
    if (node.kind !== "assertion") return undefined;
    const condition = interpreter.getter(node.condition);
    return doing(() => {
      const holds = truth(condition() as Vector);
      if (typeof holds !== "bigint") throw notConstant("this condition", node.place);
      const action = holds ? node.pass : node.fail;
      this.reports.failing = !holds;
      if (action) interpreter.runner(action)();
      this.reports.failing = false;
      this.module.circuit.place = node.place;
      addCheck(this.reports, describeCheck(node), holds ? TRUE : FALSE, TRUE);
    });
  }

  private readImage({ name, args, place }: SystemCall): Value {
    const { finder, locate, faults } = this.module.lowering;
    const [file, target, ...bounds] = args as [Expression, Expression | undefined, ...Expression[]];
    const { element, dimensions, rows } = shapeOf(target?.type ?? STRING);
    if (target?.type.kind !== "array" || dimensions === 0 || element.kind !== "integral")
      throw illegal(`${name} takes a file and an array of vectors`, place);
    const given = decodeBytes(
      convertValue(this.interpreter.getter(file)(), file.type, STRING, false) as string,
    );
    // An empty name is how a parameter says that there is no image.
    if (given === "") return 0n;
    const path = finder.find(given, locate(place).file);
    if (path === undefined) throw fault("missing-image", { name: given }, place);
    const items = parseImage(path, finder.read(path), name === "$readmemb", element.width);
    if (!items.some((item) => "word" in item))
      faults.add(fault("empty-memory-image", { path }, place));
    const { range } = target.type;
    const [low, each] = [Math.min(range.left, range.right), rows / rangeLength(range)];
    const [start = low, finish = low + rangeLength(range) - 1] = bounds.map((bound) =>
      indexNumber(this.interpreter.getter(bound)(), bound.type),
    );
    const lines = linesOf(this.interpreter.getter(target)(), target.type);
    const length = rows / lines.length;
    // With several dimensions, an address counts the outermost.
    const flat =
      each === 1
        ? items
        : items.map((item) => ("address" in item ? { address: item.address * each } : item));
    const dropped = loadImage(flat, start * each, finish * each + each - 1, (address, word) => {
      const row = address - low * each;
      const line = lines[Math.floor(row / length)];
      if (line)
        line.items[line.isReversed ? length - 1 - (row % length) : row % length] = element.fourState
          ? word
          : knownOnes(word);
    });
    if (dropped > 0) faults.add(fault("image-too-long", { path, count: dropped }, place));
    return 0n;
  }

  /** Runs the initialisers and then the blocks, as far as they are constants. */
  run(variables: readonly Variable[], processes: readonly Process[]): void {
    const { faults } = this.module.lowering;
    for (const variable of variables) {
      if (!variable.initial) continue;
      const declared = (): unknown =>
        this.slot({ kind: "variable", variable, type: variable.type, place: variable.place }, true);
      if (!subroutineAround(variable.scope) || variable.initial.kind === "constant")
        this.attempt(declared, initialiser(variable));
    }
    for (const { body } of processes) {
      faults.attempt(() => {
        walkStatement(body, (node) => {
          const waits =
            BENCH_ONLY.has(node.kind) ||
            (node.kind === "assign" && node.timing && !node.nonblocking);
          if (waits)
            throw fault(
              "test-bench",
              { what: node.kind === "assign" ? "a # delay" : benchConstruct(node) },
              node.place,
            );
        });
        for (const statement of body.kind === "block" &&
        !body.scope?.name &&
        body.automatics.length === 0
          ? body.statements
          : [body]) {
          this.attempt(() => this.interpreter.run(statement), statement);
        }
      });
    }
    addEffects(this.reports, undefined);
  }

  private attempt(work: () => unknown, statement: Statement): void {
    const reported = this.reports.effects.length;
    this.isChecking = hasAssertion(statement);
    try {
      work();
    } catch (thrown) {
      if (!(thrown instanceof Fault)) throw thrown;
      this.reports.effects.length = reported;
      if (["not-constant", "unsupported"].includes(thrown.diagnostic.code))
        this.undecided.push({ statement, reason: thrown });
      else this.module.lowering.faults.add(thrown);
    }
  }

  /** What reads signals, as `initial assume (rst)` does, acts in the first cycle. */
  finish(): void {
    for (const { statement, reason } of this.undecided) {
      const { module } = this;
      const stored = new Set<Variable>();
      walkStatement(statement, (node) => {
        const targets =
          node.kind === "assign"
            ? [node.target]
            : node.kind === "evaluate" &&
                node.expression.kind === "system" &&
                !reportOf(node.expression)
              ? node.expression.args
              : [];
        for (const target of targets)
          for (const { variable } of writtenBy(target)) stored.add(variable);
      });
      const isUsed = (variable: Variable): boolean =>
        variable.body !== module.body || module.isRead(variable);
      const needed = [...stored].find(isUsed);
      if (needed)
        module.lowering.faults.add(
          fault(
            "no-first-value",
            { name: needed.name, what: `${reason.diagnostic.args?.what ?? "this"}` },
            reason.place,
          ),
        );
      else this.lowerAsLogic(statement);
    }
  }

  private lowerAsLogic(statement: Statement): void {
    const { module } = this;
    const { place } = statement;
    const run = new Run(module, false, WALKERS);
    try {
      run.branch(firstOf(module.circuit, [{ condition: firstCycle(module, place), place }]), [
        () => run.execute(statement),
        () => undefined,
      ]);
      addEffects(run, undefined);
    } catch (thrown) {
      if (!(thrown instanceof Fault) || thrown.diagnostic.code !== "not-hardware") throw thrown;

      // A proof must not go on without one of its properties.
      module.lowering.faults.add(
        hasAssertion(statement) && module.lowering.forProof
          ? thrown
          : fault("left-out", { what: `${thrown.diagnostic.args?.what}` }, thrown.place),
      );
    }
  }
}

function hasAssertion(node: Statement): boolean {
  return (
    node.kind === "assertion" || node.kind === "concurrent" || statementsIn(node).some(hasAssertion)
  );
}

function initialiser(variable: Variable): Statement {
  const { type, place } = variable;
  return {
    kind: "assign",
    target: { kind: "variable", variable, type, place },
    value: variable.initial as Expression,
    compound: false,
    nonblocking: false,
    place,
  };
}

/** A memory's rows at power-up, up to the last that is given, and which of their bits are. */
export function firstRows(
  { variable, width }: Memory,
  value: Value,
): { init: bigint[]; initMask: bigint[] } {
  const rows = linesOf(value, variable.type).flatMap(({ items, isReversed }) =>
    isReversed ? items.toReversed() : items,
  ) as Vector[];
  const given = rows.slice(0, rows.findLastIndex((row) => unknownOf(row) !== mask(width)) + 1);
  return { init: given.map(knownOnes), initMask: given.map((row) => mask(width) ^ unknownOf(row)) };
}
