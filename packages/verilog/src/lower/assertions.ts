// Concurrent assertions, as registers and a check. Each register says whether some attempt is in
// one state of the property's automaton.
import { UNCHECKED_ATTRIBUTE, type Trigger } from "@lateen/netlist";
import { Fault, fault, unsupported } from "../fault";
import type { ConcurrentAssertion, Property, Sequence } from "../tree";
import { Terms, Undecided, type Term } from "./automaton";
import { Layer } from "./layers";
import { and, not, or } from "./logic";
import { addCheck, describeCheck, lowerActions } from "./reports";
import type { Run } from "./run";
import { remember, triggerOf } from "./system-functions";
import { FALSE, TRUE, constantIn, isOnes, isZero, type Word } from "./word";

const MOST_TRANSITIONS = 20_000;

function findUnsupported(
  node: Property | undefined,
): Extract<Property, { kind: "unsupported" }> | undefined {
  if (!node || node.kind === "sequence") return undefined;
  if (node.kind === "unsupported") return node;
  if (node.kind === "implication" || node.kind === "not")
    return findUnsupported(node.kind === "not" ? node.operand : node.consequent);
  return node.kind === "choice"
    ? (findUnsupported(node.whenTrue) ?? findUnsupported(node.whenFalse))
    : (findUnsupported(node.left) ?? findUnsupported(node.right));
}

function waitsForEver(node: Property | Sequence | undefined): boolean {
  if (node?.kind === "implication") return waitsForEver(node.consequent);
  if (node?.kind === "sequence") return waitsForEver(node.sequence);
  return (
    node?.kind === "then" &&
    (node.span.max === Infinity || waitsForEver(node.first) || waitsForEver(node.second))
  );
}

interface Outcome {
  /** An attempt ends now in the way that is looked for: failing, or for a cover, passing. */
  readonly found: Word;
  /** One ends the other way. */
  readonly settled: Word;
  /** One gets past its antecedent, or has none. */
  readonly tried: Word;
}

class Machine {
  private readonly terms = new Terms();
  /** For each state, the net that its register will take, and what leads there. */
  private readonly states = new Map<Term, { active: Word; next: number; arrivals: Word }>();
  private transitions = 0;
  private found = FALSE;
  private settled = FALSE;
  private levels: Word[] = [];

  constructor(
    private readonly run: Run,
    private readonly node: ConcurrentAssertion,
    private readonly trigger: Trigger | undefined,
  ) {}

  build(start: Word, enabled: Word): Outcome {
    const { run, terms, node } = this;
    const { circuit } = run;
    const property = terms.property(node.property, node.flavor === "cover");
    this.levels = terms.conditions.map((condition) => run.condition(condition));
    circuit.place = node.place;
    this.expand(node.flavor === "cover" ? terms.not(property) : property, start, new Map());
    for (const [term, { active }] of this.states) this.expand(term, active, new Map());
    for (const { next, arrivals } of this.states.values())
      circuit.connect(next, and(circuit, arrivals, enabled));
    const [antecedent] = property.operator === "implies" ? property.operands : [];
    const first =
      antecedent?.operator === "test" && antecedent.b === 1 ? this.levels[antecedent.a] : undefined;
    const waiting = [...this.states.values()].map(({ active }) => active);
    const tried = waiting.reduce(
      (some, active) => or(circuit, some, active),
      antecedent
        ? or(circuit, this.found, and(circuit, start, first ?? (waiting.length > 0 ? FALSE : TRUE)))
        : start,
    );
    return { found: this.found, settled: this.settled, tried };
  }

  /** Follows a state for each combination of the conditions that it asks about. */
  private expand(term: Term, when: Word, given: Map<number, boolean>): void {
    const { circuit } = this.run;
    if (isZero(when)) return;
    if (++this.transitions > MOST_TRANSITIONS)
      throw unsupported("a property with so many states", this.node.place);
    try {
      this.arrive(this.terms.after(term, given), when);
    } catch (thrown) {
      if (!(thrown instanceof Undecided)) throw thrown;
      const level = this.levels[thrown.condition] as Word;
      this.expand(term, and(circuit, when, level), new Map([...given, [thrown.condition, true]]));
      this.expand(
        term,
        and(circuit, when, not(circuit, level)),
        new Map([...given, [thrown.condition, false]]),
      );
    }
  }

