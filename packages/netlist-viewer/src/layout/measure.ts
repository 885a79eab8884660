import { at } from "@lateen/netlist";
import type { NodeInput, NodeOutput, SheetNode } from "../view/types";
import type { Footprint, Placement, Point, Size } from "./types";

/** Text is monospaced, so its size is known without a browser. */
export const FONT = { label: 10, title: 12, advance: 0.6 } as const;

export function textWidth(text: string, size: number = FONT.label): number {
  let columns = 0;
  for (const character of text) columns += (character.codePointAt(0) ?? 0) >= 0x2e80 ? 2 : 1;
  return Math.ceil(columns * size * FONT.advance);
}

const PITCH = 16;
/** Leaves room for a range over one wire and a stub at the pin above. */
const MIXED_PITCH = 20;
/** Leaves room for a name over one wire and a value under the one above. */
const WIDE_PITCH = 26;
export const STUB = 14;
export const MUX_SLANT = 8;
export const HEADER = 22;
const CAPTION = 12;
const FRAME_PADDING = 10;

function widest(texts: readonly string[], size?: number): number {
  return texts.reduce((most, text) => Math.max(most, textWidth(text, size)), 0);
}

function rows(count: number, first: number, pitch: number): number[] {
  return Array.from({ length: count }, (_, index) => first + index * pitch);
}

/** A body, with the heights of its pins measured from its top. */
interface Body extends Size {
  readonly inputs: readonly number[];
  readonly outputs: readonly number[];
}

function pitchOf({ inputs }: SheetNode): number {
  const isCrowded = inputs.some(
    (pin, index) =>
      pin.link === "wire" && pin.note && index > 0 && at(inputs, index - 1).link !== "wire",
  );
  return isCrowded ? MIXED_PITCH : PITCH;
}

function centred(node: SheetNode, width: number, height: number): Body {
  const count = node.inputs.length;
  const pitch = pitchOf(node);
  const inputs = rows(count, height / 2 - ((count - 1) * pitch) / 2, pitch);
  return { width, height, inputs, outputs: node.outputs.map(() => height / 2) };
}

export function headerHeight(node: Pick<SheetNode, "caption">): number {
  return HEADER + (node.caption ? CAPTION : 0);
}

function titleWidth(node: SheetNode): number {
  const title = textWidth(node.text, FONT.title) + (node.fold ? 18 : 0);
  return Math.max(title, textWidth(node.caption ?? "")) + 16;
}

function bodyOf(node: SheetNode): Body {
  const count = node.inputs.length;
  const pitch = pitchOf(node);
  const labels = widest(node.inputs.map((pin) => pin.label));
  switch (node.symbol) {
    case "input":
    case "output":
      return centred(node, textWidth(node.text, FONT.title) + 22, 20);
    case "terminal":
      return centred(node, 0, 4);
    case "and":
    case "or":
    case "xor":
      return centred(node, node.symbol === "xor" ? 40 : 34, Math.max(28, count * pitch));
    case "buffer":
      return centred(node, 20, 20);
    case "operator":
      return centred(node, 34, 34);
    case "test":
      return centred(node, textWidth(node.text, FONT.title) + 16, 20);
    case "join":
      return centred(node, labels + 12, count * pitch);
    case "mux": {
      const arms = node.inputs.filter((pin) => pin.role !== "select").length;
      const height = arms * pitch + 2 * MUX_SLANT;
      const inputs = rows(arms, MUX_SLANT + pitch / 2, pitch);
      if (arms < count) inputs.push(height + 10);
      return { width: Math.max(22, labels + 12), height, inputs, outputs: [height / 2] };
    }
    case "register":
    case "tristate": {
      const inputs = rows(count, 12, pitch);
      return { width: Math.max(48, labels + 14), height: count * pitch + 8, inputs, outputs: [12] };
    }
    default: {
      const top = headerHeight(node);
      const step = node.symbol === "block" || node.outputs.length < 2 ? pitch : WIDE_PITCH;
      const inputs = rows(count, top + 12, step);
      const outputs = rows(node.outputs.length, top + 12, WIDE_PITCH);
      const pins = labels + widest(node.outputs.map((pin) => pin.label)) + 30;
      const height = Math.max(top - 8, inputs.at(-1) ?? 0, outputs.at(-1) ?? 0) + 12;
      return { width: Math.max(titleWidth(node), pins), height, inputs, outputs };
    }
  }
}

/** Where an open box's contents start, from the corner of its body. */
export function innerOrigin(node: SheetNode): Point {
  return { x: FRAME_PADDING, y: headerHeight(node) + FRAME_PADDING };
}

/** An open box has each pin level with the terminal inside where it continues. */
function openBody(node: SheetNode, inner: Placement): Body {
  const origin = innerOrigin(node);
  const levels = new Map(
    inner.nodes.map((placed) => [
      placed.node.id,
      placed.y + (placed.outputs[0] ?? placed.inputs[0] ?? 0),
    ]),
  );
  const level = (pin: NodeInput | NodeOutput): number =>
    origin.y + (levels.get(pin.terminal ?? "") ?? 0);
  return {
    width: Math.max(titleWidth(node), inner.width + 2 * FRAME_PADDING),
    height: origin.y + inner.height + FRAME_PADDING,
    inputs: node.inputs.map(level),
    outputs: node.outputs.map(level),
  };
}

function readoutWidth(pin: NodeInput | NodeOutput): number {
  return pin.readout ? pin.readout.length * FONT.label * FONT.advance + 5 : 0;
}

/** The room taken by a bus's slash and its width. */
export function busMarkWidth(pin: NodeOutput): number {
  return pin.signal.width > 1 && pin.readout ? textWidth(String(pin.signal.width), 8) + 4 : 0;
}

export function footprintOf(node: SheetNode, inner?: Placement): Footprint {
  const body = inner ? openBody(node, inner) : bodyOf(node);
  const isBare = node.symbol === "terminal";
  let left = 0;
  for (const pin of node.inputs) {
    const note = textWidth(pin.note);
    const room =
      pin.link === "wire" ? note + (pin.inverted ? 12 : 6) : note + readoutWidth(pin) + STUB + 4;
    left = Math.max(left, isBare ? 0 : room);
  }
  let right = 0;
  for (const pin of node.outputs) {
    const above = busMarkWidth(pin) + textWidth(pin.name);
    right = Math.max(right, Math.max(above, readoutWidth(pin)) + (pin.inverted ? 12 : 6));
  }
  const hasHeader =
    inner !== undefined || ["instance", "memory", "box", "block"].includes(node.symbol);
  const caption = hasHeader ? "" : (node.caption ?? "");
  const overhang = Math.ceil((textWidth(caption) - body.width) / 2);
  left = Math.max(left, overhang);
  right = Math.max(right, overhang);

  let top = caption ? -CAPTION - 2 : 0;
  let bottom = body.height;
  node.inputs.forEach((pin, index) => {
    const y = at(body.inputs, index);
    top = Math.min(top, y - (pin.link === "wire" && pin.note ? 13 : 6));
    bottom = Math.max(bottom, y + 6);
  });
  node.outputs.forEach((pin, index) => {
    const y = at(body.outputs, index);
    top = Math.min(top, y - (pin.name || busMarkWidth(pin) ? 14 : 6));
    bottom = Math.max(bottom, y + (pin.readout ? 14 : 6));
  });
  return {
    width: Math.max(1, left + body.width + right),
    height: bottom - top,
    body: { x: left, y: -top, width: body.width, height: body.height },
    inputs: body.inputs.map((y) => y - top),
    outputs: body.outputs.map((y) => y - top),
  };
}
