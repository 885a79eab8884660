import {
  FIRST_USER_DEFINED_PAD,
  activeAtPowerOn,
  describePad,
  listPads,
  specialFunction,
  type Drive,
} from "@lateen/caravel-model";
import { modeWords } from "@lateen/caravel-session";
import { X } from "lucide-react";
import type { ReactNode } from "react";
import { IconButton, Segmented } from "../../../ui";
import { perform, setPowerOnMode, stage } from "../actions";
import { selectPads, usePanel } from "../panel-state";
import { caravelSetup } from "../setup";
import type { ChipView } from "../use-chip";
import { ModeSelect, shared } from "./ModeSelect";
import { levelClass, levelText } from "./PadRow";

const DRIVES = [
  { value: "0", label: "Low" },
  { value: "1", label: "High" },
  { value: "z", label: "Float" },
];

const LEVELS = [
  [{ level: 1, weak: false }, "driven"],
  [{ level: 1, weak: true }, "pulled"],
  [{ level: "z", weak: false }, "floating"],
  [{ level: "x", weak: false }, "contended"],
] as const;

function Legend(): ReactNode {
  return (
    <div className="pad-controls">
      <p>Select pads to give them a mode; Shift takes a range. Click a level to drive it.</p>
      <ul className="pad-legend" aria-label="Legend">
        {LEVELS.map(([level, meaning]) => (
          <li key={meaning}>
            <span className={levelClass(level)}>{levelText(level)}</span> {meaning}
          </li>
        ))}
        <li>
          <span className="pad-level staged" /> awaits a transfer
        </li>
        <li>
          <span className="pad-function on">tx</span> special function on
        </li>
      </ul>
    </div>
  );
}

/** The modes and the board's drive of the selected pads. */
export function PadControls({ chip }: { chip: ChipView }): ReactNode {
  const { state, drivable, fromSetup } = chip;
  const selected = usePanel((panel) => panel.selected);
  const powerOn = modeWords(caravelSetup.use().userDefines);
  const pads = state.pads.filter(({ pad, digital }) => digital && selected.includes(pad));
  const numbers = pads.map(({ pad }) => pad);
  const [first] = pads;
  if (!first) return <Legend />;

  const special = pads.length === 1 ? specialFunction(state.chip, first.pad) : undefined;
  const staged = shared(pads.map((pad) => pad.staged));
  const drive = (level: string): void =>
    void perform({
      kind: "drive",
      pads: numbers,
      level: (level === "z" ? level : Number(level)) as Drive,
    });
  return (
    <div className="pad-controls" role="group" aria-label="Selected pads">
      <div className="pad-controls-head">
        <h2 className="truncate">{listPads(numbers)}</h2>
        {pads.length === 1 && (
          <span className="mono muted">
            io_out {first.userOut} · io_oeb {first.userOeb}
          </span>
        )}
        <IconButton icon={X} label="Select none" onClick={() => selectPads([])} />
      </div>
      {pads.length === 1 && (
        <p>
          {describePad(first)}.{special && ` ${special.title}: ${first.functionOn ? "on" : "off"}.`}
        </p>
      )}
      <fieldset className="pad-form" disabled={!drivable}>
        <span>Staged</span>
        <ModeSelect
          label="Staged mode"
          word={staged}
          disabled={!drivable}
          onChange={(word) => stage(numbers, word)}
        />
        {fromSetup && (
          <>
            <span>Power-on</span>
            <ModeSelect
              label="Power-on mode"
              word={shared(numbers.map((pad) => activeAtPowerOn(pad, powerOn)))}
              disabled={numbers.every((pad) => pad < FIRST_USER_DEFINED_PAD)}
              onChange={(word) => setPowerOnMode(numbers, word)}
            />
          </>
        )}
        <span>Board</span>
        <Segmented
          label="The board drives"
          value={`${shared(pads.map(({ board }) => board))}`}
          options={DRIVES}
          onChange={drive}
        />
      </fieldset>
    </div>
  );
}
