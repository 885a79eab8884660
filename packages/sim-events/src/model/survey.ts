// What must be known of procedural code before any of it is compiled.
import {
  expressionsIn,
  operandsOf,
  statementsIn,
  walkExpression,
  walkStatement,
  writtenBy,
} from "@lateen/verilog";
import type {
  Body,
  Call,
  Expression,
  Scope,
  Statement,
  Subroutine,
  Target,
  Variable,
} from "@lateen/verilog";
import type { Hierarchy, LiveInstance } from "./hierarchy";
import type { Signal } from "./signal";
import { subroutineScope, temporariesOf } from "./temporaries";

/** Of a statement, without the subroutines that it calls. */
export interface Facts {
  readonly calls: Call[];
  readonly forced: Target[];
  /** The named blocks in it. */
  readonly scopes: Scope[];
  /** It waits for something, or acts on threads. */
  waits: boolean;
  /** It calls a system task or triggers an event, so it matters how often it runs. */
  acts: boolean;
  /** Its automatic variables may outlive it or be reached from elsewhere. */
  sharesAutomatics: boolean;
}

const WAITING = new Set(["timed", "wait", "fork", "waitFork", "disableFork"]);
const ACTING = new Set([
  "trigger",
  "force",
  "proceduralAssign",
  "release",
  "deassign",
  "concurrent",
]);

export class Survey {
  readonly forced: Signal[] = [];
  /** Blocks and tasks that are disabled from outside, or from another thread. */
  readonly disabledFromAfar = new Set<Scope>();
  /** Variables of static functions that need no storage. */
  readonly temporaries = new Set<Variable>();
  private readonly candidates = new Map<Subroutine, Variable[]>();
  /** Variables of subroutines that are named from outside them. */
  private readonly exposed = new Set<Variable>();
  private readonly facts = new Map<Statement, Facts>();
  private readonly wirings = new Map<Body, Statement>();
  private readonly suspending = new Map<Statement, boolean>();

  constructor(private readonly hierarchy: Hierarchy) {
    const seen = new Map<LiveInstance, Set<Subroutine>>();
    const pending = hierarchy.instances.flatMap((at) =>
      [...at.body.processes.map(({ body }) => body), this.wiringOf(at.body)].map((body) => ({
        at,
        facts: this.of(body),
      })),
    );
    for (const { at, facts } of pending) {
      this.noteForced(at, facts);
      for (const { subroutine, route } of facts.calls) {
        const owner = hierarchy.owner(at, subroutine, route);
        const called = seen.get(owner) ?? new Set();
        if (called.has(subroutine)) continue;
        seen.set(owner, called.add(subroutine));
        pending.push({ at: owner, facts: this.of(subroutine.body, subroutine) });
      }
    }
    for (const subroutine of new Set([...seen.values()].flatMap((called) => [...called]))) {
      if (subroutine.kind !== "function" || this.of(subroutine.body).acts) continue;
      this.candidates.set(
        subroutine,
        temporariesOf(subroutine).filter((variable) => !this.exposed.has(variable)),
      );
      for (const variable of this.temporariesOf(subroutine)) this.temporaries.add(variable);
    }
  }

  /** A stand-in statement with the expressions of a body that are outside its processes. */
  private wiringOf(body: Body): Statement {
    const { place } = body;
    const wiring = this.wirings.get(body) ?? {
      kind: "block",
      automatics: [],
      statements: expressionsOf(body).map((expression): Statement => ({
        kind: "evaluate",
        expression,
        place,
      })),
      place,
    };
    this.wirings.set(body, wiring);
    return wiring;
  }

  temporariesOf(subroutine: Subroutine): readonly Variable[] {
    return this.candidates.get(subroutine) ?? [];
  }

  private noteForced(at: LiveInstance, { forced }: Facts): void {
    for (const reference of forced.flatMap(writtenBy)) {
      if (!reference.variable.automatic) this.forced.push(this.hierarchy.signal(at, reference));
    }
  }

