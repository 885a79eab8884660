import { remedyFor, type CaravelWarning } from "@lateen/caravel-model";
import type { ReactNode } from "react";
import { Button, ToneIcon } from "../../../ui";
import { transfer, write } from "../actions";
import { selectPads } from "../panel-state";
import type { ChipView } from "../use-chip";

function Warning({ chip, warning }: { chip: ChipView; warning: CaravelWarning }): ReactNode {
  const { code, pads, message, fix } = warning;
  const remedy = chip.editable && remedyFor(warning, chip.state, chip.probe.usage);
  return (
    <li data-code={code}>
      <ToneIcon tone={code === "contention" ? "danger" : "warning"} />
      <div>
        <p>{message}</p>
        <p className="muted">{fix}</p>
        <div className="warning-actions">
          {remedy && (
            <Button onClick={() => (remedy.writes ? void write(remedy.writes) : transfer())}>
              {remedy.label}
            </Button>
          )}
          {pads.length > 0 && (
            <Button variant="ghost" onClick={() => selectPads(pads)}>
              Select {pads.length > 1 ? "them" : "it"}
            </Button>
          )}
        </div>
      </div>
    </li>
  );
}

export function Warnings({ chip }: { chip: ChipView }): ReactNode {
  const { warnings, state } = chip;
  const judged = state.signal("porb") === 1n;
  return (
    <div className="pad-warnings" tabIndex={0} role="group" aria-label="Warnings">
      {warnings.length === 0 ? (
        <p className="all-clear">
          <ToneIcon tone={judged ? "success" : "neutral"} />
          {judged ? "No warnings." : "In power-on reset, every pad is off."}
        </p>
      ) : (
        <ul>
          {warnings.map((warning) => (
            <Warning key={warning.code + warning.fix} chip={chip} warning={warning} />
          ))}
        </ul>
      )}
    </div>
  );
}
