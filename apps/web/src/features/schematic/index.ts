import { itemAtPlace, type ItemAtPlace, type NetId } from "@lateen/netlist";
import { CircuitBoard, MessageCircleQuestion, Workflow } from "lucide-react";
import type { EditorPlace, Feature } from "../../shell/feature";
import { useDesign } from "../../stores/design";
import { select, useSelection } from "../../stores/selection";
import { toast } from "../../ui";
import { askWhy, showCone } from "./api";

function itemAt(place: EditorPlace): ItemAtPlace | undefined {
  const { netlist } = useDesign.getState();
  const { net = -1, cell = -1, scope } = useSelection.getState();
  const near = scope ?? netlist?.nets[net]?.scope ?? netlist?.cells[cell]?.scope;
  return netlist && itemAtPlace(netlist, place, near);
}

function withNetAt(act: (net: NetId) => void): (place: EditorPlace) => void {
  return (place) => {
    const net = itemAt(place)?.net;
    if (net === undefined) return void toast("Put the caret on the name of a signal first");
    select({ net }, "editor");
    act(net);
  };
}

const NET_ACTIONS = [
  {
    id: "why",
    title: "Why this value?",
    icon: MessageCircleQuestion,
    act: (net: NetId) => askWhy(net),
  },
  {
    id: "fanIn",
    title: "Show fan-in cone",
    icon: Workflow,
    act: (net: NetId) => showCone(net, "back"),
  },
  {
    id: "fanOut",
    title: "Show fan-out cone",
    icon: Workflow,
    act: (net: NetId) => showCone(net, "forward"),
  },
];

export const schematic: Feature = {
  id: "schematic",
  panels: [
    {
      id: "schematic",
      title: "Schematic",
      icon: CircuitBoard,
      load: () => import("./SchematicPanel"),
      area: "view",
      presets: "all",
      showsResults: true,
      shortcut: "Alt+3",
    },
    {
      id: "why",
      title: "Why this value?",
      icon: MessageCircleQuestion,
      load: () => import("./why/WhyPanel"),
      area: "view",
      presets: [],
      showsResults: true,
    },
  ],
  commands: NET_ACTIONS.map(({ id, title, icon, act }) => ({
    id: `schematic.${id}`,
    title: id === "why" ? "Explain the selected signal's value" : `${title} of the selected signal`,
    group: "Schematic",
    icon,
    shortcut: id === "why" ? "Alt+Y" : undefined,
    enabled: () => useSelection.getState().net !== undefined,
    run() {
      const { net } = useSelection.getState();
      if (net !== undefined) act(net);
    },
  })),
  editor: {
    caretMoved(place) {
      const item = itemAt(place);
      if (item) select(item, "editor");
    },
    actions: NET_ACTIONS.map(({ title, act }) => ({ title, run: withNetAt(act) })),
  },
};
