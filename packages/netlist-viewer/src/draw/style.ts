import { escapeXml } from "@lateen/text";
import { FONT } from "../layout/measure";
import { FRAME_STYLE } from "../layout/packing";
import type { Size } from "../layout/types";
import { element } from "./markup";

/** The colours of a drawing, as any CSS values. */
export interface Palette {
  readonly paper: string;
  readonly card: string;
  readonly border: string;
  readonly ink: string;
  readonly muted: string;
  readonly wire: string;
  readonly logic: string;
  readonly mux: string;
  readonly state: string;
  readonly port: string;
  readonly instance: string;
  readonly name: string;
  readonly constant: string;
  readonly value: string;
}

/** Dark on white, for documents. */
const PAPER_PALETTE: Palette = {
  paper: "#ffffff",
  card: "#f8fafc",
  border: "#cbd5e1",
  ink: "#1e293b",
  muted: "#5b6b80",
  wire: "#475569",
  logic: "#ffffff",
  mux: "#fef6e0",
  state: "#e0ecfd",
  port: "#e3f5ea",
  instance: "#f0eafd",
  name: "#1d4ed8",
  constant: "#a2480b",
  value: "#047857",
};

const MONOSPACE =
  '"JetBrains Mono Variable", "JetBrains Mono", "DejaVu Sans Mono", Menlo, Consolas, monospace';

/** The rules for drawings inside an element of class `schematic`. */
export function styleSheet(p: Palette): string {
  const rules = {
    text: `font-family:${MONOSPACE};font-variant-ligatures:none;fill:${p.ink}`,
    ".pin,.range,.stub,.net,.value,.caption,.guard": `font-size:${FONT.label}px`,
    ".title,.card-title": `font-size:${FONT.title}px`,
    ".sign": "font-size:18px",
    ".strong,.card-title,.section-title,.far": "font-weight:600",
    ".middle": "text-anchor:middle",
    ".end": "text-anchor:end",
    ".caption,.range,.bits,.stub.line,.stub.hold": `fill:${p.muted};stroke:none`,
    ".bits": "font-size:8px",
    ".stub.hold": "font-style:italic",
    ".net,.stub.name": `fill:${p.name}`,
    ".stub.constant": `fill:${p.constant}`,
    ".value": `fill:${p.value}`,
    ".body,.bubble": `fill:${p.logic};stroke:${p.ink};stroke-width:1.2;stroke-linejoin:round`,
    ".mux>.body": `fill:${p.mux}`,
    ".stateful>.body": `fill:${p.state}`,
    ".instance>.body": `fill:${p.instance}`,
    ".input>.body,.output>.body": `fill:${p.port}`,
    ".open>.body": `fill:${p.card};stroke:${p.muted}`,
    "path.line": `fill:none;stroke:${p.ink};stroke-width:1.2`,
    ".rule": `stroke:${p.muted};stroke-width:0.6`,
    ".bar": `fill:${p.ink}`,
    ".ghost,.reach": "fill:none",
    ".wire,.slash": `fill:none;stroke:${p.wire};stroke-width:1;stroke-linejoin:round`,
    ".bus": "stroke-width:2",
    ".wire.hold": "stroke-dasharray:2 2",
    ".dot,.arrow": `fill:${p.wire}`,
    ".card": `fill:${p.card};stroke:${p.border}`,
    ".section": `fill:none;stroke:${p.border};stroke-width:3`,
    ".section-title": `font-size:${FRAME_STYLE.section.font}px;fill:${p.muted}`,
    ".far,.toggle": "display:none",
    ".current>.body": `stroke:${p.value};stroke-width:3;fill:${p.port}`,
  };
  const scoped = (selectors: string): string => selectors.replace(/(^|,)/g, "$1.schematic ");
  return Object.entries(rules)
    .map(([selectors, body]) => `${scoped(selectors)}{${body}}`)
    .join("\n");
}

const MARGIN = 16;

/** A complete SVG file. */
export function standaloneSvg(
  drawing: Size & { readonly markup: string },
  title: string,
  palette = PAPER_PALETTE,
): string {
  const width = Math.ceil(drawing.width + 2 * MARGIN);
  const height = Math.ceil(drawing.height + 2 * MARGIN);
  const content = [
    element("title", {}, escapeXml(title)),
    element("style", {}, styleSheet(palette)),
    element("rect", { x: -MARGIN, y: -MARGIN, width, height, fill: palette.paper }),
    drawing.markup,
  ];
  const viewBox = `${-MARGIN} ${-MARGIN} ${width} ${height}`;
  const attributes = {
    xmlns: "http://www.w3.org/2000/svg",
    class: "schematic",
    width,
    height,
    viewBox,
  };
  return `${element("svg", attributes, `\n${content.join("\n")}\n`)}\n`;
}
