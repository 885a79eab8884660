import { STEP_TITLES, type Scene } from "@lateen/layout";
import { MonitorX } from "lucide-react";
import { useEffect, useRef, useState, type ReactNode } from "react";
import { useTokens } from "../../../theme";
import { EmptyState, ProgressBar, classes, errorMessage } from "../../../ui";
import { whole } from "../../timing/parts";
import { sceneOf, useLayoutView } from "../state";
import { titleOf } from "./describe";
import { listenForGestures, type Hover } from "./gestures";
import { Inspector } from "./Inspector";
import { pictureOf } from "./picture";
import { followSelection, pick } from "./probe";
import { Stage, mounted } from "./stage";
import { ViewToolbar } from "./ViewToolbar";

function LegendCard(): ReactNode {
  const tokens = useTokens();
  const legend = useLayoutView((state) => pictureOf(state, tokens)?.legend);
  const isLive = useLayoutView((state) => sceneOf(state) === state.frame);
  if (!legend) return null;
  if (legend.kind === "scale") {
    return (
      <div className="layout-card layout-legend scale" role="group" aria-label="Legend">
        <span>{legend.title}</span>
        <div aria-hidden />
        <small>{legend.cold}</small>
        <small>{legend.hot}</small>
      </div>
    );
  }
  return (
    <div className="layout-card layout-legend" role="group" aria-label="Legend">
      {legend.keys.map(({ title, colour, cells }) => (
        <button
          key={title}
          type="button"
          disabled={isLive}
          onClick={() => pick({ kind: "group", title, cells, nets: [] })}
        >
          <i style={{ background: colour }} />
          <span className="truncate">{title}</span>
          <small>{whole(cells.length)}</small>
        </button>
      ))}
    </div>
  );
}

function RunCard(): ReactNode {
  const run = useLayoutView((state) => state.run);
  if (!run) return null;
  return (
    <div className="layout-card layout-running">
      <strong>{run.step ? STEP_TITLES[run.step] : "Starting"}</strong>
      <span className="muted truncate">{run.detail}</span>
      <ProgressBar label="Laying out" fraction={run.fraction || undefined} />
    </div>
  );
}

function Readout({ scene, hover }: { scene: Scene; hover: Hover }): ReactNode {
  const [x, y] = [hover.x, hover.y].map((length) => (length / scene.unitsPerMicron).toFixed(3));
  return (
    <div className="layout-readout mono truncate">
      {x}, {y} µm {hover.picked && <strong>{titleOf(scene, hover.picked)}</strong>}
    </div>
  );
}

export function Viewer(): ReactNode {
  const scene = useLayoutView(sceneOf);
  const picked = useLayoutView((state) => state.picked);
  const isMeasuring = useLayoutView((state) => state.isMeasuring);
  const host = useRef<HTMLDivElement>(null);
  const [hover, setHover] = useState<Hover>();
  const [fault, setFault] = useState<string>();

  // The canvases are made here, since one whose context has been given up cannot be used again.
  useEffect(() => {
    const element = host.current;
    if (!element) return undefined;
    const [layout, overlay] = [document.createElement("canvas"), document.createElement("canvas")];
    element.replaceChildren(layout, overlay);
    try {
      const stage = (mounted.stage = new Stage(layout, overlay));
      const stops = [listenForGestures(element, stage, setHover), followSelection()];
      return () => {
        for (const stop of stops) stop();
        stage.dispose();
        mounted.stage = undefined;
      };
    } catch (error) {
      queueMicrotask(() => setFault(errorMessage(error)));
      return undefined;
    }
  }, []);

  if (fault) {
    return (
      <EmptyState icon={MonitorX} title="The layout cannot be drawn">
        {fault} The report and the downloads still work.
      </EmptyState>
    );
  }
  return (
    <>
      {scene && <ViewToolbar scene={scene} />}
      <div className="layout-stage">
        <div
          ref={host}
          className={classes("layout-canvases", isMeasuring && "measuring")}
          tabIndex={0}
          role="application"
          aria-label="The layout. Arrows pan, plus and minus zoom, F shows the whole die, and slash searches."
        />
        <div className="layout-corner">
          <RunCard />
          <LegendCard />
        </div>
        {scene && picked && <Inspector scene={scene} picked={picked} />}
        {scene && hover && <Readout scene={scene} hover={hover} />}
      </div>
    </>
  );
}
