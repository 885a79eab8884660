// `if` and `case`, as muxes and switches.
import type { Pattern } from "@lateen/netlist";
import { fault } from "../fault";
import { bitWidth, isSigned, vectorType } from "../tree";
import type { Case, CaseArm, If, Place, Statement } from "../tree";
import { applyBinary, matchesLabel } from "../values";
import { firstOf, matching, type Test } from "./choices";
import { hasEffects } from "./expressions";
import { significantWidth } from "./logic";
import { matchMembers } from "./operators";
import { coversAll, labelPattern, narrowed, rangePatterns } from "./patterns";
import { valueIn } from "./reals";
import type { Run } from "./run";
import { isHardware } from "./signals";
import { constantIn, isOnes, isZero, join, part, type Word } from "./word";

function running(run: Run, body: Statement | undefined): () => void {
  return () => body && run.execute(body);
}

export function lowerIf(run: Run, node: If): void {
  const tests: Test[] = [];
  const bodies: (() => void)[] = [];
  let otherwise = node.otherwise;
  for (const [index, { condition: tested, body, place }] of node.arms.entries()) {
    if (tests.length > 0 && hasEffects(tested)) {
      otherwise = { ...node, arms: node.arms.slice(index) };
      break;
    }
    const condition = run.condition(tested);
    if (isZero(condition)) continue;
    if (isOnes(condition)) {
      otherwise = body;
      break;
    }
    tests.push({ condition, place });
    bodies.push(running(run, body));
  }
  if (tests.length === 0) return running(run, otherwise)();
  const isFull = !otherwise && (node.qualifier === "unique" || node.qualifier === "priority");
  run.branch(firstOf(run.circuit, tests), [...bodies, running(run, otherwise)], isFull);
}

/** The arm that constants choose: -1 for none, and nothing if it depends on a signal. */
function constantArm(
  run: Run,
  { subject, arms, match }: Case,
  word: Word | undefined,
): number | undefined {
  const seen = word ? constantIn(word) : valueIn(run, subject);
  if (seen === undefined) return undefined;
  const { type } = subject;
  for (const [index, { labels }] of arms.entries()) {
    for (const label of labels) {
      const [value, high] = [valueIn(run, label.value), label.high && valueIn(run, label.high)];
      if (value === undefined || (label.high && high === undefined) || Array.isArray(value))
        return undefined;
      const isIn =
        high !== undefined &&
        applyBinary(">=", seen, value, type, type) === 1n &&
        applyBinary("<=", seen, high, type, type) === 1n;
      if (high === undefined ? matchesLabel(seen, value, match) : isIn) return index;
    }
  }
  return -1;
}

/** Nothing if a label is no constant. */
function patternsOf(
  run: Run,
  { subject, match }: Case,
  { labels }: CaseArm,
): Pattern[] | undefined {
  const type = vectorType(bitWidth(subject.type), isSigned(subject.type));
  const patterns: Pattern[] = [];
  for (const { value, high } of labels) {
    const [low, top] = [value, high].map(
      (bound) =>
        bound && (bound.type.kind === "integral" ? constantIn(run.word(bound)) : undefined),
    );
    if (low === undefined || (high && top === undefined)) return undefined;
    const pattern = high ? undefined : labelPattern(low, type.width, match);
    if (pattern) patterns.push(pattern);
    else if (typeof low === "bigint" && typeof top === "bigint")
      patterns.push(...rangePatterns(low, top, type));
    else run.module.lowering.faults.add(fault("never-matches", {}, value.place));
  }
  return patterns;
}

function chooseAmong(
  run: Run,
  node: Case,
  subject: Word,
  arms: { patterns: Pattern[]; body: Statement }[],
  place: Place,
): void {
  const live = arms.filter(({ patterns }) => patterns.length > 0);
  const isComplete = live.length > 0 && coversAll(live.flatMap(({ patterns }) => patterns));
  // With every value listed, the last arm is the default, and no latch is needed.
  const otherwise = isComplete ? live.pop()?.body : node.otherwise;
  if (live.length === 0) return running(run, otherwise)();
  const isFull =
    !otherwise && (node.full || node.qualifier === "unique" || node.qualifier === "priority");
  const choice = matching(
    run.circuit,
    subject,
    live.map(({ patterns }) => patterns),
    place,
  );
  run.branch(
    choice,
    [...live.map(({ body }) => running(run, body)), running(run, otherwise)],
    isFull,
  );
}

export function lowerCase(run: Run, node: Case): void {
  const { arms, place } = node;
  const word = isHardware(node.subject.type) ? run.word(node.subject) : undefined;
  const chosen = constantArm(run, node, word);
  if (chosen !== undefined) return running(run, arms[chosen]?.body ?? node.otherwise)();
  if (!word) throw fault("not-hardware", { what: `a case on a ${node.subject.type.kind}` }, place);
  const listed = arms.map((arm) => patternsOf(run, node, arm));
  const isPlain = word.pieces.every(({ value }) => typeof value === "bigint");
  if (isPlain && listed.every((patterns) => patterns !== undefined)) {
    const width = Math.max(significantWidth(word), 1);
    return chooseAmong(
      run,
      node,
      part(word, 0, width),
      arms.map(({ body }, index) => ({ patterns: narrowed(listed[index] ?? [], width), body })),
      place,
    );
  }
  // As in `case (1'b1)`: a bit for each arm, of which the lowest that is set wins.
  const tests = arms.map(({ labels, body }) => ({
    body,
    holds: matchMembers(run, word, isSigned(node.subject.type), labels, node.match),
  }));
  const certain = tests.findIndex(({ holds }) => isOnes(holds));
  const open = tests
    .slice(0, certain < 0 ? undefined : certain)
    .filter(({ holds }) => !isZero(holds));
  const oneHot = open.map(({ body }, index) => ({
    patterns: [{ mask: 1n << BigInt(index), value: 1n << BigInt(index) }],
    body,
  }));
  chooseAmong(
    run,
    { ...node, otherwise: tests[certain]?.body ?? node.otherwise },
    join(open.map(({ holds }) => holds)),
    oneHot,
    place,
  );
}
