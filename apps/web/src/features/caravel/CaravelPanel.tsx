import type { ChipProbe } from "@lateen/caravel-model";
import { formatTime } from "@lateen/sim-wasm";
import type { ComponentType, ReactNode } from "react";
import { useDesign } from "../../stores/design";
import { useRun, useShownTime } from "../../stores/run";
import { setCursor } from "../../stores/selection";
import { Banner, Button, Spinner, Tabs } from "../../ui";
import { leaveBench } from "../run/actions";
import { BusPage } from "./bus/BusPage";
import "./caravel.css";
import { ChipActions } from "./ChipActions";
import { HandOffPage } from "./hand-off/HandOffPage";
import { ModesPage } from "./pads/ModesPage";
import { PadsPage } from "./pads/PadsPage";
import { PAGES, usePanel } from "./panel-state";
import { RegistersPage } from "./registers/RegistersPage";
import { SignalsPage } from "./SignalsPage";
import { useChip, useProbe, type ChipView } from "./use-chip";
import { Welcome } from "./Welcome";

type Page = keyof typeof PAGES;

const CONTENTS: Record<Page, ComponentType<{ chip: ChipView }>> = {
  pads: PadsPage,
  modes: ModesPage,
  registers: RegistersPage,
  bus: BusPage,
  signals: SignalsPage,
  handOff: HandOffPage,
};

const OPTIONS = Object.entries(PAGES).map(([value, label]) => ({ value: value as Page, label }));

/** Says so when the panel shows anything but the present of a run that can be driven. */
function Moment({ chip }: { chip: ChipView }): ReactNode {
  const bench = useDesign((design) => design.bench);
  const time = formatTime(useShownTime());
  if (chip.editable) return null;
  const action = (
    <Button variant="ghost" onClick={bench ? leaveBench : () => setCursor(undefined)}>
      {bench ? "Drive it by hand" : "Back to the present"}
    </Button>
  );
  return (
    <Banner action={action}>
      {bench ? `The bench “${bench}” at ${time}` : `The chip as it was at the cursor, ${time}`}
    </Banner>
  );
}

function Chip({ probe }: { probe: ChipProbe }): ReactNode {
  const chip = useChip(probe);
  const page = usePanel((state) => state.page);
  if (!chip) {
    return (
      <div className="ui-empty">
        <Spinner label="Reading the chip" />
      </div>
    );
  }
  const Content = CONTENTS[page];
  return (
    <div className="caravel">
      <Tabs
        label="Caravel"
        value={page}
        options={OPTIONS}
        onChange={(next) => usePanel.setState({ page: next })}
        actions={<ChipActions chip={chip} />}
      >
        <Content chip={chip} />
      </Tabs>
      <Moment chip={chip} />
    </div>
  );
}

export default function CaravelPanel(): ReactNode {
  const probe = useProbe();
  const simulated = useRun((run) => run.trace !== undefined);
  return probe && simulated ? <Chip probe={probe} /> : <Welcome />;
}
