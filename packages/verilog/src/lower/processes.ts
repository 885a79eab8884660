// `always` blocks.
import type { Trigger } from "@lateen/netlist";
import { fault, illegal } from "../fault";
import { LOGIC, expressionsIn, walkExpression, walkStatement, writtenBy } from "../tree";
import type {
  EventControl,
  EventTerm,
  Expression,
  Place,
  Process,
  Statement,
  Variable,
} from "../tree";
import type { Entry } from "./layers";
import { not, or, overlay } from "./logic";
import type { ModuleLowering } from "./module";
import { addLogic, addRegisters, addWritePort, type Override } from "./registers";
import { Run } from "./run";
import type { Signal } from "./signals";
import { WALKERS, benchConstruct } from "./statements";
import { isGlobalClock, triggerOf } from "./system-functions";
import { waitingStatement } from "./usage";
import { CONSTANT, constantIn, constantWord, join, part, sameWord, type Word } from "./word";

/** What a run leaves in each signal: that of `<=` where there is one, and else that of `=`. */
function results(run: Run): Map<Signal, Entry> {
  const entries = new Map<Signal, Entry>();
  for (const [signal, slot] of run.now)
    if (!signal.temporary) entries.set(signal, run.layer.get(slot));
  for (const [signal, slot] of run.later) {
    const [first, last] = [entries.get(signal), run.layer.get(slot)];
    const written = first?.written && last.written && or(run.circuit, first.written, last.written);
    entries.set(
      signal,
      first && last.written
        ? { ...last, value: overlay(run.circuit, first.value, last.value, last.written), written }
        : last,
    );
  }
  return entries;
}

/** Adds a run's checks and prints. `suffix` tells a copy for a second edge from the first. */
export function addEffects(run: Run, trigger: Trigger | undefined, suffix?: string): void {
  for (const effect of run.effects) {
    if (suffix && effect.trigger) continue;
    const name = effect.name && run.module.uniqueCellName(effect.name + (suffix ?? ""));
    run.circuit.addCell({ ...effect, name, trigger: effect.trigger ?? trigger });
  }
}

/** Whether a variable is latched is known only once all that may read it has been lowered. */
export function finishCombinational(run: Run, place: Place): void {
  addEffects(run, undefined);
  for (const [signal, entry] of results(run)) {
    run.module.afterProcesses.push(() =>
      addLogic(run.module, signal, entry, !run.later.has(signal), place),
    );
  }
}

export function lowerCombinational(module: ModuleLowering, body: Statement, place: Place): void {
  const run = new Run(module, false, WALKERS);
  run.execute(body);
  finishCombinational(run, place);
}

function clockedRun(
  module: ModuleLowering,
  body: Statement,
  trigger: Trigger,
  assume?: Run["assume"],
  mixed?: Set<Signal>,
): Run {
  const run = Object.assign(new Run(module, true, WALKERS), { trigger, assume, mixed });
  run.execute(body);
  const both = mixed ? [] : [...run.later.keys()].filter((signal) => run.now.has(signal));
  return both.length > 0 ? clockedRun(module, body, trigger, assume, new Set(both)) : run;
}

interface Line {
  readonly word: Word;
  readonly inverted: boolean;
}

/** The bit that another is a copy of, through wires and inverters. */
function originOf(module: ModuleLowering, start: Word): Line {
  let [word, inverted] = [start, false];
  for (let steps = 0; steps < 16; steps++) {
    const { net, offset } = word.pieces[0] ?? { net: CONSTANT, offset: 0 };
    const signal = module.signalOfNet.get(net);
    const [drive, ...others] =
      signal?.drives.filter(
        (one) => offset >= one.offset && offset < one.offset + one.data.width,
      ) ?? [];
    if (drive && !drive.enable && others.length === 0)
      word = part(drive.data, offset - drive.offset, 1);
    else if (module.circuit.makerOf(word)?.kind === "not")
      [word, inverted] = [not(module.circuit, word), !inverted];
    else break;
  }
  return { word, inverted };
}

interface Edge {
  readonly event: EventTerm;
  readonly trigger: Trigger;
  readonly line: Word;
  readonly origin: Line;
}

/** Makes reads of the edges' lines give their active or their inactive level. */
function assuming(
  module: ModuleLowering,
  levels: readonly (readonly [Edge, boolean])[],
): Run["assume"] {
  const forBit = (bit: Word): Word => {
    const origin = originOf(module, bit);
    const [edge, isActive] = levels.find(([one]) => sameWord(one.origin.word, origin.word)) ?? [];
    if (!edge) return bit;
    return constantWord(
      BigInt(
        (isActive === (edge.trigger.edge === "rising")) ===
          (edge.origin.inverted === origin.inverted),
      ),
      1,
    );
  };
  return (word) => {
    if (word.width === 1) return forBit(word);
    const hasLine = levels.some(([{ line }]) => line.pieces[0]?.net === word.pieces[0]?.net);
    return hasLine
      ? join(Array.from({ length: word.width }, (_, bit) => forBit(part(word, bit, 1))))
      : word;
  };
}

