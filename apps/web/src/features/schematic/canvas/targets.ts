import { at, formatLocation, memoryPath, netPath, scopePath, type Netlist } from "@lateen/netlist";
import { formatValue, type Locator, type PlacedNode, type Rect } from "@lateen/netlist-viewer";
import type { Selection } from "../../../stores/selection";
import type { Picture } from "./memory";
import type { Values } from "./use-live-values";

/** What lies under the pointer. */
export interface Target {
  readonly selection: Selection;
  /** The symbol, unless the pointer is on a wire or a stub. */
  readonly placed?: PlacedNode | undefined;
  /** For a wire or a stub, its signal's source net. */
  readonly source?: number | undefined;
  readonly isToggle?: boolean;
  readonly frame?: Rect | undefined;
}

function numberAt(element: Element, attribute: string): number | undefined {
  const text = element.closest(`[${attribute}]`)?.getAttribute(attribute);
  return text ? Number(text) : undefined;
}

export function targetAt(
  element: EventTarget,
  picture: Picture,
  locator: Locator | undefined,
): Target {
  if (!(element instanceof Element)) return { selection: {} };
  if (picture.kind === "machine") {
    const { state: net, transitions } = picture.machine;
    const source = transitions[numberAt(element, "data-transition") ?? -1]?.src;
    return { selection: source ? { net, source } : element.closest("[data-state]") ? { net } : {} };
  }
  const signal = locator?.signal(numberAt(element, "data-signal") ?? -1);
  if (signal)
    return {
      selection: { net: numberAt(element, "data-net") ?? signal.net },
      source: signal.source,
    };
  const placed = picture.nodes[numberAt(element, "data-node") ?? -1];
  if (!placed)
    return { selection: {}, frame: picture.frames[numberAt(element, "data-frame") ?? -1] };
  const { net, cells, child, memory, src } = placed.node.subject;
  const isPort = placed.node.symbol === "input" || placed.node.symbol === "output";
  const what =
    child !== undefined
      ? { scope: child }
      : memory !== undefined
        ? { memory }
        : { net, cell: isPort ? undefined : cells[0] };
  return {
    selection: { ...what, ...(src && { source: src }) },
    placed,
    isToggle: element.closest("[data-toggle]") !== null,
  };
}

/** One line about a target, with its value in full. */
export function describeTarget(
  netlist: Netlist,
  { net, scope, memory, source }: Selection,
  values: Values,
): string {
  const facts: string[] = [];
  if (scope !== undefined)
    facts.push(scopePath(netlist, scope).join("."), at(netlist.scopes, scope).module);
  if (memory !== undefined) facts.push(memoryPath(netlist, memory));
  const word = netlist.nets[net ?? -1];
  if (net !== undefined && word) {
    const value = values.get(net);
    facts.push(
      netPath(netlist, net) + (value === undefined ? "" : ` = ${formatValue(value, word)}`),
    );
    facts.push(
      `${word.signed ? "signed, " : ""}${word.width} ${word.width === 1 ? "bit" : "bits"}`,
    );
  }
  const place = source ?? word?.src;
  return [...facts, ...(place ? [formatLocation(place)] : [])].join("  ·  ");
}
