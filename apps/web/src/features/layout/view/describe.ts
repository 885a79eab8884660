/** What the inspector says of a choice. */
import {
  CELL_ROLES,
  outlineOfCell,
  pinsOfCell,
  pinsOfNet,
  typeIndexOf,
  type Rect,
  type Scene,
} from "@lateen/layout";
import { formatNs } from "@lateen/timing";
import { countOf } from "../../projects/wording";
import { shortType, whole } from "../../timing/parts";
import type { Picked, Result } from "../state";
import { ROLE_TITLES, micronsText } from "../wording";

export interface Description {
  readonly title: string;
  readonly kind: string;
  readonly facts: readonly (readonly [label: string, value: string])[];
  /** What it is connected to. */
  readonly links: readonly {
    readonly label: string;
    readonly text: string;
    readonly picked: Picked;
  }[];
}

type Facts = Description["facts"];

const typeName = (scene: Scene, cell: number): string =>
  scene.types[typeIndexOf(scene, cell)]?.name ?? "";
export const cellTitle = (scene: Scene, cell: number): string =>
  scene.cellNames[cell] || typeName(scene, cell);
export const netTitle = (scene: Scene, net: number): string => scene.netlist?.nets[net]?.name ?? "";

export function titleOf(scene: Scene, picked: Picked): string {
  if (picked.kind === "cell")
    return `${scene.cellNames[picked.cell] ?? ""} ${shortType(typeName(scene, picked.cell))}`;
  if (picked.kind === "net") return netTitle(scene, picked.net);
  return picked.kind === "shape" ? (scene.layers[picked.shape.layer]?.name ?? "") : "";
}

function placeFacts({ unitsPerMicron }: Scene, { x0, y0, x1, y1 }: Rect): Facts {
  const [x, y, width, height] = [x0, y0, x1 - x0, y1 - y0].map((length) =>
    micronsText(length, unitsPerMicron),
  );
  return [
    ["At", `${x}, ${y} µm`],
    ["Size", `${width} × ${height} µm`],
  ];
}

const slackFacts = (slack = Infinity): Facts =>
  Number.isFinite(slack) ? [["Setup slack", `${formatNs(slack)} ns`]] : [];

function describeCell(scene: Scene, result: Result | undefined, cell: number): Description {
  const module = scene.moduleNames[scene.modules[cell] ?? -1];
  const role = CELL_ROLES[scene.roles[cell] ?? 0] ?? "logic";
  return {
    title: cellTitle(scene, cell),
    kind: result ? ROLE_TITLES[role] : "Cell",
    facts: [
      ["Type", typeName(scene, cell)],
      ...(module ? [["Module", module] as const] : []),
      ...placeFacts(scene, outlineOfCell(scene, cell)),
      ...slackFacts(result?.cellSlacks[cell]),
    ],
    links: pinsOfCell(scene, cell)
      .filter(({ net }) => net >= 0)
      .map(({ name, net }) => ({
        label: name,
        text: netTitle(scene, net),
        picked: { kind: "net", net },
      })),
  };
}

function describeNet(scene: Scene, result: Result | undefined, net: number): Description {
  const { use = "signal", length = 0, vias = 0 } = scene.netlist?.nets[net] ?? {};
  const load = result?.netLoads[net] ?? 0;
  return {
    title: netTitle(scene, net),
    kind: { signal: "Wire", clock: "Clock wire", power: "Supply", ground: "Supply" }[use],
    facts: [
      ...(length > 0
        ? [["Length", `${micronsText(length, scene.unitsPerMicron)} µm`] as const]
        : []),
      ["Vias", whole(vias)],
      ...(load > 0 ? [["Load", `${(load * 1000).toFixed(1)} fF, with its pins`] as const] : []),
      ...slackFacts(result?.netSlacks[net]),
    ],
    links: pinsOfNet(scene, net).map(({ cell, name, drives }) => ({
      label: drives ? "From" : "To",
      text: `${cellTitle(scene, cell)}/${name}`,
      picked: { kind: "cell", cell },
    })),
  };
}

export function describe(
  scene: Scene,
  result: Result | undefined,
  picked: Picked,
): Description | undefined {
  switch (picked.kind) {
    case "cell":
      return describeCell(scene, result, picked.cell);
    case "net":
      return describeNet(scene, result, picked.net);
    case "shape": {
      const { layer, rect, cell } = picked.shape;
      const { name = "", numbers = "" } = scene.layers[layer] ?? {};
      const links =
        cell > 0
          ? [{ label: "In", text: cellTitle(scene, cell), picked: { kind: "cell", cell } as const }]
          : [];
      return {
        title: name,
        kind: "Shape",
        facts: [["GDS layer", numbers], ...placeFacts(scene, rect)],
        links,
      };
    }
    case "group": {
      const { title, cells, nets } = picked;
      const counts = [
        cells.length > 0 && countOf(cells.length, "cell"),
        nets.length > 0 && countOf(nets.length, "wire"),
      ];
      const links = nets.map((net) => ({
        label: "Wire",
        text: netTitle(scene, net),
        picked: { kind: "net", net } as const,
      }));
      return {
        title,
        kind: counts.filter(Boolean).join(", ") || "Nothing in the layout",
        facts: [],
        links,
      };
    }
    case "conductor": {
      const count = countOf(picked.rects.length, "shape");
      const title = picked.isWhole ? count : `Only the nearest ${count}`;
      return { title, kind: "Connected metal", facts: [], links: [] };
    }
    case "violation": {
      const violation = result?.check.violations[picked.index];
      return (
        violation && {
          title: violation.message,
          kind: "Violation",
          facts: placeFacts(scene, violation.where).slice(0, 1),
          links: [],
        }
      );
    }
    case "path": {
      const path = result?.timing.paths[picked.index];
      if (!path) return undefined;
      const facts: Facts = [
        ["From", path.startpoint],
        ["Arrival", `${formatNs(path.arrivalNs)} ns`],
        ["Slack", `${formatNs(path.slackNs)} ns`],
      ];
      const links = path.steps.flatMap(({ gate, delayNs, cell: type = "" }) => {
        const cell = result?.cellOfGate[gate ?? -1];
        if (cell === undefined || delayNs === 0) return [];
        return {
          label: `${formatNs(delayNs)} ns`,
          text: `${cellTitle(scene, cell)} ${shortType(type)}`,
          picked: { kind: "cell", cell } as const,
        };
      });
      return { title: path.endpoint, kind: `Path, ${path.check}`, facts, links };
    }
  }
}
