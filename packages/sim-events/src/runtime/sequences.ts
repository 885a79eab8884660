// Sequences as regular expressions over clock ticks. A tick turns one into what must still follow.

/** Which of the conditions hold at a tick. */
export type Tick = (condition: number) => boolean;

export interface Pattern {
  /** Equal for patterns that are the same. */
  readonly key: string;
  /** It needs no more ticks. */
  readonly matched: boolean;
  after(tick: Tick): Pattern;
}

export const NEVER: Pattern = { key: "0", matched: false, after: () => NEVER };
export const EMPTY: Pattern = { key: "e", matched: true, after: () => NEVER };
export const ANY_TICK: Pattern = { key: "1", matched: false, after: () => EMPTY };

export function holds(condition: number, wanted = true): Pattern {
  const key = `${wanted ? "c" : "!"}${condition}`;
  return { key, matched: false, after: (tick) => (tick(condition) === wanted ? EMPTY : NEVER) };
}

const choices = new WeakMap<Pattern, readonly Pattern[]>();

export function either(...given: Pattern[]): Pattern {
  const all = given.flatMap((one) => choices.get(one) ?? (one === NEVER ? [] : [one]));
  const distinct = [...new Map(all.map((one) => [one.key, one])).values()];
  if (distinct.length <= 1) return distinct[0] ?? NEVER;
  const pattern: Pattern = {
    key: `(${distinct
      .map(({ key }) => key)
      .sort()
      .join("|")})`,
    matched: distinct.some(({ matched }) => matched),
    after: (tick) => either(...distinct.map((one) => one.after(tick))),
  };
  choices.set(pattern, distinct);
  return pattern;
}

/** `first ##1 second`. */
export function followed(first: Pattern, second: Pattern): Pattern {
  if (first === NEVER || second === NEVER) return NEVER;
  if (first === EMPTY || second === EMPTY) return first === EMPTY ? second : first;
  return {
    key: `(${first.key};${second.key})`,
    matched: first.matched && second.matched,
    after: (tick) =>
      either(followed(first.after(tick), second), first.matched ? second.after(tick) : NEVER),
  };
}

/** `first ##0 second`. */
export function fused(first: Pattern, second: Pattern): Pattern {
  if (first === NEVER || first === EMPTY || second === NEVER) return NEVER;
  return {
    key: `(${first.key}:${second.key})`,
    matched: false,
    after(tick) {
      const rest = first.after(tick);
      return either(fused(rest, second), rest.matched ? second.after(tick) : NEVER);
    },
  };
}

export function repeated(operand: Pattern, min: number, max: number): Pattern {
  if (max <= 0) return EMPTY;
  return {
    key: `${operand.key}[${min},${max}]`,
    matched: min === 0 || operand.matched,
    after: (tick) =>
      followed(
        operand.after(tick),
        repeated(operand, operand.matched ? 0 : Math.max(min - 1, 0), max - 1),
      ),
  };
}

export const ANY_TICKS: Pattern = repeated(ANY_TICK, 0, Infinity);

export function intersection(left: Pattern, right: Pattern): Pattern {
  if (left === NEVER || right === NEVER) return NEVER;
  const matched = left.matched && right.matched;
  if (left === EMPTY || right === EMPTY) return matched ? EMPTY : NEVER;
  return {
    key: `(${left.key}&${right.key})`,
    matched,
    after: (tick) => intersection(left.after(tick), right.after(tick)),
  };
}

export function firstMatch(operand: Pattern): Pattern {
  if (operand === NEVER) return NEVER;
  if (operand.matched) return EMPTY;
  return {
    key: `f${operand.key}`,
    matched: false,
    after: (tick) => firstMatch(operand.after(tick)),
  };
}
