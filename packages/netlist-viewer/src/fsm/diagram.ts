import { at } from "@lateen/netlist";
import { escapeXml } from "@lateen/text";
import type { ElkExtendedEdge, ElkNode } from "elkjs/lib/elk-api";
import { element, pathData as d, text } from "../draw/markup";
import type { CachingEngine } from "../layout/engine";
import { FONT, textWidth } from "../layout/measure";
import type { Point, Size } from "../layout/types";
import { negate } from "../text/expression";
import { clip } from "../text/values";
import type { Machine, Transition } from "./machines";

/** A state has `data-state`, its bits in decimal, and an arrow `data-transition`, its index. */
export interface MachineDrawing extends Size {
  readonly kind: "machine";
  readonly markup: string;
  readonly machine: Machine;
}

const MAX_LINE = 48;
const MAX_LINES = 4;
const LINE_HEIGHT = 13;
const STATE_HEIGHT = 36;
const CORNER = 10;

function conjunction(guards: readonly string[]): string {
  const needsBrackets = (guard: string): boolean =>
    guards.length > 1 && /[|^?]| or /.test(guard) && !/^!\(.*\)$/.test(guard);
  return guards.map((guard) => (needsBrackets(guard) ? `(${guard})` : guard)).join(" & ");
}

/** The innermost guards say the most, so a long condition loses its outer ones first. */
function shortCondition(guards: readonly string[]): string {
  for (let dropped = 0; dropped < guards.length; dropped++) {
    const line = conjunction([...(dropped ? ["…"] : []), ...guards.slice(dropped)]);
    if (line.length <= MAX_LINE || dropped === guards.length - 1) return clip(line, MAX_LINE);
  }
  return "";
}

/** `a & b` next to `a & !b` is `a`: both arms of an `if` lead to the same state. */
function simplified(conditions: readonly (readonly string[])[]): (readonly string[])[] {
  const kept: (readonly string[])[] = [];
  for (let guards of conditions) {
    const isOtherArm = (other: readonly string[] | undefined): boolean =>
      other?.length === guards.length &&
      guards.length > 0 &&
      guards.every((guard, index) =>
        index < guards.length - 1
          ? guard === other[index]
          : guard === negate(at(other, index)) || negate(guard) === other[index],
      );
    for (; isOtherArm(kept.at(-1)); kept.pop()) guards = guards.slice(0, -1);
    kept.push(guards);
  }
  return kept;
}

function labelLines(ways: readonly Transition[]): string[] {
  const conditions = simplified(ways.map((way) => way.guards));
  if (conditions.some((guards) => guards.length === 0)) return [];
  const lines = [...new Set(conditions.map(shortCondition))].map((line, index) =>
    index ? `or ${line}` : line,
  );
  return lines.length > MAX_LINES
    ? [...lines.slice(0, MAX_LINES - 1), `or ${lines.length - MAX_LINES + 1} more`]
    : lines;
}

export async function drawMachine(
  engine: CachingEngine,
  machine: Machine,
): Promise<MachineDrawing> {
  const idOf = (name: string | undefined): string =>
    name === undefined ? "any" : `s${machine.states.findIndex((state) => state.name === name)}`;
  const bundles = new Map<string, Transition[]>();
  for (const transition of machine.transitions) {
    const key = `${idOf(transition.from)} ${idOf(transition.to)}`;
    bundles.set(key, [...(bundles.get(key) ?? []), transition]);
  }
  const arrows = [...bundles.values()];
  const edges = arrows.map((ways, index): ElkExtendedEdge => {
    const lines = labelLines(ways);
    const width = Math.max(0, ...lines.map((line) => textWidth(line)));
    const labels = lines.length
      ? [{ text: lines.join("\n"), width, height: lines.length * LINE_HEIGHT }]
      : [];
    return {
      id: `t${index}`,
      sources: [idOf(at(ways, 0).from)],
      targets: [idOf(at(ways, 0).to)],
      labels,
    };
  });
  const box = (id: string, name: string): ElkNode => ({
    id,
    width: Math.max(72, textWidth(name, FONT.title) + 36),
    height: STATE_HEIGHT,
  });
  const children = [
    { id: "start", width: 10, height: 10 },
    ...machine.states.map(({ name }) => box(idOf(name), clip(name, MAX_LINE))),
    ...(machine.transitions.some(({ from }) => from === undefined)
      ? [box("any", "any state")]
      : []),
  ];
  const layoutOptions = {
    "elk.algorithm": "layered",
    "elk.direction": "DOWN",
    "elk.padding": "[top=0,left=0,bottom=0,right=0]",
    "elk.layered.cycleBreaking.strategy": "DEPTH_FIRST",
    "elk.layered.nodePlacement.strategy": "NETWORK_SIMPLEX",
    "elk.layered.spacing.nodeNodeBetweenLayers": "18",
    "elk.layered.spacing.edgeNodeBetweenLayers": "16",
    "elk.spacing.edgeEdge": "16",
    "elk.spacing.nodeSelfLoop": "20",
    "elk.spacing.edgeLabel": "5",
  };
  const entry = { id: "entry", sources: ["start"], targets: [idOf(machine.initial)] };
  const result = await engine.layout({
    id: "machine",
    layoutOptions,
    children,
    edges: [...edges, entry],
  });
  const markup = [
    ...(result.edges ?? []).map((edge) =>
      arrowMarkup(edge, machine, edge.id === "entry" ? [] : at(arrows, Number(edge.id.slice(1)))),
    ),
    ...(result.children ?? []).map((child) => stateMarkup(child, machine)),
  ];
  return {
    kind: "machine",
    machine,
    width: result.width ?? 0,
    height: result.height ?? 0,
    markup: markup.join("\n"),
  };
}