/** The edges that a statement tests, in the order in which it first does. */
function testedEdges(
  probe: Run,
  root: Statement,
  edges: readonly Edge[],
  onlyConditions: boolean,
): Edge[] {
  const found = new Set<Edge>();
  const look = (node: Expression): void => {
    const isBit =
      node.type.kind === "integral" &&
      node.type.width === 1 &&
      (node.kind === "variable" || node.kind === "slice" || node.kind === "element");
    if (!isBit || !isWire(probe, node)) return;
    const { word } = originOf(probe.module, probe.word(node));
    for (const edge of edges) if (sameWord(edge.origin.word, word)) found.add(edge);
  };
  walkStatement(root, (node) => {
    if (found.size === edges.length || (onlyConditions && found.size === edges.length - 1)) return;
    const tested =
      node.kind === "assign"
        ? node.value.kind === "conditional"
          ? [node.value.condition]
          : []
        : node.kind === "if" || node.kind === "case"
          ? expressionsIn(node)
          : [];
    for (const expression of tested) walkExpression(expression, look);
  });
  return [...found];
}

function isWire(probe: Run, node: Expression): boolean {
  if (node.kind === "variable")
    return (
      node.variable.scope.kind !== "subroutine" &&
      !node.variable.automatic &&
      !probe.module.lowering.usage.isMemory(node.variable)
    );
  return (
    "base" in node &&
    (!("index" in node) || !node.index || node.index.kind === "constant") &&
    isWire(probe, node.base)
  );
}

function topStatements(node: Statement): Statement[] {
  return node.kind === "block"
    ? node.statements.flatMap(topStatements)
    : node.kind === "timed"
      ? topStatements(node.body)
      : [node];
}

/** The variables that a block assigns only in statements that never look at a reset. */
function unaffected(probe: Run, body: Statement, resets: readonly Edge[]): Set<Variable> {
  const [apart, affected] = [new Set<Variable>(), new Set<Variable>()];
  const statements = topStatements(body);
  for (const statement of statements.length > 1 ? statements : []) {
    const into = testedEdges(probe, statement, resets, false).length > 0 ? affected : apart;
    walkStatement(
      statement,
      (node) =>
        node.kind === "assign" &&
        writtenBy(node.target).forEach(({ variable }) => into.add(variable)),
    );
  }
  return new Set([...apart].filter((variable) => !affected.has(variable)));
}

/** Whether a block gives its constants while the reset's edge says that it is idle, and only then. */
function isInverted(
  module: ModuleLowering,
  idle: ReadonlyMap<Signal, Entry>,
  active: ReadonlyMap<Signal, Entry>,
): boolean {
  const isFixed = (entry: Entry | undefined): boolean =>
    entry !== undefined && constantIn(entry.value) !== undefined;
  const loads = [...active].some(
    ([signal, entry]) =>
      !isFixed(entry) && !sameWord(entry.value, module.wordOf(signal)) && isFixed(idle.get(signal)),
  );
  return loads && [...idle.values()].every(isFixed);
}

