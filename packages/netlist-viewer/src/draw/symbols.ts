import { headerHeight, MUX_SLANT } from "../layout/measure";
import type { PlacedNode } from "../layout/types";
import { element, pathData as d, text } from "./markup";

/** How far the back of an OR gate bows in. */
const BOW = 7;
const XOR_GAP = 6;

/** The outline and the title of a node, with the corner of its body at the origin. */
export function symbolMarkup(placed: PlacedNode): string {
  const { node } = placed;
  const { width: w, height: h } = placed.body;
  const body = (data: string): string => element("path", { class: "body", d: data });
  const box = (rx: number): string => element("rect", { class: "body", width: w, height: h, rx });
  const caption = text("caption middle", w / 2, -5, node.caption ?? "");
  const or = (x: number): string =>
    body(
      d`M${x} 0Q${x + 2 * BOW} ${h / 2} ${x} ${h}Q${x + 24} ${h} ${w} ${h / 2}Q${x + 24} 0 ${x} 0Z`,
    );
  switch (node.symbol) {
    case "terminal":
      return "";
    case "input":
    case "output":
      return (
        body(d`M0 0H${w - 9}L${w} ${h / 2}L${w - 9} ${h}H0Z`) +
        text("title", 6, h / 2 + 4, node.text) +
        caption
      );
    case "and":
      return body(d`M0 0H${w - 16}A16 ${h / 2} 0 0 1 ${w - 16} ${h}H0Z`) + caption;
    case "or":
      return or(0) + caption;
    case "xor":
      return (
        or(XOR_GAP) +
        element("path", { class: "line", d: d`M0 0Q${2 * BOW} ${h / 2} 0 ${h}` }) +
        caption
      );
    case "buffer":
      return body(d`M0 0L${w} ${h / 2}L0 ${h}Z`) + caption;
    case "operator": {
      const size = node.text.length > 1 ? "title middle" : "sign middle";
      return (
        box(w / 2) + text(size, w / 2, h / 2 + (node.text.length > 1 ? 4 : 6), node.text) + caption
      );
    }
    case "test":
      return box(h / 2) + text("title middle", w / 2, h / 2 + 4, node.text) + caption;
    case "mux":
      return body(d`M0 0L${w} ${MUX_SLANT}V${h - MUX_SLANT}L0 ${h}Z`);
    case "join":
      return (
        element("rect", { class: "ghost", width: w, height: h }) +
        element("rect", { class: "bar", x: w - 4, y: 2, width: 4, height: h - 4, rx: 2 })
      );
    case "register":
      return box(2) + caption;
    case "tristate":
      return (
        box(2) +
        element("path", { class: "line", d: d`M${w - 20} 6l14 6l-14 6ZM${w - 13} 15V28H${w - 26}` })
      );
    default:
      return box(node.symbol === "memory" ? 1 : 5) + headerMarkup(placed);
  }
}

function headerMarkup({ node, body }: PlacedNode): string {
  const rule = element("path", { class: "rule", d: d`M0 ${headerHeight(node)}H${body.width}` });
  const hasRule = body.height > headerHeight(node) + 8;
  const sign = node.fold === "open" ? "M3 7h8" : "M3 7h8M7 3v8";
  const toggle =
    node.fold &&
    element(
      "g",
      { class: "toggle", "data-toggle": "", transform: d`translate(${body.width - 19} 4)` },
      element("rect", { width: 14, height: 14, rx: 3 }) + element("path", { d: sign }),
    );
  return (
    text("title strong", 8, 15, node.text) +
    text("caption", 8, 28, node.caption ?? "") +
    (hasRule ? rule : "") +
    (toggle ?? "")
  );
}

/** How far inside the body's left edge the outline lies, at height `y` from its top. */
export function leftInset({ node, body }: PlacedNode, y: number): number {
  const t = y / body.height;
  if (node.symbol === "or" || node.symbol === "xor") return 4 * BOW * t * (1 - t);
  if (node.symbol !== "operator") return 0;
  const radius = body.width / 2;
  return radius - Math.sqrt(radius ** 2 - (y - radius) ** 2);
}
