import { netPath, scopePath, type NetId, type Netlist, type ScopeId } from "@lateen/netlist";
import { useDesign } from "../../stores/design";
import { showPanel } from "../../stores/layout";
import { useRun } from "../../stores/run";
import { useSelection } from "../../stores/selection";
import { askWhyUnknown, useVerilogBench } from "../../stores/verilog-bench";
import {
  changeSettings,
  shownNetlist,
  UNFOCUSED,
  useSchematic,
  type Guest,
  type LitPath,
} from "./state";

const MAX_GUESTS = 12;

/** Switches to a netlist handed over earlier, or with none, back to the design as written. */
export function showGuest(guest: Guest | undefined): void {
  if (guest === useSchematic.getState().guest) return;
  useSchematic.setState({ ...UNFOCUSED, guest });
  changeSettings({ machine: undefined });
}

/**
 * Shows another netlist in the Schematic panel. It stays in the panel's list under `label`, in
 * place of an earlier one with that label. `select` is a filter in Yosys's selection language.
 */
export function showNetlist(label: string, netlist: Netlist, { select = "" } = {}): void {
  const guest = { label, netlist };
  useSchematic.setState(({ guests }) => ({
    guests: [...guests.filter((other) => other.label !== label), guest].slice(-MAX_GUESTS),
  }));
  showGuest(guest);
  changeSettings({ filter: select, path: [] });
  showPanel("schematic");
}

/** Lights some cells and nets: of `netlist`, listed as `netlistLabel`, or else of the design. */
export function lightPath(
  path: LitPath & { readonly netlist?: Netlist; readonly netlistLabel?: string },
): void {
  const { label, cells, nets, netlist, netlistLabel = label } = path;
  if (!netlist || netlist === useDesign.getState().netlist) showGuest(undefined);
  else if (netlist !== shownNetlist()) showNetlist(netlistLabel, netlist);
  useSchematic.setState({ cones: [], lit: { label, cells, nets } });
  changeSettings({ filter: "", machine: undefined });
  showPanel("schematic");
}

/** Starts a cone at a net of the netlist in view, or grows the one there by a step. */
export function growCone(net: NetId, direction: "back" | "forward", steps = 1): void {
  useSchematic.setState(({ cones }) => {
    const cone = cones.find((other) => other.net === net) ?? { net, back: 0, forward: 0 };
    const grown = { ...cone, [direction]: Math.max(0, cone[direction] + steps) };
    return {
      lit: undefined,
      cones: cones.includes(cone) ? cones.with(cones.indexOf(cone), grown) : [...cones, grown],
    };
  });
  changeSettings({ filter: "", machine: undefined });
}

const FIRST_STEPS = 2;

/** Shows the logic before or after a net of the design. */
export function showCone(net: NetId, direction: "back" | "forward"): void {
  showGuest(undefined);
  useSchematic.setState(UNFOCUSED);
  growCone(net, direction, FIRST_STEPS);
  showPanel("schematic");
}

/** Shows a whole module of the netlist in view. */
export function enterScope(scope: ScopeId): void {
  const netlist = shownNetlist();
  if (!netlist) return;
  useSchematic.setState({ cones: [], litAlone: false });
  changeSettings({ path: scopePath(netlist, scope), filter: "", machine: undefined });
}

/** Explains a net of the design at a time, by default the cursor's. */
export function askWhy(net: NetId, time = useSelection.getState().cursor): void {
  const { run } = useVerilogBench.getState();
  const { netlist } = useDesign.getState();
  if (run && netlist) return askWhyUnknown(run.prefix + netPath(netlist, net), time);
  const now = useRun.getState().time;
  const question = { holder: { net }, time: time !== undefined && time < now ? time : now };
  useSchematic.setState({ trail: [question], freshStep: question });
  showPanel("why");
}
