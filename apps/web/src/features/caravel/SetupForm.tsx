import { CHIP_TITLES, hexDigits, type Chip } from "@lateen/caravel-model";
import type { ReactNode } from "react";
import { Button, Checkbox, Field, Segmented } from "../../ui";
import { HexInput } from "./HexInput";
import { caravelSetup, changeSetup } from "./setup";
import { offerWaves } from "./waves";

const CHIPS = Object.entries(CHIP_TITLES).map(([value, label]) => ({
  value: value as Chip,
  label,
}));

export function ChipChoice(): ReactNode {
  const { chip, harness } = caravelSetup.use();
  const choose = (next: Chip): void => {
    if (harness) offerWaves(next);
    changeSetup({ chip: next });
  };
  return <Segmented label="Harness" value={chip} options={CHIPS} onChange={choose} />;
}

/** What is fixed when the chip is made. */
export function SetupForm(): ReactNode {
  const { userProjectId, dll } = caravelSetup.use();
  return (
    <div className="caravel-setup">
      <div className="ui-field">
        <div>
          <ChipChoice />
        </div>
        <small>Caravan has 27 digital pads, so its io ports have 27 bits.</small>
      </div>
      <Field label="User project id, in hex">
        <HexInput
          width={32}
          value={Number(userProjectId)}
          onCommit={(id) => changeSetup({ userProjectId: `0x${hexDigits(id, 8)}` })}
        />
      </Field>
      <div className="ui-field">
        <div>
          <Checkbox
            label="Simulate the DLL"
            checked={dll}
            onChange={(on) => changeSetup({ dll: on })}
          />
        </div>
        <small>An ideal clock, dll_clk, feeds the two dividers. Set its period in Inputs.</small>
      </div>
      <Button onClick={() => changeSetup({ harness: false })}>Simulate the design alone</Button>
    </div>
  );
}
