import { DesignError, type SourceLocation } from "@lateen/netlist";
import type {
  EventControl,
  Expression,
  Place,
  Scope,
  Statement,
  SystemCall,
  Target,
  Variable,
  VariableReference,
} from "@lateen/verilog";
import type { Box, Region, Step } from "../code/code";
import { Emitter, emptyRoutine } from "../code/emitter";
import { load } from "../code/words";
import type { LiveInstance } from "../model/hierarchy";
import { EVERY_BIT, vectorIn, type BitRange, type Reaction, type Signal } from "../model/signal";
import { reachOf } from "../model/spans";
import { hasEffects } from "../model/survey";
import { problem } from "../problems";
import { Register } from "../runtime/memory";
import type { Bits } from "./bits";
import { constantBox, keptResult, toBits, toBox, toResult, type Result } from "./boxes";
import { compute, truthOf } from "./expressions";
import type { Truth } from "./logic";
import type { Program } from "./program";
import { compileStatement } from "./statements";

export interface Access extends BitRange {
  readonly signal: Signal;
}

export interface Write extends Access {
  readonly nonblocking: boolean;
  /** It is in a loop. */
  readonly repeats: boolean;
}

/** An automatic variable that is read may be a `ref` argument, and so stand for signals. */
export type Read = (Access & { readonly afterWrite: boolean }) | { readonly automatic: Variable };

/** Locals run out beyond this. */
const MAX_OPERAND_WIDTH = 2 ** 17;

/** Compiles one process, driver, task or function of one instance, and notes what it touches. */
export class Unit extends Emitter {
  reaction: Reaction | undefined;
  readonly reads: Read[] = [];
  readonly writes: Write[] = [];
  readonly callees = new Set<Unit>();
  /** Their changes are told at the end. */
  readonly deferred = new Set<Signal>();
  readonly prologue: Step[] = [];
  /** It gives variables their values before time begins. */
  initialises = false;
  callsSystem = false;
  /** A function whose result depends on its arguments alone. */
  isPure = false;
  /** It writes through tables or the host, where it may set itself off. */
  mayWriteUnseen = false;

  /** Each is in locals, or else is a box with a `Reference`. */
  readonly automatics = new Map<Variable, Result>();
  sharesAutomatics = false;
  readonly loops: { whole: Region; turn: Region }[] = [];
  readonly blocks = new Map<Scope, Region>();
  returnRegion: Region | undefined;
  held: Result | undefined;
  /** The clock that `$past` and its kin take. */
  clock: EventControl | undefined;
  /** Variables read as they were when the time step began. */
  sampling = false;

  private readonly pinned = new Map<Expression, Result>();
  private readonly overwritten = new Set<Signal>();
  private announced = false;

  constructor(
    readonly program: Program,
    readonly at: LiveInstance,
    readonly place: Place,
    suspends: boolean,
  ) {
    super(emptyRoutine(suspends));
    this.emit({ kind: "sequence", body: this.prologue });
  }

  compute(node: Expression): Result {
    return this.pinned.get(node) ?? compute(this, node);
  }

  evaluate(node: Expression): Result {
    return toResult(this, this.checked(node), node.type);
  }

  bits(node: Expression): Bits {
    return toBits(this, this.checked(node), node.type);
  }

  boxed(node: Expression): Box {
    return node.kind === "constant"
      ? constantBox(this, node.value)
      : toBox(this, this.checked(node));
  }

  private checked(node: Expression): Result {
    const width = node.type.kind === "integral" ? node.type.width : 0;
    if (width <= MAX_OPERAND_WIDTH) return this.compute(node);
    throw new DesignError([
      problem("vector-too-wide", { width, limit: MAX_OPERAND_WIDTH }, this.placed(node)),
    ]);
  }

  truth(node: Expression): Truth {
    return truthOf(this, node);
  }

  statement(node: Statement): void {
    this.scoped(() => compileStatement(this, node));
  }

