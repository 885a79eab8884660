import { WAVE_COLORS, defaultColor, formatOf, type ValueFormat } from "@lateen/waveform";
import type { MenuItem } from "../../ui";
import { ACTIONS, runAction, shortcutOf, type ActionId } from "./actions";
import {
  activeLine,
  askFraction,
  formatsFor,
  isBenchSignal,
  netOf,
  selectedSlots,
  setStyle,
} from "./list";
import { markedRange, markersOf } from "./navigate";

const FORMAT_NAMES: Record<ValueFormat, string> = {
  hex: "Hexadecimal",
  binary: "Binary",
  octal: "Octal",
  unsigned: "Unsigned",
  signed: "Signed",
  ascii: "ASCII",
  fixed: "Fixed point, signed…",
  ufixed: "Fixed point, unsigned…",
  float: "Floating point",
  name: "Names",
  instruction: "Instructions",
};

/** Waits for the menu to hand the keyboard back, or it would take it from a field just opened. */
const afterMenu = (run: () => void) => (): void => void setTimeout(run, 30);

function item(id: ActionId, state: { disabled?: boolean; checked?: boolean } = {}): MenuItem {
  const action = ACTIONS[id];
  return {
    label: action.title,
    shortcut: shortcutOf(action),
    onSelect: afterMenu(() => runAction(id)),
    ...state,
  };
}

export function lineMenu(): MenuItem[] {
  const line = activeLine();
  if (!line) return [item("search"), item("reset")];
  const { part, group, style } = line;
  const formats = formatsFor(part).map((format) => ({
    label: FORMAT_NAMES[format],
    checked: part !== undefined && formatOf(part, style) === format,
    onSelect:
      format === "fixed" || format === "ufixed"
        ? afterMenu(() => askFraction(format))
        : () => setStyle({ format }),
  }));
  const colors = WAVE_COLORS.map((color) => ({
    label: color.charAt(0).toUpperCase() + color.slice(1),
    checked: part !== undefined && (style.color ?? defaultColor(part)) === color,
    onSelect: () => setStyle({ color }),
  }));
  const isListed = selectedSlots().length > 0;
  return [
    { label: "Format", items: formats, disabled: !group && part?.signal.kind !== "bits" },
    { label: "Colour", items: colors, disabled: !group && !part },
    item("analog", {
      checked: style.analog === true,
      disabled:
        !part || !!part.rows || part.signal.kind === "text" || formatOf(part, style) === "float",
    }),
    "separator",
    ...(group
      ? [item("rename")]
      : [
          item("find", { disabled: !part || !!part.rows }),
          item("source", { disabled: !part?.signal.src }),
        ]),
    ...(netOf(line) !== undefined || isBenchSignal(line) ? [item("why")] : []),
    ...(netOf(line) === undefined ? [] : [item("schematic")]),
    item("copy"),
    "separator",
    ...(isListed
      ? [item("group"), item("ungroup", { disabled: !group && line.depth === 0 }), item("remove")]
      : [item("listParts")]),
  ];
}

export function panelMenu(): MenuItem[] {
  return [
    item("open"),
    item("export"),
    "separator",
    item("goTo"),
    item("zoomMarked", { disabled: !markedRange() }),
    item("clearMarkers", { disabled: markersOf().length === 0 }),
    "separator",
    item("undo"),
    item("reset"),
    "separator",
    item("keys"),
  ];
}