  private arrive(term: Term, when: Word): void {
    const { circuit, module } = this.run;
    if (term === this.terms.false) this.found = or(circuit, this.found, when);
    else if (term === this.terms.true) this.settled = or(circuit, this.settled, when);
    // Each obligation can fail by itself, so they need no state in common.
    else if (term.operator === "all") for (const one of term.operands) this.arrive(one, when);
    else {
      if (!this.trigger)
        throw unsupported("a property of several cycles with no clock", this.node.place);
      let state = this.states.get(term);
      if (!state) {
        const next = circuit.addNet(1, false);
        this.states.set(
          term,
          (state = {
            active: remember(module, this.trigger, circuit.wordOf(next), 0n),
            next,
            arrivals: FALSE,
          }),
        );
      }
      state.arrivals = or(circuit, state.arrivals, when);
    }
  }
}

/** One that cannot be checked is still listed, and a proof can never call it true. */
function addUnchecked(run: Run, node: ConcurrentAssertion, reason: Fault): void {
  const { circuit, module } = run;
  const construct = `${reason.diagnostic.args?.construct}`;
  module.lowering.faults.add(
    fault("assertion-unchecked", { flavor: node.flavor, construct }, reason.place),
  );
  if (!module.lowering.forProof) return;
  circuit.place = node.place;
  const check = describeCheck(node);
  const condition =
    node.flavor === "assert" ? circuit.unknown(1) : node.flavor === "assume" ? TRUE : FALSE;
  addCheck(
    run,
    {
      ...check,
      attributes: { ...check.attributes, [UNCHECKED_ATTRIBUTE]: `${construct} is not supported` },
    },
    condition,
    TRUE,
  );
}

export function lowerConcurrent(run: Run, node: ConcurrentAssertion): void {
  const { circuit, module, trigger: around, layer } = run;
  const first = run.effects.length;
  try {
    const refused = findUnsupported(node.property);
    if (refused) throw unsupported(refused.construct, refused.place);
    const iff = node.clock?.events[0]?.iff;
    if (iff || (node.clock && node.clock.events.length > 1))
      throw unsupported("a property on this kind of clock", node.place);
    const trigger = (run.trigger = node.clock ? triggerOf(run, node.clock) : around);
    const start = run.guard();
    // A property sees the values from before the edge, whatever its block has assigned since.
    run.layer = sampledLayer(run);
    const enabled = node.disable ? not(circuit, run.condition(node.disable)) : TRUE;
    const { found, settled, tried } = new Machine(run, node, trigger).build(start, enabled);
    const isCover = node.flavor === "cover";
    const [hit, missed] = [and(circuit, found, enabled), and(circuit, settled, enabled)];
    lowerActions(
      run,
      node,
      isCover ? hit : and(circuit, missed, not(circuit, hit)),
      isCover ? FALSE : hit,
    );
    circuit.place = node.place;
    const isTried = isCover || (constantIn(tried) !== undefined && !isOnes(tried)) ? TRUE : tried;
    addCheck(
      run,
      describeCheck(node),
      isCover ? found : not(circuit, found),
      and(circuit, isTried, enabled),
    );
    if (trigger)
      for (const [index, effect] of run.effects.slice(first).entries())
        run.effects[first + index] = { ...effect, trigger };
    if (node.flavor === "assert" && waitsForEver(node.property))
      module.lowering.faults.add(fault("never-fails", {}, node.place));
  } catch (thrown) {
    if (!(thrown instanceof Fault) || thrown.diagnostic.code !== "unsupported") throw thrown;
    addUnchecked(run, node, thrown);
  } finally {
    Object.assign(run, { trigger: around, layer });
  }
}

/** Keeps of the process's assignments only constants, such as a loop's index, and its temporaries. */
function sampledLayer(run: Run): Layer {
  const layer = new Layer(undefined);
  for (const slot of run.now.values()) {
    const entry = run.layer.get(slot);
    if (
      slot.signal.temporary ||
      (slot.signal.type.width === 32 && constantIn(entry.value) !== undefined)
    )
      layer.entries.set(slot, entry);
  }
  return layer;
}
