import { formatFrequency, formatNs } from "@lateen/timing";
import { Download } from "lucide-react";
import type { ReactNode } from "react";
import { Badge, Button, PanelBody, ToneIcon } from "../../../ui";
import { Figure, percent, whole } from "../../timing/parts";
import { downloadAll, downloadFile } from "../DownloadMenu";
import { useChange } from "../run";
import { useLayoutView, type Result } from "../state";
import { technologyTitle } from "../technology/chosen";
import { checkLines } from "./checks";

const TONES = { passed: "success", failed: "danger", "not checked": "warning" } as const;

function Figures({ result: { summary, timing } }: { result: Result }): ReactNode {
  const { dieUm, cells, utilisation, wireLengthUm, vias } = summary;
  const [width, height] = dieUm.map((side) => Number(side.toFixed(1)));
  const added = (cells.clock ?? 0) + (cells.repair ?? 0) + (cells.diode ?? 0);
  const [clock] = timing.clocks.filter(({ minPeriodNs }) => minPeriodNs);
  return (
    <dl className="timing-figures">
      <Figure label="Die" note={`${percent(utilisation)} full`}>
        {width} × {height} <span>µm</span>
      </Figure>
      <Figure label="Cells" note={`${whole(added)} added by the flow`}>
        {whole((cells.logic ?? 0) + (cells.block ?? 0) + added)}
      </Figure>
      <Figure label="Wire" note={`${whole(vias)} vias`}>
        {whole(wireLengthUm)} <span>µm</span>
      </Figure>
      {clock?.minPeriodNs && (
        <Figure
          label="Maximum frequency"
          note={typeof clock.skewNs === "number" && `Skew ${formatNs(clock.skewNs)} ns`}
        >
          {formatFrequency(clock.minPeriodNs)}
        </Figure>
      )}
    </dl>
  );
}

export function Summary({ result }: { result: Result }): ReactNode {
  const { isDone, technology, seconds, files } = result;
  const isStale = useChange() !== undefined;
  const gds = Object.keys(files).find((name) => name.endsWith(".gds"));
  return (
    <PanelBody className="layout-summary">
      <div>
        <p className="layout-verdict" role="status">
          <ToneIcon tone={isDone ? "success" : "danger"} />
          <strong>{isDone ? "Clean and in time" : "Not finished"}</strong>
          <span className="muted">
            {technologyTitle(technology)}, {seconds.toFixed(1)} s
          </span>
          {!technology.isManufacturable && <Badge tone="warning">Cannot be manufactured</Badge>}
          {isStale && <Badge tone="warning">Out of date</Badge>}
        </p>
        <Figures result={result} />
        <div className="layout-files">
          {gds && (
            <Button icon={Download} onClick={() => downloadFile(result, gds)}>
              GDS
            </Button>
          )}
          <Button variant="ghost" onClick={() => downloadAll(result)}>
            All {Object.keys(files).length} files
          </Button>
        </div>
      </div>
      <ul className="layout-checks" aria-label="Checks">
        {checkLines(result).map(({ name, state, note, page }) => (
          <li key={name}>
            <ToneIcon tone={TONES[state]} label={state} />
            <span>{name}</span>
            {page ? (
              <button
                type="button"
                className="timing-link"
                onClick={() => useLayoutView.setState({ page })}
              >
                {note}
              </button>
            ) : (
              <span className="muted">{note}</span>
            )}
          </li>
        ))}
      </ul>
    </PanelBody>
  );
}
