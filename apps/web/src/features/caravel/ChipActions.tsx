import { awaitsTransfer } from "@lateen/caravel-model";
import { ArrowRightToLine, Settings2 } from "lucide-react";
import type { ReactNode } from "react";
import { Button, IconButton, Popover, Segmented, ToneIcon, Tooltip } from "../../ui";
import { transfer } from "./actions";
import { FirmwareButton } from "./FirmwareButton";
import { usePanel } from "./panel-state";
import { caravelSetup, changeSetup } from "./setup";
import { SetupForm } from "./SetupForm";
import type { ChipView } from "./use-chip";

const BUSES = [
  { value: "wishbone", label: "Wishbone" },
  { value: "spi", label: "SPI" },
] as const;

/** The controls that serve every page. */
export function ChipActions({ chip }: { chip: ChipView }): ReactNode {
  const { state, warnings, drivable, fromSetup } = chip;
  const { bus } = caravelSetup.use();
  const waiting = state.pads.filter(awaitsTransfer).length;
  const count = warnings.length;
  const noun = count === 1 ? "warning" : "warnings";
  return (
    <>
      <Tooltip content={`${count || "No"} ${noun}`}>
        <Button
          variant="ghost"

          onClick={() => usePanel.setState({ page: "pads" })}
        >
          <ToneIcon tone={count > 0 ? "warning" : "success"} />
          {count} <span className="visually-hidden">{noun}</span>
        </Button>
      </Tooltip>
      <Tooltip content="The bus that the panel’s writes and transfers take">
        <span className="caravel-bus-choice">
          <Segmented
            label="Bus"
            value={bus}
            options={BUSES}
            onChange={(next) => changeSetup({ bus: next })}
          />
        </span>
      </Tooltip>
      <FirmwareButton disabled={!drivable} />
      <Tooltip content="Shift the staged modes out to the pads, in 497 cycles">
        <Button
          variant={waiting > 0 ? "primary" : "normal"}
          icon={ArrowRightToLine}
          disabled={!drivable}
          onClick={transfer}
        >
          Transfer
        </Button>
      </Tooltip>
      <Popover
        label="Set-up"
        trigger={<IconButton icon={Settings2} label="Set-up" disabled={!fromSetup} />}
      >
        <SetupForm />
      </Popover>
    </>
  );
}