function stateMarkup(
  { id, x = 0, y = 0, width = 0, height = 0 }: ElkNode,
  machine: Machine,
): string {
  if (id === "start")
    return element("circle", { class: "bar", cx: x + width / 2, cy: y + height / 2, r: width / 2 });
  const state = id === "any" ? undefined : at(machine.states, Number(id.slice(1)));
  const shape = element("rect", {
    class: "body",
    x,
    y,
    width,
    height,
    rx: CORNER,
    "stroke-dasharray": state ? undefined : "4 3",
  });
  const title = text(
    "title middle",
    x + width / 2,
    y + height / 2 + 4,
    clip(state?.name ?? "any state", MAX_LINE),
  );
  return element(
    "g",
    { class: state ? "node stateful" : "node", "data-state": state && String(state.value) },
    shape + title,
  );
}

/** The point `distance` along the way from `from` to `to`, but no more than half of it. */
function towards(from: Point, to: Point, distance: number): Point {
  const share = Math.min(0.5, distance / (Math.hypot(to.x - from.x, to.y - from.y) || 1));
  return { x: from.x + (to.x - from.x) * share, y: from.y + (to.y - from.y) * share };
}

function arrowMarkup(edge: ElkExtendedEdge, machine: Machine, ways: readonly Transition[]): string {
  const { startPoint, bendPoints = [], endPoint } = at(edge.sections ?? [], 0);
  const points = [startPoint, ...bendPoints, endPoint];
  const corners = bendPoints.map((corner, index) => {
    const [before, after] = [
      towards(corner, at(points, index), CORNER),
      towards(corner, at(points, index + 2), CORNER),
    ];
    return d`L${before.x} ${before.y}Q${corner.x} ${corner.y} ${after.x} ${after.y}`;
  });
  const route =
    d`M${startPoint.x} ${startPoint.y}` + corners.join("") + d`L${endPoint.x} ${endPoint.y}`;
  const last = at(points, points.length - 2);
  const angle = (Math.atan2(endPoint.y - last.y, endPoint.x - last.x) * 180) / Math.PI;
  const transform = d`translate(${endPoint.x} ${endPoint.y}) rotate(${angle})`;
  const labels = (edge.labels ?? []).flatMap(({ text: lines = "", x = 0, y = 0 }) =>
    lines.split("\n").map((line, index) => text("guard", x, y + (index + 0.8) * LINE_HEIGHT, line)),
  );
  const whole = ways.map((way) => conjunction(way.guards) || "always").join("\nor ");
  const content = [
    whole && element("title", {}, escapeXml(whole, { keepLines: true })),
    element("path", { class: "reach", d: route }),
    element("path", { class: "wire", d: route }),
    element("path", { class: "arrow", d: "M0 0L-8 -4V4Z", transform }),
    ...labels,
  ];
  return element(
    "g",
    { class: "signal", "data-transition": ways[0] && machine.transitions.indexOf(ways[0]) },
    content.join(""),
  );
}