  of(root: Statement, subroutine?: Subroutine): Facts {
    const known = this.facts.get(root);
    if (known) return known;
    const facts: Facts = {
      calls: [],
      forced: [],
      scopes: [],
      waits: false,
      acts: false,
      sharesAutomatics: false,
    };
    this.facts.set(root, facts);
    walkStatement(root, (node) => this.note(node, facts, subroutine?.scope));
    this.findDisables(root, subroutine?.kind === "function" ? [subroutine.scope] : []);
    return facts;
  }

  private note(node: Statement, facts: Facts, inside: Scope | undefined): void {
    if (WAITING.has(node.kind) || (node.kind === "assign" && node.timing && !node.nonblocking)) {
      facts.waits = true;
    }
    if (ACTING.has(node.kind)) facts.acts = true;
    if (node.kind === "evaluate" && node.expression.kind === "system") facts.acts = true;
    if (node.kind === "fork") facts.sharesAutomatics = true;
    if (node.kind === "block" && node.scope) facts.scopes.push(node.scope);
    if (node.kind !== "assign" && "target" in node) facts.forced.push(node.target);
    for (const expression of expressionsIn(node)) {
      walkExpression(expression, (inner) => {
        const owner = inner.kind === "variable" && subroutineScope(inner.variable);
        if (owner && (inner.route || owner !== inside)) this.exposed.add(inner.variable);
        if (inner.kind !== "call") return;
        facts.calls.push(inner);
        if (inner.args.some((arg) => arg.reference)) facts.sharesAutomatics = true;
      });
    }
  }

  /** A task may be running in several threads, so even its own `disable` is from afar. */
  private findDisables(node: Statement, around: readonly Scope[]): void {
    if (node.kind === "disable" && (node.route || !around.includes(node.scope))) {
      this.disabledFromAfar.add(node.scope);
    }
    let inside = around;
    if (node.kind === "fork") inside = [];
    else if (node.kind === "block" && node.scope) {
      inside = [...around, node.scope];
      // Its threads end with it.
      if (containsOwnDisableAndFork(node, node.scope)) this.disabledFromAfar.add(node.scope);
    }
    for (const inner of statementsIn(node)) this.findDisables(inner, inside);
  }

  /** Whether it needs a thread of its own. */
  suspends(root: Statement, subroutine?: Subroutine): boolean {
    if (subroutine?.kind === "function") return false;
    let suspends = this.suspending.get(root);
    if (suspends !== undefined) return suspends;
    const { waits, scopes, calls } = this.of(root, subroutine);
    // Tasks that call each other are taken to suspend, which is always safe.
    this.suspending.set(root, true);
    suspends =
      waits ||
      [...scopes, subroutine?.scope].some((scope) => scope && this.disabledFromAfar.has(scope)) ||
      calls.some((call) => this.suspends(call.subroutine.body, call.subroutine));
    this.suspending.set(root, suspends);
    return suspends;
  }
}

function expressionsOf({ assigns, gates, instances, variables }: Body): Expression[] {
  return [
    ...assigns.flatMap(({ target, value }) => [target, value]),
    ...gates.flatMap(({ inputs }) => inputs),
    ...instances.flatMap(({ connections }) =>
      connections.flatMap((one) => (one.kind === "input" ? one.value : one.target)),
    ),
    ...variables.flatMap(({ initial }) => initial ?? []),
  ];
}

function containsOwnDisableAndFork(block: Statement, scope: Scope): boolean {
  let [disables, forks] = [false, false];
  if (!scope.name) return false;
  walkStatement(block, (node) => {
    disables ||= node.kind === "disable" && node.scope === scope;
    forks ||= node.kind === "fork";
  });
  return disables && forks;
}

const effects = new WeakMap<Expression, boolean>();

/** Whether evaluating it may write a variable. */
export function hasEffects(node: Expression): boolean {
  if (node.kind === "variable" || node.kind === "constant") return false;
  let known = effects.get(node);
  if (known === undefined) {
    known =
      ["call", "assignment", "method", "system"].includes(node.kind) ||
      operandsOf(node).some(hasEffects);
    effects.set(node, known);
  }
  return known;
}