function lowerWithResets(
  module: ModuleLowering,
  body: Statement,
  edges: readonly Edge[],
  place: Place,
): void {
  const { circuit } = module;
  const probe = new Run(module, true, WALKERS);
  const resets = testedEdges(probe, body, edges, true).slice(0, edges.length - 1);
  const [clock, ...spare] = edges.filter((edge) => !resets.includes(edge)) as [Edge, ...Edge[]];
  const runWith = (levels: (readonly [Edge, boolean])[]): Run =>
    clockedRun(module, body, clock.trigger, assuming(module, levels));
  const quiet = runWith(resets.map((edge) => [edge, false]));
  const active = resets.map((edge, index) =>
    runWith([...resets.slice(0, index).map((one) => [one, false] as const), [edge, true]]),
  );
  const [next, ...whileActive] = [quiet, ...active].map(results) as [
    Map<Signal, Entry>,
    ...Map<Signal, Entry>[],
  ];
  if (spare.length > 0 && next.size + quiet.rowWrites.length > 0)
    throw fault("several-edges", {}, place);
  for (const [index, { event }] of resets.entries()) {
    if (isInverted(module, next, whileActive[index] ?? next))
      throw fault("reset-polarity", { edge: event.edge ?? "" }, event.expression.place);
  }
  const apart = unaffected(probe, body, resets);
  for (const signal of new Set([next, ...whileActive].flatMap((entries) => [...entries.keys()]))) {
    const own = module.wordOf(signal);
    const scratch = [quiet, ...active].every((run) => !run.later.has(signal));
    const overrides = resets.map(({ line, trigger }, index): Override => ({
      line,
      activeLow: trigger.edge === "falling",
      value: whileActive[index]?.get(signal)?.value ?? own,
    }));
    if (apart.has(signal.variable) && !scratch)
      module.lowering.faults.add(
        fault("reset-edge-ignored", { name: signal.variable.name }, place),
      );
    addRegisters(module, signal, {
      trigger: clock.trigger,
      next: next.get(signal)?.value ?? own,
      overrides: apart.has(signal.variable) ? [] : overrides,
      scratch,
      place,
    });
  }
  if ([quiet, ...active].every((run) => run.effects.length + run.rowWrites.length === 0)) return;
  // Checks, prints and memories act at the clock in reset too, and the first two also at a reset's own edge.
  const whole = clockedRun(module, body, clock.trigger);
  addEffects(whole, clock.trigger);
  for (const write of whole.rowWrites) addWritePort(circuit, write, clock.trigger);
  const nameOf = ({ event }: Edge): string =>
    `@${writtenBy(event.expression)[0]?.variable.name ?? "edge"}`;
  for (const edge of [...resets, ...spare])
    addEffects(runWith([[edge, true]]), edge.trigger, nameOf(edge));
}

function lowerClocked(
  module: ModuleLowering,
  control: EventControl,
  given: Statement,
  place: Place,
): void {
  const probe = new Run(module, true, WALKERS);
  const gate = control.events.find(({ iff }) => iff)?.iff;
  const edges = control.events.map((event): Edge => {
    const trigger = triggerOf(probe, { ...control, events: [event] });
    const line =
      event.edge && !isGlobalClock(control)
        ? probe.word(event.expression, 1)
        : module.circuit.wordOf(trigger.clock);
    return { event, trigger, line, origin: originOf(module, line) };
  });
  const [{ trigger }] = edges as [Edge];
  // `posedge clk iff enable or posedge rst` runs for the clock only if enabled.
  const runs = (condition: Expression): Expression =>
    edges.reduce<Expression>(
      (some, { event }) => (event.iff ? some : orActive(some, event)),
      condition,
    );
  const body: Statement = gate
    ? { kind: "if", arms: [{ condition: runs(gate), body: given, place }], place }
    : given;
  if (edges.length > 1) return lowerWithResets(module, body, edges, place);
  module.clock ??= trigger;
  const run = clockedRun(module, body, trigger);
  addEffects(run, trigger);
  for (const write of run.rowWrites) addWritePort(module.circuit, write, trigger);
  for (const [signal, { value }] of results(run))
    addRegisters(module, signal, {
      trigger,
      next: value,
      overrides: [],
      scratch: !run.later.has(signal),
      place,
    });
}

function orActive(left: Expression, { edge, expression }: EventTerm): Expression {
  const { place } = expression;
  const right: Expression =
    edge === "negedge"
      ? { kind: "unary", type: LOGIC, place, operator: "!", operand: expression }
      : expression;
  return { kind: "binary", type: LOGIC, place, operator: "||", left, right };
}

export function lowerProcess(
  module: ModuleLowering,
  { kind, body: written, place }: Process,
): void {
  const body = waitingStatement(written);
  const timing = body.kind === "timed" ? body.timing : undefined;
  if (kind === "always" && (!timing || timing.kind === "delay")) {
    walkStatement(body, (node) => {
      const waits =
        node.kind === "timed"
          ? node
          : node.kind === "assign" && !node.nonblocking
            ? node.timing
            : undefined;
      if (waits)
        throw fault(
          "test-bench",
          { what: waits.kind === "timed" ? benchConstruct(waits) : "a # delay" },
          waits.place,
        );
    });
  }
  if (body.kind !== "timed" || timing?.kind !== "events")
    return lowerCombinational(module, body.kind === "timed" ? body.body : body, place);
  const edges = timing.events.filter(({ edge }) => edge).length;
  if (timing.events.some(({ expression }) => expression.type.kind === "event"))
    throw fault("test-bench", { what: "waiting for a named event" }, timing.place);
  if (edges === 0 && !isGlobalClock(timing)) return lowerCombinational(module, body.body, place);
  if (edges > 0 && edges < timing.events.length)
    throw illegal("a block must wait either for edges or for levels, not for both", timing.place);
  lowerClocked(module, timing, body.body, place);
}
