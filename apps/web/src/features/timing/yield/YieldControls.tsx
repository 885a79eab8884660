import { MOST_SAMPLES, MOST_SEED, MOST_VARIATION } from "@lateen/timing";
import { Dices, Plus, Square } from "lucide-react";
import type { ReactNode } from "react";
import { Button, CommitInput, Field } from "../../../ui";
import { canExtend, drawSamples } from "../actions";
import { whole } from "../parts";
import { changeSettings, settings } from "../settings";
import { useTiming } from "../state";

interface WholeFieldProps {
  readonly label: string;
  readonly value: number | undefined;
  readonly range: readonly [number, number];
  readonly className: string;
  readonly placeholder?: string;
  onCommit(value: number): void;
}

export function WholeField({
  label,
  value,
  range: [low, high],
  onCommit,
  ...rest
}: WholeFieldProps): ReactNode {
  const commit = (text: string): string | void => {
    const number = Number(text.replace(/[,_\s]/g, "") || NaN);
    if (value === undefined && text === "") return;
    return Number.isInteger(number) && number >= low && number <= high
      ? onCommit(number)
      : `From ${low} to ${whole(high)}`;
  };
  return (
    <Field label={label} inline>
      <CommitInput inputMode="numeric" value={String(value ?? "")} onCommit={commit} {...rest} />
    </Field>
  );
}

function DeviationField({
  label,
  title,
  name,
}: {
  label: string;
  title: string;
  name: "global" | "local";
}): ReactNode {
  const commit = (text: string): string | void => {
    const share = Number(text.replace("%", "").trim() || NaN) / 100;
    return share >= 0 && share <= MOST_VARIATION
      ? changeSettings({ [name]: share })
      : `From 0 to ${100 * MOST_VARIATION}%`;
  };
  return (
    <Field label={label} inline>
      <CommitInput
        className="timing-percent"
        title={title}
        value={`${Number((100 * settings.use()[name]).toPrecision(6))}%`}
        onCommit={commit}
      />
    </Field>
  );
}

export function YieldControls(): ReactNode {
  const chosen = settings.use();
  const { sampling, statistics } = useTiming();
  const extend = canExtend(chosen);
  return (
    <span className="timing-fields">
      <DeviationField
        name="global"
        label="Global σ"
        title="The standard deviation of delay from chip to chip"
      />
      <DeviationField
        name="local"
        label="Per-cell σ"
        title="The standard deviation of delay from cell to cell"
      />
      <WholeField
        label="Samples"
        className="timing-count"
        value={chosen.samples}
        range={[1, MOST_SAMPLES]}
        onCommit={(samples) => changeSettings({ samples })}
      />
      <WholeField
        label="Seed"
        className="timing-percent"
        value={chosen.seed}
        range={[0, MOST_SEED]}
        onCommit={(seed) => changeSettings({ seed })}
      />
      <Button
        variant={extend || sampling ? "normal" : "primary"}
        icon={sampling ? Square : extend ? Plus : Dices}
        disabled={extend && statistics?.samples.length === MOST_SAMPLES}
        onClick={sampling?.cancel ?? drawSamples}
      >
        {sampling ? "Stop" : extend ? "More samples" : "Sample"}
      </Button>
    </span>
  );
}
