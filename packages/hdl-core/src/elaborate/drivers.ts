import { at, type WordType } from "@lateen/netlist";
import { signalLabel } from "../language/assign";
import type { Body } from "../language/body";
import type { DomainState } from "../language/domains";
import {
  cast,
  concat,
  constNode,
  operator,
  part,
  switchNode,
  unsignedWord,
} from "../language/node";
import type { Arm, Node, SignalNode } from "../language/node";
import { fail, warn } from "../language/report";
import { nestedBlocks } from "../language/statements";
import type { Assignment, BitRun, Conditional, Selection, Statement } from "../language/statements";
import { NOWHERE } from "../source/site";

/** Bits of a signal that every assignment covers wholly or not at all. */
export interface Segment extends BitRun {
  /** The first assignment to these bits, which decides their domain; absent if there is none. */
  first: Assignment | undefined;
  /** What the statements run so far make of the bits. */
  value: Node;
}

type Changes = Map<Segment, Node>;

function* assignmentsIn(statements: readonly Statement[]): Generator<Assignment> {
  for (const statement of statements) {
    if (statement.kind === "assign") yield statement;
    else for (const block of nestedBlocks(statement)) yield* assignmentsIn(block);
  }
}

export function segmentWord({ signal, width }: BitRun): WordType {
  return width === signal.width ? signal : unsignedWord(width);
}

export function initOf(run: BitRun): Node {
  const { init } = run.signal;
  const node = constNode((init ?? 0n) >> BigInt(run.offset), segmentWord(run));
  return init === undefined ? { ...node, undriven: true } : node;
}

export function driverKind(domain: DomainState | undefined): string {
  return domain ? `the clock of "${domain.name}"` : "m.comb";
}

/** Turns a component's statements into one expression for each segment that they assign. */
export class Drivers {
  /** The segments of each assigned signal, least significant first. They cover all of it. */
  readonly segments: Map<SignalNode, Segment[]> = new Map();
  readonly #body: Body;
  /** The values from before the current branch, for the segments that it has changed. */
  #undo: Changes | undefined;

  constructor(body: Body) {
    this.#body = body;
    const assignments = [...assignmentsIn(body.root.statements)].filter(({ width }) => width > 0);
    this.#split(assignments);
    for (const assignment of assignments) this.#claim(assignment);
    this.#warnOfOverridden();
    this.#run(body.root.statements);
  }

