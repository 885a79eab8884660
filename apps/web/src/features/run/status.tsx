import { formatTime } from "@lateen/sim-wasm";
import type { ReactNode } from "react";
import { useDesign } from "../../stores/design";
import { cycleAt, useRun } from "../../stores/run";
import { ToneIcon } from "../../ui";
import { useRate } from "./actions";

const compact = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 3 });

export function BuildStatus(): ReactNode {
  const netlist = useDesign((state) => state.netlist);
  const stale = useDesign((state) => state.stale);
  if (!netlist) return null;
  return (
    <span className="status-item fixed wide-only">
      <ToneIcon tone={stale ? "warning" : "success"} label={stale ? "Stale" : "Up to date"} />
      <span className="truncate">{netlist.scopes[0]?.module}</span>
      <span className="muted">
        {stale ? "stale" : `${netlist.cells.length.toLocaleString("en")} cells`}
      </span>
    </span>
  );
}

export function RunStatus(): ReactNode {
  const { trace, time } = useRun();
  const cycle = cycleAt(time);
  const rate = useRate((state) => state.rate);
  if (!trace) return null;
  return (
    <span className="status-item fixed" role="timer" aria-label="Simulated time">
      {rate !== undefined && <span className="muted">{compact.format(rate)} cycles/s</span>}
      {cycle !== undefined && <span>cycle {cycle.toLocaleString("en")}</span>}
      <span className="muted">{formatTime(time)}</span>
    </span>
  );
}
