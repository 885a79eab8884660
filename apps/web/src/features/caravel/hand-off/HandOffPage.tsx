import { listPads, padsOffPlan } from "@lateen/caravel-model";
import { startUpOf } from "@lateen/caravel-session";
import { Download, Package } from "lucide-react";
import { useEffect, useState, type ReactNode } from "react";
import { isCancellation } from "../../../rpc";
import { useDesign } from "../../../stores/design";
import {
  Banner,
  Button,
  CodeView,
  EmptyState,
  errorMessage,
  Spinner,
  toastError,
} from "../../../ui";
import { planModes, runStartUp } from "../actions";
import { usePanel } from "../panel-state";
import { caravelSetup } from "../setup";
import type { ChipView } from "../use-chip";
import { downloadHandOff, generate } from "./generate";

const PREVIEW_LENGTH = 1_000_000;

interface Outcome {
  readonly files?: Readonly<Record<string, string>>;
  readonly error?: string;
}

function useHandOff(): Outcome {
  const design = useDesign((state) => state.topNetlist);
  const setup = caravelSetup.use();
  const [outcome, setOutcome] = useState<Outcome>({});
  useEffect(() => {
    if (!design) return undefined;
    const controller = new AbortController();
    const finish = (next: Outcome): void => {
      if (!controller.signal.aborted) setOutcome(next);
    };
    generate(design, setup, controller.signal).then(
      ({ files }) => finish({ files }),
      (error: unknown) =>
        finish({ error: isCancellation(error) ? "It was cancelled." : errorMessage(error) }),
    );
    return () => controller.abort();
  }, [design, setup]);
  return outcome;
}

/** Whether the files describe the chip that the user has been looking at. */
function Verdict({ chip }: { chip: ChipView }): ReactNode {
  const off = padsOffPlan(chip.state, startUpOf(caravelSetup.use()));
  const count = chip.warnings.length;
  if (!chip.fromSetup)
    return (
      <Banner>
        These files come from the top design and the set-up, and not from the chip on show.
      </Banner>
    );
  if (off.length > 0) {
    const active = chip.state.pads
      .filter(({ pad }) => off.includes(pad))
      .map((pad) => [pad.pad, pad.active]);
    const action = (
      <>
        <Button variant="ghost" onClick={runStartUp}>
          Run start-up
        </Button>
        <Button variant="ghost" onClick={() => planModes(Object.fromEntries(active))}>
          Use the active modes
        </Button>
      </>
    );
    return (
      <Banner tone="warning" action={action}>
        The firmware and the simulated chip differ on {listPads(off)}.
      </Banner>
    );
  }
  if (count === 0)
    return (
      <Banner tone="success">
        The firmware gives the pads the modes that you see, and there are no warnings.
      </Banner>
    );
  const action = (
    <Button variant="ghost" onClick={() => usePanel.setState({ page: "pads" })}>
      Show
    </Button>
  );
  return (
    <Banner tone="warning" action={action}>
      The simulated chip still has {count === 1 ? "a warning" : `${count} warnings`}.
    </Banner>
  );
}

export function HandOffPage({ chip }: { chip: ChipView }): ReactNode {
  const { files, error } = useHandOff();
  const current = useDesign(({ stale, building }) => !stale && !building);
  const [chosen, choose] = useState("");
  if (error) {
    return (
      <EmptyState icon={Package} title="There is no hand-off">
        {error}
      </EmptyState>
    );
  }
  if (!files) {
    return (
      <div className="ui-empty">
        <Spinner label="Writing the hand-off" />
      </div>
    );
  }
  const paths = Object.keys(files);
  const shown = paths.includes(chosen) ? chosen : (paths[0] ?? "");
  const save = (): void =>
    void downloadHandOff().catch((thrown) => toastError("Could not write the hand-off", thrown));
  return (
    <>
      <Verdict chip={chip} />
      <div className="caravel-split">
        <div className="caravel-files">
          <div role="group" aria-label="Files of the hand-off">
            {paths.map((path) => (
              <button
                key={path}
                type="button"
                className="ui-row"
                title={path}
                aria-current={path === shown}
                onClick={() => choose(path)}
              >
                <span className="truncate">{path.slice(path.lastIndexOf("/") + 1)}</span>
                <small className="muted truncate">{path.slice(0, path.lastIndexOf("/"))}</small>
              </button>
            ))}
          </div>
          <p className="muted">Unpack it over a copy of caravel_user_project.</p>
          <Button variant="primary" icon={Download} disabled={!current} onClick={save}>
            Download the zip
          </Button>
        </div>
        <CodeView
          label={shown}
          fileName={shown}
          text={(files[shown] ?? "").slice(0, PREVIEW_LENGTH)}
        />
      </div>
    </>
  );
}
