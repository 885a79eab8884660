/** Leads from the layout to the design's source, schematic and waves, and back. */
import { pinsOfCell, pinsOfNet, unbufferedNet, type Scene } from "@lateen/layout";
import { cellOutputs, findNet, itemAtPlace, netPath, scopePath, sourceNet } from "@lateen/netlist";
import type { NetId, Netlist, SourceLocation } from "@lateen/netlist";
import { runCommand } from "../../../shell/registry";
import { useDesign } from "../../../stores/design";
import { showPanel } from "../../../stores/layout";
import { useProject } from "../../../stores/project";
import { select, useSelection, type Selection } from "../../../stores/selection";
import { sameDesign } from "../../timing/state";
import { reveal, sceneOf, shownResult, useLayoutView, type Picked } from "../state";
import { areaOfPick } from "./members";

const ORIGIN = "layout";

/** The design's net of which a wire is one bit. A port's bit is `data[3]`, and any other's `data_3`. */
function netNamed(netlist: Netlist, name: string): NetId | undefined {
  return findNet(netlist, name) ?? findNet(netlist, name.replace(/(\[\d+\]|_\d+_*)$/, ""));
}

function namedNet(netlist: Netlist, scene: Scene, net: number): NetId | undefined {
  return netNamed(netlist, scene.netlist?.nets[unbufferedNet(scene, net)]?.name ?? "");
}

/** What a cell or a wire of the result stands for in the design. Lines count only while they have not moved. */
export function selectionOf(picked: Picked | undefined): Selection {
  const result = shownResult(useLayoutView.getState());
  const { netlist, topNetlist } = useDesign.getState();
  if (!result || (picked?.kind !== "cell" && picked?.kind !== "net")) return {};
  const { scene } = result;
  const wire =
    picked.kind === "net"
      ? picked.net
      : pinsOfCell(scene, picked.cell).find(({ drives }) => drives)?.net;
  const driver =
    wire === undefined || wire < 0
      ? undefined
      : pinsOfNet(scene, unbufferedNet(scene, wire)).find(({ drives }) => drives);
  const isCurrent = sameDesign(result.project, useProject.getState().project);
  const sources = isCurrent ? scene.netlist?.sources : undefined;
  const source =
    sources?.[picked.kind === "cell" ? picked.cell : -1] ?? sources?.[driver?.cell ?? -1];
  // A bench that is being looked at has other ids than the design that was laid out.
  if (!netlist || netlist !== topNetlist) return { source };
  const net = wire === undefined ? undefined : namedNet(netlist, scene, wire);
  if (net !== undefined) return { net, source: source ?? netlist.nets[net]?.src };
  const item =
    source && itemAtPlace(netlist, { ...source, path: "" }, scopeOf(netlist, scene, driver?.cell));
  const cell = netlist.cells[item?.cell ?? -1];
  return { ...item, net: item?.net ?? (cell && cellOutputs(cell)[0]), source };
}

function scopeOf(netlist: Netlist, scene: Scene, cell = -1): number | undefined {
  const path = scene.moduleNames[scene.modules[cell] ?? -1];
  const scope = netlist.scopes.findIndex((_, id) => scopePath(netlist, id).join(".") === path);
  return scope < 0 ? undefined : scope;
}

/** Picks something in the layout, and has the other panels follow. */
export function pick(picked: Picked | undefined, { isRevealed = false } = {}): void {
  useLayoutView.setState({ picked });
  const state = useLayoutView.getState();
  const [scene, selection] = [sceneOf(state), selectionOf(picked)];
  if (selection.source ?? selection.net !== undefined) select(selection, ORIGIN);
  const area = isRevealed && scene && picked && areaOfPick(scene, shownResult(state), picked);
  if (area) reveal(area);
}

export function showInSchematic(selection: Selection): void {
  showPanel("schematic");
  select(selection, ORIGIN);
}

export async function showInWaves(selection: Selection): Promise<void> {
  select(selection, ORIGIN);
  await runCommand("waves.addSelection");
}

const indices = <T>(list: ArrayLike<T>, matches: (item: T) => boolean): number[] =>
  Array.from(list).flatMap((item, index) => (matches(item) ? index : []));

export function cellsOfModule({ modules, moduleNames }: Scene, path: string): number[] {
  const inside = new Set(
    indices(moduleNames, (name) => !path || name === path || name.startsWith(`${path}.`)),
  );
  return indices(modules, (module) => inside.has(module));
}

/** Synthesis keeps one of a signal's names, so all that are the same bits are looked for. */
function netsOfSignal(netlist: Netlist, scene: Scene, net: NetId): number[] {
  const source = sourceNet(netlist, net);
  return indices(scene.netlist?.nets ?? [], ({ name }) => {
    const named = netNamed(netlist, name);
    return named !== undefined && sourceNet(netlist, named) === source;
  });
}

function cellsOfLine({ netlist }: Scene, { file, line }: SourceLocation): number[] {
  return indices(netlist?.sources ?? [], (source) => source?.file === file && source.line === line);
}

function pickOfSelection(
  { net, cell, scope, source }: Selection,
  scene: Scene,
  hasLines: boolean,
): Picked | undefined {
  const { netlist } = useDesign.getState();
  const nets = netlist && net !== undefined ? netsOfSignal(netlist, scene, net) : [];
  if (netlist && net !== undefined && nets.length > 0) {
    const cells = nets.flatMap((one) =>
      pinsOfNet(scene, one).flatMap((pin) => (pin.drives ? pin.cell : [])),
    );
    return { kind: "group", title: netPath(netlist, net), cells, nets };
  }
  if (netlist && scope !== undefined && net === undefined && cell === undefined) {
    const title = scopePath(netlist, scope).join(".");
    return title
      ? { kind: "group", title, cells: cellsOfModule(scene, title), nets: [] }
      : undefined;
  }
  const cells = source && hasLines ? cellsOfLine(scene, source) : [];
  return source && cells.length > 0
    ? { kind: "group", title: `${source.file}:${source.line}`, cells, nets: [] }
    : undefined;
}

let followed: Selection | undefined;

/** Lights what is selected elsewhere, from now on and if that changed while the layout was out of sight. */
export function followSelection(): () => void {
  const follow = (): void => {
    const selection = useSelection.getState();
    const { net, cell, scope, source, origin } = selection;
    const isSame =
      followed &&
      followed.net === net &&
      followed.cell === cell &&
      followed.scope === scope &&
      followed.source === source;
    const isFirst = !followed;
    followed = selection;
    const result = shownResult(useLayoutView.getState());
    if (!result || isFirst || isSame || origin === ORIGIN || origin === "build") return;
    const picked = pickOfSelection(
      selection,
      result.scene,
      sameDesign(result.project, useProject.getState().project),
    );
    useLayoutView.setState({ picked });
    const area = picked && areaOfPick(result.scene, result, picked);
    if (area) reveal(area, { onlyIfHidden: true });
  };
  follow();
  return useSelection.subscribe(follow);
}
