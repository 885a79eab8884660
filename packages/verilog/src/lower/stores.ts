// Assigning to a target, in a process or continuously.
import { fault, illegal } from "../fault";
import { bitWidth } from "../tree";
import type { Place, Target } from "../tree";
import { and, compare } from "./logic";
import { pathOf, reachable, shiftOf, type Path, type Step } from "./paths";
import type { Circuit } from "./circuit";
import type { Run } from "./run";
import { eachSignal, type Signal, type Storage } from "./signals";
import {
  allOnes,
  constantWord,
  isZero,
  join,
  paddedPart,
  part,
  repeated,
  zeros,
  type Word,
} from "./word";

/** Bits on their way into something, from `offset` up. With `enables`, only where that is 1. */
interface Patch {
  readonly offset: number;
  readonly data: Word;
  readonly enables: Word | undefined;
}

/** The parts of a target that is a concatenation, each with its lowest bit. */
export function partsOf(target: Target, low = 0): { target: Target; low: number; width: number }[] {
  const inner =
    target.kind === "concat"
      ? target.parts
      : target.kind === "aggregate"
        ? target.elements
        : undefined;
  if (!inner) return [{ target, low, width: bitWidth(target.type) }];
  let top = low + bitWidth(target.type);
  return inner.flatMap((one) => partsOf(one, (top -= bitWidth(one.type))));
}

/** What a patch of a select's result is to the select's base. */
function outward(circuit: Circuit, step: Step, patch: Patch): Patch[] {
  const { index, within } = step;
  const { data, enables } = patch;
  if (!index) {
    const start = step.offset + patch.offset;
    const [from, to] = [Math.max(start, 0), Math.min(start + data.width, within)];
    return from < to
      ? [
          {
            offset: from,
            data: part(data, from - start, to - from),
            enables: enables && part(enables, from - start, to - from),
          },
        ]
      : [];
  }
  if (step.isElement) {
    const { subject, elements } = reachable(circuit, step, index);
    return elements.map(({ offset, bits }) => {
      const chosen = repeated(
        compare(circuit, "eq", subject, constantWord(bits, subject.width), false),
        data.width,
      );
      return {
        offset: offset + patch.offset,
        data,
        enables: enables ? and(circuit, enables, chosen) : chosen,
      };
    });
  }
  const { amount, pad } = shiftOf(circuit, step, index);
  const shifted = (word: Word): Word => {
    const a = circuit.number(join([zeros(patch.offset), word]), false);
    return isZero(word)
      ? zeros(within)
      : part(
          circuit.make(within + pad, false, { kind: "shl", a, b: circuit.number(amount, false) }),
          pad,
          within,
        );
  };
  return [{ offset: 0, data: shifted(data), enables: shifted(enables ?? allOnes(data.width)) }];
}

function patchesOf(circuit: Circuit, { steps }: Path, data: Word): Patch[] {
  const whole: Patch[] = [{ offset: 0, data, enables: undefined }];
  return steps.reduceRight(
    (patches, step) => patches.flatMap((patch) => outward(circuit, step, patch)),
    whole,
  );
}

function rootOf({ root }: Path, place: Place): Storage {
  if (!("kind" in root))
    throw fault("not-hardware", { what: "assigning to a variable of a package" }, place);
  return root;
}

function storeAt(run: Run, path: Path, value: Word, nonblocking: boolean, place: Place): void {
  const { circuit } = run;
  const root = rootOf(path, place);
  circuit.place = place;
  for (const { offset, data, enables } of patchesOf(circuit, path, {
    ...value,
    assignedAt: place,
  })) {
    if (root.kind === "memory") {
      if (!run.isClocked)
        throw fault(
          "not-hardware",
          { what: `writing the memory ${root.variable.name} without a clock` },
          place,
        );
      const guarded = and(
        circuit,
        enables ?? allOnes(data.width),
        repeated(run.guard(), data.width),
      );
      const inRow = (word: Word): Word => paddedPart(word, -offset, root.width, zeros);
      run.rowWrites.push({
        memory: root,
        address: path.address as Word,
        data: inRow(data),
        enables: inRow(guarded),
        blocking: !nonblocking,
        place,
      });
      continue;
    }
    eachSignal(root, offset, data.width, (signal, low, count, from) => {
      run.write(
        signal,
        low,
        part(data, from, count),
        enables && part(enables, from, count),
        nonblocking,
      );
    });
  }
}

/** `enable` gives the bits of the value that are not z, and is asked only if the target can float. */
export function store(
  run: Run,
  whole: Target,
  value: Word,
  nonblocking: boolean,
  place: Place,
  enable = (): Word => allOnes(value.width),
): void {
  // All indices are evaluated before anything is stored.
  const parts = partsOf(whole).map((one) => ({ ...one, path: pathOf(run, one.target) }));
  for (const { path, low, width } of parts) {
    const root = rootOf(path, place);
    const signal = root.kind === "signals" ? root.signals[0] : undefined;
    const shadow =
      signal && !signal.temporary && !signal.foreign
        ? run.module.lowering.floating.shadowOf(signal.variable)
        : undefined;
    if (shadow)
      storeAt(
        run,
        { ...path, root: run.module.storage(shadow, place) },
        part(enable(), low, width),
        nonblocking,
        place,
      );
    storeAt(run, path, part(value, low, width), nonblocking, place);
  }
}

/** Some bits of a signal that a continuous driver's target has, from bit `from` of the target up. */
export interface Wire {
  readonly signal: Signal;
  readonly offset: number;
  readonly width: number;
  readonly from: number;
}

/** Whether a target is the same wires at all times. */
export function isStatic(target: Target): boolean {
  return partsOf(target).every(
    ({ target: one }) =>
      !("base" in one) ||
      ((!("index" in one) || !one.index || one.index.kind === "constant") && isStatic(one.base)),
  );
}

export function wiresOf(run: Run, whole: Target): Wire[] {
  const wires: Wire[] = [];
  for (const { target, low, width } of partsOf(whole)) {
    const path = pathOf(run, target);
    const root = rootOf(path, target.place);
    if (root.kind === "memory" || path.steps.some((step) => step.index))
      throw illegal(
        "the indices of a wire that is driven continuously must be constants",
        target.place,
      );
    let [offset, from, count] = [0, low, width];
    for (const step of path.steps.toReversed()) {
      const start = offset + step.offset;
      offset = Math.max(start, 0);
      [from, count] = [from + offset - start, Math.min(start + count, step.within) - offset];
    }
    if (count > 0)
      eachSignal(root, offset, count, (signal, at, bits, done) =>
        wires.push({ signal, offset: at, width: bits, from: from + done }),
      );
  }
  return wires;
}
