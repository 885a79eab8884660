import { DesignError } from "@lateen/netlist";
import type { ClockSetting } from "@lateen/session";
import { formatTime, parseDuration } from "@lateen/sim-wasm";
import type { ReactNode } from "react";
import { useRun } from "../../stores/run";
import { SHORTEST_PERIOD } from "../../stores/run-view";
import { CommitInput } from "../../ui";
import { setClock } from "../run/actions";

const LONGEST_PERIOD = parseDuration("10s");

function TimeField({ clock, part }: { clock: ClockSetting; part: "period" | "phase" }): ReactNode {
  const commit = (text: string): string | void => {
    try {
      const time = text.trim() === "0" ? 0n : parseDuration(text);
      if (time > LONGEST_PERIOD) return `At most ${formatTime(LONGEST_PERIOD)}.`;
      if (part === "period" && time < SHORTEST_PERIOD) return "Too short for two edges.";
      if (time !== clock[part]) setClock({ ...clock, [part]: time });
    } catch (error) {
      if (!(error instanceof DesignError)) throw error;
      return "Write a time such as 10ns, or a frequency such as 12MHz.";
    }
  };
  return (
    <CommitInput
      mono
      aria-label={`${clock.name} ${part}`}
      title={part === "period" ? "Period, or frequency" : "Phase: a delay of every edge"}
      value={formatTime(clock[part])}
      onCommit={commit}
    />
  );
}

/** The period of each clock, and where there are several, how they lie against each other. */
export function Clocks(): ReactNode {
  const clocks = useRun((state) => state.clocks);
  if (clocks.length === 0) return null;
  const several = clocks.length > 1;
  return (
    <>
      <h2 className="ui-heading">{several ? "Clocks: period and phase" : "Clock"}</h2>
      <ul className="ports" aria-label="Clocks">
        {clocks.map((clock) => (
          <li key={clock.name} className="ui-row port clock">
            <span className="truncate" title={clock.name}>
              {clock.name}
            </span>
            <TimeField clock={clock} part="period" />
            {several && <TimeField clock={clock} part="phase" />}
          </li>
        ))}
      </ul>
    </>
  );
}
