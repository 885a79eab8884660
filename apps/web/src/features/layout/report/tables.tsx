/** The report's lists. Choosing a row shows it in the layout. */
import { centreOf, clockBranches } from "@lateen/layout";
import { formatNs } from "@lateen/timing";
import { CircleCheck, Network, Route } from "lucide-react";
import { useMemo, type ReactNode } from "react";
import { showPanel } from "../../../stores/layout";
import { useTokens } from "../../../theme";
import { EmptyState, PanelBody, Table } from "../../../ui";
import { Name, Verdict, whole } from "../../timing/parts";
import { closeFile } from "../open";
import { shownResult, useLayoutView, type Picked, type Result } from "../state";
import { netTitle } from "../view/describe";
import { depthColour } from "../view/members";
import { pick } from "../view/probe";
import { micronsText } from "../wording";

const MOST_BRANCHES = 500;

function show(picked: Picked): void {
  if (useLayoutView.getState().opened) closeFile();
  showPanel("layout");
  pick(picked, { isRevealed: true });
}

const usePicked = (): Picked | undefined =>
  useLayoutView((state) => shownResult(state) && state.picked);

export function Violations({ result: { check, scene } }: { result: Result }): ReactNode {
  const picked = usePicked();
  if (check.count === 0) return <EmptyState icon={CircleCheck} title="No violations" />;
  const placeText = ({ x, y }: { x: number; y: number }): string =>
    [x, y].map((length) => micronsText(length, scene.unitsPerMicron)).join(", ");
  return (
    <PanelBody>
      <Table
        label="Violations"
        rows={check.violations}
        columns={[
          { header: "Rule", cell: ({ code }) => code, mono: true },
          { header: "What is wrong", cell: ({ message }) => <Name>{message}</Name>, width: "100%" },
          { header: "At, µm", cell: ({ where }) => placeText(centreOf(where)), numeric: true },
        ]}
        isSelected={(_, index) => picked?.kind === "violation" && picked.index === index}
        onSelect={(_, index) => show({ kind: "violation", index })}
      />
      {check.count > check.violations.length && (
        <p className="timing-aside muted">
          And {whole(check.count - check.violations.length)} more of the same kinds.
        </p>
      )}
    </PanelBody>
  );
}

export function Paths({ result: { timing } }: { result: Result }): ReactNode {
  const picked = usePicked();
  if (timing.paths.length === 0) return <EmptyState icon={Route} title="No path is timed" />;
  return (
    <PanelBody>
      <Table
        label="The worst paths"
        rows={timing.paths}
        columns={[
          { header: "Check", cell: ({ check }) => check },
          {
            header: "From",
            cell: ({ startpoint }) => <Name>{startpoint}</Name>,
            mono: true,
            width: "50%",
          },
          {
            header: "To",
            cell: ({ endpoint }) => <Name>{endpoint}</Name>,
            mono: true,
            width: "50%",
          },
          { header: "Arrival, ns", cell: ({ arrivalNs }) => formatNs(arrivalNs), numeric: true },
          {
            header: "Slack, ns",
            numeric: true,
            cell: ({ slackNs }) => (
              <span className="timing-signed spread">
                <Verdict passes={slackNs >= 0} />
                {formatNs(slackNs)}
              </span>
            ),
          },
        ]}
        isSelected={(_, index) => picked?.kind === "path" && picked.index === index}
        onSelect={(_, index) => show({ kind: "path", index })}
      />
    </PanelBody>
  );
}

export function Clocks({ result: { scene, timing, netLoads } }: { result: Result }): ReactNode {
  const [picked, tokens] = [usePicked(), useTokens()];
  const branches = useMemo(() => clockBranches(scene), [scene]);
  if (branches.length === 0) return <EmptyState icon={Network} title="The design has no clock" />;
  return (
    <PanelBody>
      {timing.clocks.map(({ name, skewNs, latencyNs }) => (
        <p key={name} className="timing-aside">
          <strong className="mono">{name}</strong>
          {typeof latencyNs === "number" && ` takes up to ${formatNs(latencyNs)} ns to arrive`}
          {typeof skewNs === "number" && `, with a skew of ${formatNs(skewNs)} ns`}
        </p>
      ))}
      <Table
        label="Clock tree"
        rows={branches.slice(0, MOST_BRANCHES)}
        columns={[
          {
            header: "Branch",
            mono: true,
            width: "100%",
            cell: ({ net, depth }) => (
              <span className="layout-branch" style={{ paddingLeft: 14 * depth }}>
                <i style={{ background: depthColour(tokens, depth) }} />
                {netTitle(scene, net)}
              </span>
            ),
          },
          { header: "Drives", cell: ({ loads }) => whole(loads.length), numeric: true },
          { header: "Clock pins below", cell: ({ sinks }) => whole(sinks), numeric: true },
          {
            header: "Load, fF",
            cell: ({ net }) => ((netLoads[net] ?? 0) * 1000).toFixed(1),
            numeric: true,
          },
        ]}
        isSelected={({ net }) => picked?.kind === "net" && picked.net === net}
        onSelect={({ net }) => show({ kind: "net", net })}
      />
    </PanelBody>
  );
}
