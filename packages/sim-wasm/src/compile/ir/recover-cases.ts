import type { Graph } from "./graph";
import { arg, negated, type Node } from "./node";
import { NodeMap } from "./node-map";
import { countUses, rewriteLogic, type Logic, type Renaming } from "./walk";

/** A condition that holds exactly when `subject` has one of `values`. */
interface ValueTest {
  readonly subject: Node;
  readonly values: readonly number[];
}

/** A run of muxes on one subject, each in the other's false arm. */
interface Chain {
  readonly subject: Node;
  readonly links: readonly { readonly values: readonly number[]; readonly arm: Node }[];
  readonly fallback: Node;
}

const MAX_TEST_VALUES = 64;
const MAX_LINKS = 4096;
/** A tail that other logic also reads is copied into a chain only if it is this short. */
const MAX_SHARED_LINKS = 16;
const MIN_VALUES = 3;
/** With this many muxes on a subject, even a lone one gains from sharing the others' branch. */
const POPULAR_SUBJECT = 6;

/** Turns chains of muxes that compare one subject with constants into `switch` nodes. */
export function recoverCases(g: Graph, logic: Logic): Logic {
  const { nodes } = logic;
  const tests = findTests(nodes);
  const subjects = new Map<Node, { muxes: number; values: Set<number> }>();
  for (const node of nodes) {
    const test = node.op === "mux" ? tests.get(arg(node, 0)) : undefined;
    if (!test) continue;
    const tally = subjects.get(test.subject) ?? { muxes: 0, values: new Set() };
    subjects.set(test.subject, tally);
    tally.muxes++;
    for (const value of test.values) tally.values.add(value);
  }
  if (![...subjects.values()].some(({ values }) => values.size >= MIN_VALUES)) return logic;

  const uses = countUses(g, logic);
  const chains = new NodeMap<Chain>();
  const absorbed = new Set<Node>();
  for (const head of nodes.toReversed()) {
    const subject = head.op === "mux" ? tests.get(arg(head, 0))?.subject : undefined;
    const tally = subject && subjects.get(subject);
    if (!tally || tally.values.size < MIN_VALUES || absorbed.has(head)) continue;
    const links: Chain["links"][number][] = [];
    const owned: Node[] = [];
    let tail = head;
    while (tail.op === "mux" && links.length < MAX_LINKS) {
      const test = tests.get(arg(tail, 0));
      if (test?.subject !== subject) break;
      if (tail === head || (uses[tail.id] === 1 && owned.length === links.length)) owned.push(tail);
      else if (links.length - owned.length >= MAX_SHARED_LINKS) break;
      links.push({ values: test.values, arm: arg(tail, 1) });
      tail = arg(tail, 2);
    }
    // Folding has made a last link with the arms 0 and 1 into its bare condition.
    const last = tests.get(negated(tail) ?? tail);
    if (last?.subject === subject) {
      links.push({ values: last.values, arm: negated(tail) ? g.zero : g.one });
      tail = negated(tail) ? g.one : g.zero;
    }
    if (links.length < MIN_VALUES && tally.muxes < POPULAR_SUBJECT) continue;
    chains.set(head, { subject, links, fallback: tail });
    for (const node of owned) absorbed.add(node);
  }
  return rewriteLogic(g, logic, (node, renamed) => {
    const chain = chains.get(node);
    return chain && buildSwitch(g, chain, renamed);
  });
}

function findTests(nodes: readonly Node[]): NodeMap<ValueTest> {
  const tests = new NodeMap<ValueTest>();
  for (const node of nodes) {
    if (node.op === "eq") {
      const subject = arg(node, 0);
      const constant = arg(node, 1);
      if (constant.op === "const" && subject.width <= 32 && constant.width <= subject.width) {
        tests.set(node, { subject, values: [Number(constant.value)] });
      }
    } else if (node.op === "or" && node.width === 1) {
      const a = tests.get(arg(node, 0));
      const b = a && tests.get(arg(node, 1));
      if (b && a.subject === b.subject && a.values.length + b.values.length <= MAX_TEST_VALUES) {
        tests.set(node, { subject: a.subject, values: [...a.values, ...b.values] });
      }
    }
  }
  return tests;
}

function buildSwitch(g: Graph, chain: Chain, renamed: Renaming): Node {
  const taken = new Set<number>();
  const valuesByArm = new Map<Node, number[]>();
  for (const link of chain.links) {
    for (const value of link.values) {
      if (taken.has(value)) continue;
      taken.add(value);
      const arm = renamed(link.arm);
      const values = valuesByArm.get(arm);
      if (values) values.push(value);
      else valuesByArm.set(arm, [value]);
    }
  }
  let fallback = renamed(chain.fallback);
  if (taken.size === 2 ** chain.subject.width && !valuesByArm.has(fallback)) {
    // Every value has an arm, so the commonest arm can stand in for the fallback.
    [fallback] = [...valuesByArm].reduce((a, b) => (b[1].length > a[1].length ? b : a));
  }
  valuesByArm.delete(fallback);
  if (valuesByArm.size === 0) return fallback;
  const args = [renamed(chain.subject), fallback, ...valuesByArm.keys()];
  return g.switch(args, [...valuesByArm.values()]);
}
