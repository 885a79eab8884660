import { create } from "zustand";
import { useProject } from "../../stores/project";

export const PAGES = {
  pads: "Pads",
  modes: "Modes",
  registers: "Registers",
  bus: "Bus",
  signals: "Signals",
  handOff: "Hand-off",
};

interface PanelState {
  readonly page: keyof typeof PAGES;
  /** In ascending order. */
  readonly selected: readonly number[];
  /** Where a range of pads starts. */
  readonly anchor: number | undefined;
  readonly register: string;
}

const INITIAL: PanelState = {
  page: "pads",
  selected: [],
  anchor: undefined,
  register: "reg_mprj_xfer",
};

export const usePanel = create<PanelState>(() => INITIAL);

useProject.subscribe(({ id }, before) => id !== before.id && usePanel.setState(INITIAL));

export function selectPads(pads: readonly number[], anchor = pads[0]): void {
  usePanel.setState({ selected: [...new Set(pads)].sort((a, b) => a - b), anchor });
}

export function togglePad(pad: number): void {
  const { selected } = usePanel.getState();
  selectPads(
    selected.includes(pad) ? selected.filter((other) => other !== pad) : [...selected, pad],
    pad,
  );
}

/** As in a file manager: Shift takes a range, and Ctrl or Cmd adds or removes one. */
export function pickPad(
  pad: number,
  keys: { shiftKey: boolean; ctrlKey: boolean; metaKey: boolean },
): void {
  const { anchor = pad, selected } = usePanel.getState();
  const length = Math.abs(pad - anchor) + 1;
  if (keys.shiftKey)
    selectPads(
      Array.from({ length }, (_, step) => Math.min(pad, anchor) + step),
      anchor,
    );
  else if (keys.ctrlKey || keys.metaKey || selected.join() === `${pad}`) togglePad(pad);
  else selectPads([pad]);
}