  signal(reference: VariableReference): Signal {
    if (reference.variable.automatic)
      throw this.cannot("This use of an automatic variable", reference);
    return this.program.hierarchy.signal(this.at, reference);
  }

  hasEffects(node: Expression): boolean {
    return !this.pinned.has(node) && hasEffects(node);
  }

  private accessOf(node: Expression): (Access & { whole: boolean }) | Variable | undefined {
    const reach = reachOf(node);
    if (!reach) return undefined;
    const { reference } = reach;
    if (this.automatics.has(reference.variable)) return reference.variable;
    const { from, to } = vectorIn(reference.type) ? reach : EVERY_BIT;
    return { signal: this.signal(reference), from, to, whole: node === reference };
  }

  noteRead(node: Expression): void {
    const access = this.accessOf(node);
    if (!access) return;
    if (!("signal" in access)) return void this.reads.push({ automatic: access });
    const { signal, from, to } = access;
    this.reads.push({ signal, from, to, afterWrite: this.overwritten.has(signal) });
  }

  noteWrite(target: Target, nonblocking: boolean): Access | undefined {
    const access = this.accessOf(target);
    if (!access || !("signal" in access)) return undefined;
    const { signal, from, to } = access;
    this.writes.push({ signal, from, to, nonblocking, repeats: this.loops.length > 0 });
    if (access.whole && !nonblocking) this.overwritten.add(access.signal);
    return access;
  }

  readsOf(compile: () => unknown): Read[] {
    const { length } = this.reads;
    compile();
    return this.reads.slice(length);
  }

  holding<T>(held: Result | undefined, compile: () => T): T {
    const outer = this.held;
    this.held = held;
    const result = compile();
    this.held = outer;
    return result;
  }

  sample<T>(compile: () => T, sampling = true): T {
    const outer = this.sampling;
    this.sampling = sampling;
    const result = compile();
    this.sampling = outer;
    return result;
  }

  /** Evaluates the indices in a target once, however often `compile` uses it. */
  withIndicesPinned<T>(target: Target, compile: () => T): T {
    const indices = indicesIn(target).filter(
      (index) => index.kind !== "constant" && !this.pinned.has(index),
    );
    for (const index of indices) this.pinned.set(index, keptResult(this, this.evaluate(index)));
    const result = compile();
    for (const index of indices) this.pinned.delete(index);
    return result;
  }

  /** The body of a named block or a subroutine, which `disable` can end. */
  inBlock(scope: Scope, compile: (region: Region) => void): void {
    const { program } = this;
    const body = (): void =>
      this.region("block", (region) => {
        this.blocks.set(scope, region);
        compile(region);
        this.blocks.delete(scope);
      });
    if (!this.routine.suspends || !program.survey.disabledFromAfar.has(scope)) return body();
    const { threads } = program.scheduler;
    const block = program.disablable(this.at, scope);
    this.host(() => threads.enter(block));
    this.emit({ kind: "guarded", body: this.collect(body), guard: threads.guardFor(block) });
  }

  override emit(step: Step): void {
    if (step.kind === "call" || step.kind === "host") this.mayWriteUnseen = true;
    super.emit(step);
  }

  /** Makes sure that the nonblocking region runs after this does. */
  announceUpdates(): void {
    if (!this.announced) this.collect(() => this.store(load(Register.update), 1), this.prologue);
    this.announced = true;
  }

  private placed({ place }: { place: Place }): { src: SourceLocation } {
    return { src: this.program.design.locate(place) };
  }

  cannot(construct: string, node: { place: Place }): DesignError {
    return new DesignError([problem("not-simulated", { construct }, this.placed(node))]);
  }

  misused(call: SystemCall, needs: string): DesignError {
    return new DesignError([
      problem("bad-system-call", { name: call.name, needs }, this.placed(call)),
    ]);
  }
}

function indicesIn(target: Target): Expression[] {
  if (target.kind === "concat") return target.parts.flatMap(indicesIn);
  if (!("base" in target)) return [];
  return [...indicesIn(target.base), ...("index" in target && target.index ? [target.index] : [])];
}
