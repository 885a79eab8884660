// Generate constructs.
import { constant } from "../evaluate/pure";
import { fault, illegal } from "../fault";
import type { GenerateBlock, GenerateChoice, GenerateFor, GenerateItem } from "../syntax/items";
import { INTEGER } from "../tree";
import type { Expression, Value } from "../tree";
import { matchesLabel } from "../values";
import { constantOf, evaluate, holds, knownInteger } from "./constants";
import { NO_DECLARATIONS, declarationsOf, directlyNested } from "./declarations";
import { Frame, type Meaning } from "./frame";
import { bindMatch, sameType } from "./operators";

export interface Generated {
  /** Absent if no block is chosen. */
  readonly meaning: Meaning | undefined;
  readonly name: string;
  readonly frames: Frame[];
}

/** The scopes that a construct makes. It is worked out once. */
export function expandGenerate(frame: Frame, item: GenerateItem): Generated {
  const generated = (frame.generated ??= new Map());
  let made = generated.get(item);
  if (!made) {
    const usualName = frame.table.blockNames.get(item) ?? "";
    made =
      item.kind === "generateFor"
        ? expandLoop(frame, item, item.body.name ?? usualName)
        : expandBlock(frame, item, usualName);
    generated.set(item, made);
  }
  return made;
}

function blockFrame(
  frame: Frame,
  block: GenerateBlock,
  name: string,
  hardwareName?: string,
): Frame {
  frame.unit.elaboration.countGenerated(1, block.place);
  return frame.inner(
    "generate",
    name,
    block.place,
    declarationsOf(block, block.items),
    hardwareName,
  );
}

function expandBlock(
  frame: Frame,
  item: GenerateBlock | GenerateChoice,
  usualName: string,
): Generated {
  const { block, depth } =
    item.kind === "generateBlock" ? { block: item, depth: 0 } : choose(frame, item);
  if (!block) return { meaning: undefined, name: "", frames: [] };
  const name = block.name ?? usualName;
  // Yosys makes a scope of each `else if`, and stored signal paths rely on that.
  const hardwareName =
    depth > 0 && frame.unit.elaboration.library.synthesis
      ? `${usualName}.${"genblk1.".repeat(depth - 1)}${block.name ?? "genblk1"}`
      : undefined;
  const inner = blockFrame(frame, block, name, hardwareName);
  return { meaning: { kind: "scope", frame: inner }, name, frames: [inner] };
}

/** `depth` counts the conditions that stand directly inside another on the way to the block. */
function choose(
  frame: Frame,
  item: GenerateChoice,
  outer = 0,
): { block: GenerateBlock | undefined; depth: number } {
  const index = chosenArm(frame, item);
  const block = item.arms[index]?.body ?? item.otherwise;
  const depth = outer + (item.subject ? 0 : index < 0 ? item.arms.length - 1 : index);
  const nested = block && directlyNested(block);
  return nested ? choose(frame, nested, depth + 1) : { block, depth };
}

function chosenArm(frame: Frame, { subject, arms }: GenerateChoice): number {
  if (!subject) return arms.findIndex(({ labels }) => labels.some((label) => holds(frame, label)));
  if (subject.kind === "type")
    return arms.findIndex(({ labels }) => labels.some((label) => sameType(frame, subject, label)));
  const match = bindMatch(
    frame,
    subject,
    arms.map(({ labels }) => labels.map((value) => ({ value }))),
  );
  const valueOf = (node: Expression): Value => evaluate(frame, () => node).value;
  const seen = valueOf(match.subject);
  return match.lists.findIndex((labels) =>
    labels.some(({ value }) => matchesLabel(seen, valueOf(value), "case")),
  );
}

function expandLoop(frame: Frame, item: GenerateFor, name: string): Generated {
  const { genvar, place } = item;
  const elements = new Map<number, Meaning>();
  const frames: Frame[] = [];
  const header = new Frame(frame.unit, frame.scope, NO_DECLARATIONS, frame);
  for (
    let value = constantOf(frame, item.start, INTEGER);
    ;
    value = constantOf(header, item.next, INTEGER)
  ) {
    const index = knownInteger(value);
    if (index === undefined) throw fault("unknown-constant", {}, place);
    const meaning: Meaning = { kind: "constant", value: constant(value.value, INTEGER, place) };
    header.define(genvar, meaning);
    if (!holds(header, item.condition))
      return { meaning: { kind: "array", elements }, name, frames };
    if (elements.has(index))
      throw illegal(`${genvar} is ${index} twice, so this generate loop never ends`, place);
    const inner = blockFrame(frame, item.body, `${name}[${index}]`);
    inner.define(genvar, meaning);
    elements.set(index, { kind: "scope", frame: inner });
    frames.push(inner);
  }
}

/** `root` and every generate scope inside it, each before those that it holds. */
export function generatedFrames(root: Frame): Frame[] {
  const frames = [root];
  const { faults } = root.unit.elaboration;
  for (const frame of frames) {
    for (const item of frame.table.blockNames.keys()) {
      for (const inner of faults.attempt(() => expandGenerate(frame, item))?.frames ?? [])
        frames.push(inner);
    }
  }
  return frames;
}
