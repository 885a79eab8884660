import {
  ALL_PADS,
  CHAIN_LENGTH,
  CHIP_TITLES,
  isDigital,
  PAD_COUNT,
  spiEnabled,
  type Drive,
} from "@lateen/caravel-model";
import { useState, type KeyboardEvent, type ReactNode } from "react";
import { classes } from "../../../ui";
import { perform } from "../actions";
import { pickPad, selectPads, usePanel } from "../panel-state";
import type { ChipView } from "../use-chip";
import { PadRow } from "./PadRow";

/** From the top down. As on the die, the numbers run up the right side and down the left. */
const SIDES = {
  right: ALL_PADS.slice(0, CHAIN_LENGTH).reverse(),
  left: ALL_PADS.slice(CHAIN_LENGTH),
};

const DRIVE_KEYS: Partial<Record<string, Drive>> = { "0": 0, "1": 1, z: "z", Z: "z" };

function neighbour(pad: number, key: string): number | undefined {
  const up = pad < CHAIN_LENGTH ? 1 : -1;
  const across = PAD_COUNT - 1 - pad;
  const moves: Partial<Record<string, number>> = {
    ArrowUp: pad + up,
    ArrowDown: pad - up,
    ArrowLeft: Math.max(pad, across),
    ArrowRight: Math.min(pad, across),
    Home: 0,
    End: PAD_COUNT - 1,
  };
  return moves[key];
}

function Block(props: { title: string; main?: boolean; children: ReactNode }): ReactNode {
  return (
    <div className={classes("die-block", props.main && "main")}>
      <span className="muted">{props.title}</span>
      {props.children}
    </div>
  );
}

function Die({ chip: { state, probe } }: { chip: ChipView }): ReactNode {
  const { signal } = state;
  const stopped = !signal("power") ? "no power" : signal("socReset") ? "in reset" : undefined;
  return (
    <div className="die">
      <strong className="die-name">{CHIP_TITLES[state.chip]}</strong>
      <Block title="User project" main>
        <strong className="mono">
          {probe.projectName.split(/(?<=_)/).map((part, index) => (
            <span key={index}>
              {part}
              <wbr />
            </span>
          ))}
        </strong>
        <span>{signal("vccd1") ? (stopped ?? "running") : "no power"}</span>
      </Block>
      <Block title="Housekeeping">
        <span>SPI {signal("porb") && spiEnabled(state) ? "on" : "off"}</span>
        <span>
          {signal("busy")
            ? "transferring…"
            : signal("everLoaded")
              ? "configured"
              : "power-on modes"}
        </span>
      </Block>
      <Block title="Management">
        <span>{stopped ?? "running"}</span>
      </Block>
    </div>
  );
}

export function ChipDrawing({ chip }: { chip: ChipView }): ReactNode {
  const { state, warnings, drivable } = chip;
  const selected = usePanel((panel) => panel.selected);
  const [focused, setFocused] = useState(0);
  const warned = new Set(warnings.flatMap(({ pads }) => pads));

  const onKeyDown = (event: KeyboardEvent<HTMLElement>): void => {
    const command = event.ctrlKey || event.metaKey;
    const next = neighbour(focused, event.key);
    const level = DRIVE_KEYS[event.key];
    if (event.altKey) return;
    if (next !== undefined) {
      if (!ALL_PADS.includes(next)) return;
      event.currentTarget.querySelector<HTMLElement>(`[data-pad="${next}"]`)?.focus();
      if (event.shiftKey && selected.length === 0) selectPads([focused]);
      if (event.shiftKey) pickPad(next, event);
      else if (!command) selectPads([next]);
    } else if (level !== undefined && drivable && !command) {
      const pads = (selected.includes(focused) ? selected : [focused]).filter((pad) =>
        isDigital(state.chip, pad),
      );
      void perform({ kind: "drive", pads, level });
    } else if (event.key === "a" && command) selectPads(ALL_PADS);
    else if (event.key === "Escape") selectPads([]);
    else return;
    event.preventDefault();
  };

  return (
    <div className="chip" role="group" aria-label="Pads" onKeyDown={onKeyDown}>
      <Die chip={chip} />
      {Object.entries(SIDES).map(([side, pads]) => (
        <div key={side} className={`chip-side ${side}`}>
          {pads.map((pad) => (
            <PadRow
              key={pad}
              chip={chip}
              pad={pad}
              selected={selected.includes(pad)}
              warned={warned.has(pad)}
              tabStop={pad === focused}
              onFocus={() => setFocused(pad)}
            />
          ))}
        </div>
      ))}
    </div>
  );
}
