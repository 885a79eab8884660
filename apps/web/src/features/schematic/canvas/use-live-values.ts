import { at, toBits, type NetId, type Netlist } from "@lateen/netlist";
import { formatShortValue, wordOfBits, type Drawing, type Readout } from "@lateen/netlist-viewer";
import { useEffect, useMemo, type RefObject } from "react";
import { useDesign } from "../../../stores/design";
import { useNetValues } from "../../../stores/run";
import type { Picture } from "./memory";

export type Values = ReadonlyMap<NetId, bigint>;

export function readoutText(netlist: Netlist, readout: Readout, values: Values): string {
  const whole = values.get(readout.net);
  if (whole === undefined) return "";
  return formatShortValue(
    toBits(whole >> BigInt(readout.offset), readout.width),
    wordOfBits(netlist, readout),
  );
}

export function netsOf(picture: Picture): NetId[] {
  return picture.kind === "machine"
    ? [picture.machine.state]
    : [...new Set(picture.readouts.map(({ net }) => net))];
}

const NO_NETS: readonly NetId[] = [];

/** Writes the values at the cursor into the drawing in place, so a running design renders nothing else. */
export function useLiveValues(
  root: RefObject<SVGGElement | null>,
  netlist: Netlist,
  picture: Picture,
  isOn: boolean,
): Values {
  const isSimulated = useDesign((state) => state.netlist === netlist);
  const nets = useMemo(
    () => (isOn && isSimulated ? netsOf(picture) : NO_NETS),
    [picture, isOn, isSimulated],
  );
  const values = useNetValues(nets);
  useEffect(() => {
    if (!root.current) return;
    const shown: Values = nets === NO_NETS ? new Map() : values;
    if (picture.kind === "drawing") return paintValues(root.current, netlist, picture, shown);
    const state = shown.get(picture.machine.state)?.toString();
    for (const node of root.current.querySelectorAll("[data-state]")) {
      node.classList.toggle("current", node.getAttribute("data-state") === state);
    }
  }, [root, netlist, picture, nets, values]);
  return values;
}

function paintValues(root: Element, netlist: Netlist, drawing: Drawing, values: Values): void {
  for (const label of root.querySelectorAll("[data-value]")) {
    const text = readoutText(
      netlist,
      at(drawing.readouts, Number(label.getAttribute("data-value"))),
      values,
    );
    if (label.textContent !== text) label.textContent = text;
  }
  for (const group of root.querySelectorAll("[data-signal]")) {
    const source = Number(group.getAttribute("data-signal"));
    const bit = bitNets(drawing).get(source);
    group.classList.toggle("high", bit !== undefined && ((values.get(bit) ?? 0n) & 1n) === 1n);
  }
}

const oneBitNets = new WeakMap<Drawing, Map<NetId, NetId>>();

/** The net to read for each signal of one bit. */
function bitNets(drawing: Drawing): Map<NetId, NetId> {
  let nets = oneBitNets.get(drawing);
  if (!nets) {
    const signals = drawing.nodes.flatMap(({ node }) =>
      [...node.inputs, ...node.outputs].flatMap((pin) => pin.signal ?? []),
    );
    nets = new Map(
      signals.filter(({ width }) => width === 1).map(({ source, net }) => [source, net]),
    );
    oneBitNets.set(drawing, nets);
  }
  return nets;
}
