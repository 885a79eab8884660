import { FONT, textWidth } from "../layout/measure";
import { FRAME_STYLE } from "../layout/packing";
import type { PlacedFrame, PlacedNode, PlacedWire, Placement } from "../layout/types";
import type { Readout } from "../view/types";
import { junctionsOf } from "./junctions";
import { element, pathData as d, text } from "./markup";
import { pinsMarkup, signalGroup, wireClass, type ReadoutWriter } from "./pins";
import { symbolMarkup } from "./symbols";

/**
 * SVG elements, for the panel and for a file alike. A symbol has `data-node`, its index in the
 * placement; wires and stubs have `data-signal`, their source net; and each live value has
 * `data-value`, its index in `readouts`.
 */
export interface Markup {
  readonly markup: string;
  readonly readouts: readonly Readout[];
}

export function drawPlacement(
  placement: Placement,
  valueOf?: (readout: Readout) => string,
): Markup {
  const readouts: Readout[] = [];
  const write: ReadoutWriter = (readout) => ({
    index: readouts.push(readout) - 1,
    text: valueOf?.(readout) ?? "",
  });
  const nodes = placement.nodes.map((placed, index) => ({
    placed,
    markup: nodeMarkup(placed, index, write),
  }));
  const markup = [
    ...placement.frames.map(frameMarkup),
    ...nodes.filter(({ placed }) => placed.isOpen).map((node) => node.markup),
    ...placement.wires.map(wireMarkup),
    ...nodes.filter(({ placed }) => !placed.isOpen).map((node) => node.markup),
    ...placement.frames.filter((frame) => frame.kind === "card").map(farTitleMarkup),
  ];
  return { markup: markup.join("\n"), readouts };
}

function nodeMarkup(placed: PlacedNode, index: number, write: ReadoutWriter): string {
  const { node, body } = placed;
  const kinds = [node.symbol, node.stateful && "stateful", placed.isOpen && "open"].filter(Boolean);
  const transform = d`translate(${placed.x + body.x} ${placed.y + body.y})`;
  const attributes = { class: `node ${kinds.join(" ")}`, "data-node": index, transform };
  return element("g", attributes, symbolMarkup(placed) + pinsMarkup(placed, write));
}

function wireMarkup({ signal, routes }: PlacedWire): string {
  const data = routes
    .map((route) =>
      route.map(({ x, y }, index) => (index ? d`L${x} ${y}` : d`M${x} ${y}`)).join(""),
    )
    .join("");
  const r = signal.width > 1 ? 3.2 : 2.5;
  const dots = junctionsOf(routes).map(({ x, y }) =>
    element("circle", { class: "dot", cx: x, cy: y, r }),
  );
  const paths =
    element("path", { class: "reach", d: data }) +
    element("path", { class: wireClass(signal.width), d: data });
  return signalGroup(signal, paths + dots.join(""));
}

function frameMarkup({ kind, title, x, y, width, height }: PlacedFrame, index: number): string {
  const { padding, font } = FRAME_STYLE[kind];
  const rect = element("rect", {
    class: kind,
    "data-frame": index,
    x,
    y,
    width,
    height,
    rx: padding / 2,
  });
  return rect + text(`${kind}-title`, x + padding, y + padding / 2 + font + 2, title);
}

const MAX_FAR_FONT = 110;

/** A card's title as large as fits, shown instead of its details when they are too small to read. */
function farTitleMarkup({ title, x, y, width, height }: PlacedFrame): string {
  const fitting = (0.92 * width * FONT.label) / Math.max(1, textWidth(title));
  const size = Math.min(MAX_FAR_FONT, 0.6 * height, fitting);
  return text("far middle", x + width / 2, y + height / 2 + size / 3, title, { "font-size": size });
}
