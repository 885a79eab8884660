// Everything that the viewer can do, once: keys, buttons, menus and the list of keys come from here.
import type { NetId } from "@lateen/netlist";
import { askWhyUnknown } from "../../stores/verilog-bench";
import { showPanel } from "../../stores/layout";
import { copyText, matchesShortcut, toastError } from "../../ui";
import { askWhy, showCone } from "../schematic/api";
import { makeDiagram } from "./diagram/choice";
import { focusSearch } from "./layout";
import * as list from "./list";
import * as time from "./navigate";
import { chooseWaveFile } from "./show";
import { moveCursor, useViewer, type ViewerState } from "./viewer";

export interface Action {
  readonly title: string;
  /** The first is the one shown. */
  readonly keys: readonly string[];
  readonly run: () => unknown;
}

const action = (title: string, keys: string, run: () => unknown): Action => ({
  title,
  keys: keys.split(" ").filter(Boolean),
  run,
});

function openDialog(dialog: ViewerState["dialog"]): void {
  showPanel("waves");
  useViewer.setState({ dialog });
}

function withActiveNet(act: (net: NetId) => void): void {
  const net = list.netOf(list.activeLine());
  if (net !== undefined) act(net);
}

const signals = {
  search: action("Search for signals to add", "/", focusSearch),
  up: action("Select the line above", "ArrowUp", () => list.stepSelection(-1)),
  down: action("Select the line below", "ArrowDown", () => list.stepSelection(1)),
  pageUp: action("Select ten lines above", "PageUp", () => list.stepSelection(-10)),
  pageDown: action("Select ten lines below", "PageDown", () => list.stepSelection(10)),
  extendUp: action("Extend the selection up", "Shift+ArrowUp", () =>
    list.stepSelection(-1, "range"),
  ),
  extendDown: action("Extend the selection down", "Shift+ArrowDown", () =>
    list.stepSelection(1, "range"),
  ),
  selectAll: action("Select all", "Mod+A", list.selectAll),
  toggle: action("Expand or collapse", "Enter", list.toggleOpen),
  moveUp: action("Move up", "Alt+ArrowUp", () => list.shiftSelected(-1)),
  moveDown: action("Move down", "Alt+ArrowDown", () => list.shiftSelected(1)),
  remove: action("Remove", "Delete Backspace", list.removeSelected),
  group: action("Group", "G", list.groupSelected),
  ungroup: action("Ungroup", "Shift+G", list.ungroupSelected),
  rename: action("Rename the group", "F2", list.renameGroup),
  listParts: action("List as a signal of its own", "P", list.listParts),
  undo: action("Undo a change to the list", "Mod+Z", list.undo),
  reset: action("Reset the list", "", () => list.setRows(undefined)),
};

const appearance = {
  format: action("Next format", "R", list.nextFormat),
  fraction: action("Fixed point…", "Shift+R", list.askFraction),
  color: action("Next colour", "K", list.nextColor),
  analog: action("Analog plot", "A", () =>
    list.setStyle({ analog: !list.activeLine()?.style.analog || undefined }),
  ),
  source: action("Go to source", "S", list.goToSource),
  why: action("Why this value?", "W", () => {
    const line = list.activeLine();
    if (line?.part && list.isBenchSignal(line)) askWhyUnknown(line.part.path);
    else withActiveNet(askWhy);
  }),
  schematic: action("Show in schematic", "Shift+S", () =>
    withActiveNet((net) => showCone(net, "back")),
  ),
  copy: action("Copy path", "Mod+C", () =>
    copyText(
      list
        .selectedLines()
        .map(({ path }) => path)
        .join("\n"),
    ),
  ),
};

const view = {
  zoomIn: action("Zoom in", "+ =", () => time.zoomBy(0.5)),
  zoomOut: action("Zoom out", "-", () => time.zoomBy(2)),
  fit: action("Fit everything", "F", time.fitAll),
  zoomMarked: action("Zoom to the markers", "Z", () =>
    time.zoomTo(...(time.markedRange() ?? [0n, 0n])),
  ),
  panLeft: action("Pan left", "Shift+ArrowLeft", () => time.panBy(-0.25)),
  panRight: action("Pan right", "Shift+ArrowRight", () => time.panBy(0.25)),
  centre: action("Centre the cursor", "C", time.centreCursor),
  follow: action("Follow the present", "L", () =>
    time.setFollowing(!useViewer.getState().following),
  ),
};

const cursor = {
  previousEdge: action("Previous edge", "ArrowLeft", () => time.goToEdge(-1)),
  nextEdge: action("Next edge", "ArrowRight", () => time.goToEdge(1)),
  previousCycle: action("One cycle back", ",", () => time.stepCycles(-1n)),
  nextCycle: action("One cycle on", ".", () => time.stepCycles(1n)),
  start: action("Go to the start", "Home", () => time.goTo(0n)),
  end: action("Go to the end", "End", () => time.goTo(2n ** 64n)),
  goTo: action("Go to a time…", "T", () =>
    useViewer.setState({
      prompt: {
        label: "Go to",
        initial: "",
        placeholder: "1.5 us, or 20 c for cycles",
        answer: time.goToTyped,
      },
    }),
  ),
  find: action("Find a value…", "V Mod+F", time.askValue),
  findNext: action("Find the value again", "N", () => time.findAgain(1)),
  findPrevious: action("Find the value backwards", "Shift+N", () => time.findAgain(-1)),
  marker: action("Add or remove a marker", "M", time.toggleMarker),
  previousMarker: action("Previous marker", "[", () => time.goToMarker(-1)),
  nextMarker: action("Next marker", "]", () => time.goToMarker(1)),
  clearMarkers: action("Remove all markers", "Shift+M", () => time.setMarkers([])),
  clearCursor: action("Remove the cursor", "Escape", () => moveCursor(undefined)),
};

const output = {
  diagram: action("Make a timing diagram", "D", makeDiagram),
  export: action("Export VCD and GTKW…", "E", () => openDialog("export")),
  open: action("Open a VCD file…", "O", chooseWaveFile),
  keys: action("Keys and pointer", "?", () => openDialog("keys")),
};

export const ACTION_GROUPS = {
  Signals: signals,
  Appearance: appearance,
  View: view,
  Cursor: cursor,
  More: output,
};
export const ACTIONS = { ...signals, ...appearance, ...view, ...cursor, ...output };
export type ActionId = keyof typeof ACTIONS;

export function runAction(id: ActionId): void {
  const { title, run } = ACTIONS[id];
  // Run at once, so that a file chooser still counts as opened by the user.
  void (async () => run())().catch((error: unknown) => toastError(`“${title}” failed`, error));
}

/** A sign counts whichever keys it takes to type, since that depends on the keyboard's layout. */
export function actionFor(event: KeyboardEvent): ActionId | undefined {
  const isTyped = !event.metaKey && event.ctrlKey === event.altKey;
  const matches = (keys: string): boolean =>
    /^\W$/.test(keys) ? isTyped && event.key === keys : matchesShortcut(event, keys);
  return (Object.keys(ACTIONS) as ActionId[]).find((id) => ACTIONS[id].keys.some(matches));
}

const ARROWS: Record<string, string> = { Up: "↑", Down: "↓", Left: "←", Right: "→" };

/** The key to show for an action. */
export function shortcutOf({ keys: [first] }: Action): string | undefined {
  return first
    ?.replace(/Arrow(\w+)/, (_, direction: string) => ARROWS[direction] ?? direction)
    .replace("Escape", "Esc");
}
