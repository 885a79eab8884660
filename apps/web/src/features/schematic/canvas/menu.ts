import { at, netPath } from "@lateen/netlist";
import type { PlacedNode } from "@lateen/netlist-viewer";
import {
  ArrowLeftToLine,
  ArrowRightToLine,
  Copy,
  FileCode,
  LogIn,
  Maximize,
  MessageCircleQuestion,
  Orbit,
  SquareMinus,
  SquarePlus,
} from "lucide-react";
import { useDesign } from "../../../stores/design";
import { revealSource } from "../../../stores/editor";
import { useRun } from "../../../stores/run";
import { copyText, type MenuItem } from "../../../ui";
import { askWhy, enterScope, growCone } from "../api";
import { changeSettings, settings, useSchematic } from "../state";
import type { Drawn } from "../use-picture";
import { memoryOf } from "./memory";
import type { Target } from "./targets";

/** Opens or closes an instance or a block in place, keeping its corner where it is. */
export function toggleFold(drawn: Drawn, { node }: PlacedNode): void {
  const { open } = settings.get();
  memoryOf(drawn.subject).pinned = node.id;
  changeSettings({
    open: node.fold === "open" ? open.filter((id) => id !== node.id) : [...open, node.id],
  });
}

/** As far as any design goes. */
const ALL_STEPS = 1_000_000;

function netItems(drawn: Drawn, net: number): MenuItem[] {
  const { netlist, machines } = drawn;
  const verb = useSchematic.getState().cones.length > 0 ? "Grow" : "Show";
  const isSimulated =
    netlist === useDesign.getState().netlist && useRun.getState().trace !== undefined;
  const machine = machines.find(({ state }) => state === net);
  return [
    {
      label: "Why this value?",
      icon: MessageCircleQuestion,
      shortcut: "W",
      disabled: !isSimulated,
      onSelect: () => askWhy(net),
    },
    ...(machine && drawn.picture.kind !== "machine"
      ? [
          {
            label: "Show state diagram",
            icon: Orbit,
            onSelect: () => changeSettings({ machine: machine.name }),
          },
        ]
      : []),
    "separator",
    {
      label: `${verb} fan-in cone`,
      icon: ArrowLeftToLine,
      shortcut: "[",
      onSelect: () => growCone(net, "back"),
    },
    {
      label: `${verb} fan-out cone`,
      icon: ArrowRightToLine,
      shortcut: "]",
      onSelect: () => growCone(net, "forward"),
    },
    { label: "Whole fan-in cone", onSelect: () => growCone(net, "back", ALL_STEPS) },
    { label: "Whole fan-out cone", onSelect: () => growCone(net, "forward", ALL_STEPS) },
    "separator",
    {
      label: "Copy name",
      icon: Copy,
      disabled: at(netlist.nets, net).name === undefined,
      onSelect: () => void copyText(netPath(netlist, net)),
    },
  ];
}

export function menuFor(drawn: Drawn, { selection, placed }: Target): MenuItem[] {
  const { net, scope } = selection;
  const source = selection.source ?? drawn.netlist.nets[net ?? -1]?.src;
  const items: MenuItem[] = [];
  if (scope !== undefined)
    items.push({
      label: "Enter",
      icon: LogIn,
      shortcut: "Enter",
      onSelect: () => enterScope(scope),
    });
  if (placed?.node.fold) {
    const isOpen = placed.node.fold === "open";
    items.push({
      label: isOpen ? "Close" : "Open in place",
      icon: isOpen ? SquareMinus : SquarePlus,
      onSelect: () => toggleFold(drawn, placed),
    });
  }
  if (net !== undefined) items.push(...netItems(drawn, net));
  if (source)
    items.push({ label: "Go to source", icon: FileCode, onSelect: () => revealSource(source) });
  const fit = (): void => memoryOf(drawn.subject).viewport.fit();
  return items.length > 0
    ? items
    : [{ label: "Fit to panel", icon: Maximize, shortcut: "F", onSelect: fit }];
}
