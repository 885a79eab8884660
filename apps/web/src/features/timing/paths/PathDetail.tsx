import { formatNs, sideOf, type PathStep, type TimingPath } from "@lateen/timing";
import { useState, type ReactNode } from "react";
import { PanelBody, Table, type Column } from "../../../ui";
import { Name, Share, Verdict, shortType } from "../parts";
import type { Synthesised } from "../state";
import { showPath } from "./show";

function Source({ step: { src, srcIsNear } }: { step: PathStep }): ReactNode {
  if (!src) return null;
  const title = `${srcIsNear ? "Synthesis rebuilt this logic. It feeds " : ""}${src.file}:${src.line}`;
  return (
    <span className="timing-source" title={title}>
      {srcIsNear && <span className="muted">near </span>}
      {src.file.split("/").at(-1)}:{src.line}
    </span>
  );
}

/** How the required time comes about, as a sum. */
function requirement(path: TimingPath): string {
  const { check, capture, captureNs, uncertaintyNs, creditNs, borrowedNs, marginNs } = path;
  const sign = sideOf(check) === "setup" ? -1 : 1;
  const term = (time: number, name: string): string =>
    time === 0 ? "" : ` ${sign * time < 0 ? "−" : "+"} ${name} ${formatNs(Math.abs(time))}`;
  return `${capture.clock} ${capture.edge} ${formatNs(captureNs)}${term(uncertaintyNs, "uncertainty")}${term(-creditNs, "shared clock path")}${term(-borrowedNs, "borrowed")}${term(marginNs, check)}`;
}

/** One path, cell by cell. */
export function PathDetail({ made, path }: { made: Synthesised; path: TimingPath }): ReactNode {
  const [chosen, setChosen] = useState<PathStep>();
  const longest = path.steps.reduce((most, { delayNs }) => Math.max(most, delayNs), 0);
  const columns: Column<PathStep>[] = [
    {
      header: "Pin",
      width: "100%",
      mono: true,
      cell: ({ pin, edge }) => (
        <span className="timing-signed">
          <span className="muted" role="img" aria-label={edge} title={edge}>
            {edge === "rise" ? "↑" : "↓"}
          </span>
          <Name>{pin}</Name>
        </span>
      ),
    },
    { header: "Cell", mono: true, cell: ({ cell }) => (cell ? shortType(cell) : "port") },
    {
      header: "Delay",
      numeric: true,
      cell: ({ delayNs }) => <Share share={delayNs / longest}>{formatNs(delayNs)}</Share>,
    },
    { header: "Time", numeric: true, cell: ({ arrivalNs }) => formatNs(arrivalNs) },
    { header: "Slew", numeric: true, cell: ({ slewNs }) => formatNs(slewNs) },
    { header: "Load (fF)", numeric: true, cell: ({ loadPf }) => (1000 * loadPf).toFixed(1) },
    { header: "Fan-out", numeric: true, cell: ({ fanout }) => fanout },
    { header: "Source", cell: (step) => <Source step={step} /> },
  ];
  return (
    <div className="timing-detail">
      <PanelBody>
        <Table
          label={`Path from ${path.startpoint} to ${path.endpoint}`}
          columns={columns}
          rows={path.steps}
          isSelected={(step) => step === chosen}
          onSelect={(step) => {
            setChosen(step);
            showPath(made, path, step);
          }}
        />
      </PanelBody>
      <p className="timing-sum">
        <span className="timing-signed">
          <Verdict passes={path.slackNs >= 0} /> Slack <strong>{formatNs(path.slackNs)}</strong>
        </span>
        {Math.abs(path.launchNs) >= 0.0005 && (
          <span title="When the clock reaches the first register, or data passes an open latch">
            Starts <strong>{formatNs(path.launchNs)}</strong>
          </span>
        )}
        <span>
          Arrives <strong>{formatNs(path.arrivalNs)}</strong>
        </span>
        <span
          className="truncate"
          title={`After ${path.launch.clock} ${path.launch.edge}: ${requirement(path)}`}
        >
          Required <strong>{formatNs(path.requiredNs)}</strong>{" "}
          <span className="muted">= {requirement(path)}</span>
        </span>
      </p>
    </div>
  );
}
