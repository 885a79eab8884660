import { at } from "@lateen/netlist";
import { busMarkWidth, MUX_SLANT, STUB, textWidth } from "../layout/measure";
import type { PlacedNode } from "../layout/types";
import type { NodeInput, NodeOutput, Readout, SignalRef } from "../view/types";
import { element, pathData as d, text } from "./markup";
import { leftInset } from "./symbols";

const BUBBLE = 3;

/** Numbers the live values of a drawing, and gives each its text if it has one yet. */
export type ReadoutWriter = (readout: Readout) => { index: number; text: string };

export function wireClass(width: number): string {
  return width > 1 ? "wire bus" : "wire";
}

/** Everything within is one signal to the pointer. */
export function signalGroup(signal: SignalRef | undefined, content: string, net?: number): string {
  return signal
    ? element("g", { class: "signal", "data-signal": signal.source, "data-net": net }, content)
    : content;
}

function valueMarkup(
  className: string,
  x: number,
  y: number,
  readout: Readout | undefined,
  write: ReadoutWriter,
): string {
  if (!readout) return "";
  const value = write(readout);
  const attributes = { "data-value": value.index };
  return (
    text(className, x, y, value.text, attributes) ||
    element("text", { class: className, x, y, ...attributes })
  );
}

function bubble(x: number, y: number): string {
  return element("circle", { class: "bubble", cx: x, cy: y, r: BUBBLE });
}

/** The pins of a node, with the corner of its body at the origin. */
export function pinsMarkup(placed: PlacedNode, write: ReadoutWriter): string {
  const { node, body } = placed;
  const inputs = node.inputs.map((pin, index) =>
    inputMarkup(placed, pin, at(placed.inputs, index) - body.y, write),
  );
  const outputs = node.outputs.map((pin, index) =>
    outputMarkup(placed, pin, at(placed.outputs, index) - body.y, write),
  );
  return inputs.join("") + outputs.join("");
}

function inputMarkup(placed: PlacedNode, pin: NodeInput, y: number, write: ReadoutWriter): string {
  const { node, body } = placed;
  const start = pin.link === "wire" ? -body.x : -STUB;
  const gap = pin.inverted ? 2 * BUBBLE : 0;
  const fromBelow = pin.role === "select";
  const end = fromBelow
    ? { x: body.width / 2, y: body.height - MUX_SLANT / 2 }
    : { x: leftInset(placed, y), y };
  const lead = fromBelow
    ? d`M${start} ${y}H${end.x}V${end.y + gap}`
    : d`M${start} ${y}H${end.x - gap}`;
  let outside = element("path", {
    class: pin.link === "hold" ? "wire hold" : wireClass(pin.width),
    d: lead,
  });
  if (pin.link === "wire") outside += text("range end", -4 - gap, y - 4, pin.note);
  else {
    outside += text(`stub ${pin.link} end`, start - 3, y + 3.5, pin.note);
    outside += valueMarkup(
      "value end",
      start - 8 - textWidth(pin.note),
      y + 3.5,
      pin.readout,
      write,
    );
  }

  let inside = "";
  if (pin.inverted) inside += fromBelow ? bubble(end.x, end.y + BUBBLE) : bubble(end.x - BUBBLE, y);
  const hasWedge = pin.role === "clock" && !placed.isOpen;
  if (hasWedge) inside += element("path", { class: "line", d: d`M0 ${y - 4}l7 4l-7 4` });
  if (node.symbol === "join") inside += text("range end", body.width - 8, y + 3.5, pin.label);
  else
    inside += text(
      "pin",
      hasWedge ? 10 : pin.label.startsWith(" ") ? 10 : 4,
      y + 3.5,
      pin.label.trimStart(),
    );
  return signalGroup(pin.signal, outside, pin.readout?.net) + inside;
}

function outputMarkup(
  placed: PlacedNode,
  pin: NodeOutput,
  y: number,
  write: ReadoutWriter,
): string {
  const edge = placed.body.width;
  const start = edge + (pin.inverted ? 2 * BUBBLE : 0);
  const lead = d`M${start} ${y}H${placed.width - placed.body.x}`;
  let outside = element("path", { class: wireClass(pin.signal.width), d: lead });
  if (busMarkWidth(pin) > 0) {
    outside += element("path", { class: "slash", d: d`M${start + 5} ${y + 3}l5 -6` });
    outside += text("bits", start + 4, y - 5, String(pin.signal.width));
  }
  outside += text("net", start + 5 + busMarkWidth(pin), y - 5, pin.name);
  outside += valueMarkup("value", start + 5, y + 13, pin.readout, write);
  const inside =
    (pin.inverted ? bubble(edge + BUBBLE, y) : "") + text("pin end", edge - 4, y + 3.5, pin.label);
  return signalGroup(pin.signal, outside) + inside;
}
