import {
  awaitsTransfer,
  describePad,
  modeTitle,
  specialFunction,
  type Drive,
  type PadState,
} from "@lateen/caravel-model";
import { at } from "@lateen/netlist";
import { ArrowDownToLine, ArrowUpToLine } from "lucide-react";
import type { ReactNode } from "react";
import { classes, ToneIcon } from "../../../ui";
import { perform } from "../actions";
import { pickPad } from "../panel-state";
import type { ChipView } from "../use-chip";

const DIRECTIONS = { input: "in", output: "out", bidirectional: "i/o", off: "off" };
const NEXT_DRIVE: Record<Drive, readonly [Drive, string]> = {
  z: [1, "drive it high"],
  1: [0, "drive it low"],
  0: ["z", "let it float"],
};

export function levelText({ level, weak }: Pick<PadState, "level" | "weak">): string {
  return weak ? (level ? "H" : "L") : `${level}`.toUpperCase();
}

export function levelClass({ level, weak }: Pick<PadState, "level" | "weak">): string {
  return classes("pad-level", `level-${level}`, weak && "weak");
}

/** The bond wire, drawn for the right side. Its arrowheads point away from whoever drives. */
function Wire({ pad }: { pad: PadState }): ReactNode {
  const outward = pad.chipDrive === "strong";
  const inward = pad.board !== "z";
  return (
    <svg
      className={classes("pad-wire", (outward || inward) && "driven")}
      viewBox="0 0 20 10"
      aria-hidden
    >
      <path d="M0 5H20" />
      {outward && <path className="head" d="M13 1.5L19 5L13 8.5Z" />}
      {inward && <path className="head" d="M7 1.5L1 5L7 8.5Z" />}
    </svg>
  );
}

interface PadRowProps {
  readonly chip: ChipView;
  readonly pad: number;
  readonly selected: boolean;
  readonly warned: boolean;
  readonly tabStop: boolean;
  readonly onFocus: () => void;
}

export function PadRow({
  chip,
  pad: number,
  selected,
  warned,
  tabStop,
  onFocus,
}: PadRowProps): ReactNode {
  const pad = at(chip.state.pads, number);
  const special = specialFunction(chip.state.chip, number);
  const staged = awaitsTransfer(pad);
  const description = [
    `Pad ${number}: ${describePad(pad)}`,
    special && `${special.title} is ${pad.functionOn ? "on" : "off"}`,
    staged && `Staged: ${modeTitle(pad.staged)}`,
    warned && "Has a warning",
  ].filter(Boolean);
  const [next, invitation] = NEXT_DRIVE[pad.board];
  const Pull = pad.pull === "up" ? ArrowUpToLine : ArrowDownToLine;
  return (
    <div className="pad-row" onFocus={onFocus}>
      <button
        type="button"
        className={classes("pad", pad.digital ? pad.owner : "analog", staged && "staged")}
        data-pad={number}
        tabIndex={tabStop ? 0 : -1}
        aria-pressed={selected}

        title={description.join("\n")}
        onClick={(event) => pickPad(number, event)}
      >
        <span className="visually-hidden">Pad</span> <span className="pad-number">{number}</span>{" "}
        <span className="pad-owner">
          {!pad.digital ? "analog" : pad.owner === "user" ? "user" : "mgmt"}
        </span>
        {pad.digital && (
          <span className="pad-direction">
            {DIRECTIONS[pad.direction]}
            {pad.pull && <Pull aria-hidden />}
          </span>
        )}
        {special && (
          <span className={classes("pad-function", pad.functionOn && "on")}>{special.label}</span>
        )}
      </button>
      {pad.digital && (
        <>
          <Wire pad={pad} />
          <button
            type="button"
            className={levelClass(pad)}
            tabIndex={-1}
            disabled={!chip.drivable}
            aria-label={`Level of pad ${number}: ${levelText(pad)}`}
            title={chip.drivable ? `Click to ${invitation}` : undefined}
            onClick={() => void perform({ kind: "drive", pads: [number], level: next })}
          >
            {levelText(pad)}
          </button>
        </>
      )}
      <span className="pad-flag">{warned && <ToneIcon tone="warning" />}</span>
    </div>
  );
}
