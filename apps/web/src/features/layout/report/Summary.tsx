import { TILES } from "@lateen/layout";
import { formatFrequency, formatNs } from "@lateen/timing";
import { Download, Timer } from "lucide-react";
import type { ReactNode } from "react";
import { Badge, Button, PanelBody, ToneIcon } from "../../../ui";
import { Figure, percent, whole } from "../../timing/parts";
import { downloadAll, downloadFile } from "../DownloadMenu";
import { useChange } from "../run";
import { useSignOff } from "../sign-off";
import type { Result } from "../state";
import { technologyTitle } from "../technology/chosen";
import { CheckList, SignOffButton } from "./CheckList";
import { showInTiming } from "./to-timing";

/** Fuller than this, a tile seldom routes. */
const MOST_UTILISATION = 0.8;

function tileAdvice(tile: string | undefined, utilisation: number): string {
  const unitsOf = (size: string): number =>
    size.split("x").reduce((product, side) => product * Number(side), 1);
  if (!tile) return "";
  const smallest = TILES.find(
    (size) => utilisation * unitsOf(tile) <= MOST_UTILISATION * unitsOf(size),
  );
  return smallest && unitsOf(smallest) < unitsOf(tile)
    ? `; it should fit tile ${smallest}`
    : ` in tile ${tile}`;
}

function Figures({ result: { summary, timing, tile } }: { result: Result }): ReactNode {
  const { dieUm, cells, utilisation, wireLengthUm, vias } = summary;
  const [width, height] = dieUm.map((side) => Number(side.toFixed(1)));
  const added = (cells.clock ?? 0) + (cells.repair ?? 0) + (cells.diode ?? 0);
  const [clock] = timing.clocks.filter(({ minPeriodNs }) => minPeriodNs);
  return (
    <dl className="timing-figures">
      <Figure label="Die" note={`${percent(utilisation)} full${tileAdvice(tile, utilisation)}`}>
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
  const differs = useSignOff(
    (found) =>
      found.result === result &&
      [found.benches, found.equivalence].some((one) => one?.state === "failed"),
  );
  const gds = Object.keys(files).find((name) => name.endsWith(".gds"));
  return (
    <PanelBody className="layout-summary">
      <div>
        <p className="layout-verdict" role="status">
          <ToneIcon tone={isDone && !differs ? "success" : "danger"} />
          <strong>
            {differs ? "Differs from the source" : isDone ? "Clean and in time" : "Not finished"}
          </strong>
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
          <SignOffButton result={result} />
          <Button variant="ghost" icon={Timer} onClick={() => showInTiming(result)}>
            Timing and yield
          </Button>
        </div>
      </div>
      <CheckList result={result} />
    </PanelBody>
  );
}