  #split(assignments: readonly Assignment[]): void {
    const bounds = new Map<SignalNode, Set<number>>();
    for (const { signal, offset, width } of assignments) {
      const cuts = bounds.get(signal) ?? new Set([0, signal.width]);
      bounds.set(signal, cuts.add(offset).add(offset + width));
    }
    for (const [signal, cuts] of bounds) {
      const sorted = [...cuts].sort((a, b) => a - b);
      const segments = sorted.slice(1).map((end, index): Segment => {
        const offset = at(sorted, index);
        const width = end - offset;
        return {
          signal,
          offset,
          width,
          first: undefined,
          value: initOf({ signal, offset, width }),
        };
      });
      this.segments.set(signal, segments);
    }
  }

  /** The segments that overlap a run. */
  #within({ signal, offset, width }: BitRun): Segment[] {
    const segments = this.segments.get(signal) ?? [];
    if (segments.length === 1) return segments;
    const firstPast = (bit: number): number => {
      let [low, high] = [0, segments.length];
      while (low < high) {
        const middle = (low + high) >> 1;
        if (at(segments, middle).offset <= bit) low = middle + 1;
        else high = middle;
      }
      return low;
    };
    return segments.slice(firstPast(offset) - 1, firstPast(offset + width - 1));
  }

  #claim(assignment: Assignment): void {
    const { signal, domain, site } = assignment;
    for (const segment of this.#within(assignment)) {
      if (!segment.first) {
        segment.first = assignment;
        if (domain) segment.value = part(signal, segment.offset, segment.width, NOWHERE);
      } else if (segment.first.domain?.clock !== domain?.clock) {
        const [earlier, later] = [driverKind(segment.first.domain), driverKind(domain)];
        fail(site, {
          code: "two-drivers",
          message: `${signalLabel(signal, this.#body)} is driven both by ${earlier} and by ${later}`,
          related: [{ message: `driven by ${earlier} here`, src: segment.first.site.src }],
          fix: "drive each bit in one way only: use two signals, and choose between them",
        });
      }
    }
  }

  /** "The last assignment wins" would otherwise hide what Verilog reports as two drivers. */
  #warnOfOverridden(): void {
    const latest = new Map<Segment, Assignment>();
    for (const later of this.#body.root.statements) {
      if (later.kind === "capture")
        for (const segment of this.#within(later)) latest.delete(segment);
      if (later.kind !== "assign" || later.width === 0) continue;
      for (const segment of this.#within(later)) {
        const earlier = latest.get(segment);
        latest.set(segment, later);
        const isSameRun = earlier?.offset === later.offset && earlier.width === later.width;
        // Connecting an interface and then replacing one member is deliberate.
        if (!isSameRun || (earlier.byConnect && !later.byConnect)) continue;
        warn(earlier.site, {
          code: "overridden",
          message: `this assignment to ${signalLabel(later.signal, this.#body)} never takes effect`,
          related: [{ message: "this later one is always active", src: later.site.src }],
          fix: "remove one of them, or put the later one inside m.if",
        });
      }
    }
  }

  #set(segment: Segment, value: Node): void {
    if (this.#undo && !this.#undo.has(segment)) this.#undo.set(segment, segment.value);
    segment.value = value;
  }

  #run(statements: readonly Statement[]): void {
    for (const statement of statements) {
      if (statement.kind === "assign") this.#assign(statement);
      else if (statement.kind === "if") this.#mergeIf(statement);
      else if (statement.kind === "switch") this.#mergeSwitch(statement);
      else statement.into.push(this.#current(statement));
    }
  }

  #current(run: BitRun): Node {
    const segments = this.#within(run);
    const values = segments.map((segment) => segment.value);
    if (values.length === 0) return initOf(run);
    const offset = run.offset - at(segments, 0).offset;
    return part(
      values.length > 1 ? concat(values, NOWHERE) : at(values, 0),
      offset,
      run.width,
      NOWHERE,
    );
  }

  #assign(assignment: Assignment): void {
    const { value, site, width, offset } = assignment;
    if (width === 0) return;
    const segments = this.#within(assignment);
    const bits = segments.length > 1 ? cast(value, unsignedWord(width), site) : undefined;
    for (const segment of segments) {
      const word = segmentWord(segment);
      const share = bits ? part(bits, segment.offset - offset, segment.width, site) : value;
      const sized = share.kind === "const" && !share.label ? cast(share, word, site) : share;
      this.#set(segment, operator("buf", word, [sized], site, "assignment"));
    }
  }

  /** What a branch would change. The segments are left as they were. */
  #try(statements: readonly Statement[]): Changes {
    const outer = this.#undo;
    const changes: Changes = new Map();
    this.#undo = changes;
    this.#run(statements);
    this.#undo = outer;
    for (const [segment, before] of changes) {
      changes.set(segment, segment.value);
      segment.value = before;
    }
    return changes;
  }

  #mergeIf({ branches, otherwise }: Conditional): void {
    const outcomes = branches.map(({ condition, body, site }) => ({
      condition,
      site,
      changes: this.#try(body),
    }));
    const merged = this.#try(otherwise);
    for (const { condition, changes, site } of outcomes.reverse()) {
      for (const segment of new Set([...merged.keys(), ...changes.keys()])) {
        const arms = [changes, merged].map((arm) => arm.get(segment) ?? segment.value);
        merged.set(segment, operator("mux", segmentWord(segment), [condition, ...arms], site));
      }
    }
    for (const [segment, value] of merged) this.#set(segment, value);
  }

  #mergeSwitch({ subject, cases, otherwise, overlapping, site }: Selection): void {
    const live = cases.filter(({ patterns }) => patterns.length > 0);
    const outcomes = live.map(({ patterns, body }) => ({ patterns, changes: this.#try(body) }));
    const fallbacks = this.#try(otherwise);
    const changing = new Map<Segment, Arm[]>([...fallbacks.keys()].map((segment) => [segment, []]));
    for (const { patterns, changes } of outcomes) {
      for (const [segment, value] of changes) {
        const arms = changing.get(segment) ?? [];
        changing.set(segment, arms);
        arms.push({ patterns, value });
      }
    }
    for (const [segment, changed] of changing) {
      const fallback = fallbacks.get(segment);
      // A case that leaves the bits alone still counts if it shields them from a later arm.
      const arms =
        overlapping || fallback
          ? outcomes.map(({ patterns, changes }) => ({
              patterns,
              value: changes.get(segment) ?? segment.value,
            }))
          : changed;
      const word = segmentWord(segment);
      this.#set(segment, switchNode(word, subject, arms, fallback ?? segment.value, site));
    }
  }
}
