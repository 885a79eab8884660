import { formatTime, parseDuration } from "@lateen/sim-wasm";
import type { Feature } from "../../shell/feature";
import { useProject } from "../../stores/project";
import { changeRunView, runView } from "../../stores/run-view";
import { setCursor, useSelection } from "../../stores/selection";
import { followProject } from "./builder";
import { RUN_COMMANDS } from "./commands";
import "./run.css";
import { RunBar } from "./RunBar";
import { BuildStatus, RunStatus } from "./status";

function keepCursorWithProject(): void {
  useProject.subscribe(({ id }, before) => {
    if (id === before.id) return;
    const { cursor } = runView.get();
    setCursor(cursor === undefined ? undefined : parseDuration(cursor));
  });
  useSelection.subscribe(({ cursor }, before) => {
    const text = cursor === undefined ? undefined : formatTime(cursor);
    if (cursor !== before.cursor && text !== runView.get().cursor) changeRunView({ cursor: text });
  });
}

/** Builds the project as it changes, and runs the result. */
export const run: Feature = {
  id: "run",
  commands: Object.values(RUN_COMMANDS),
  slots: { topCentre: RunBar, statusStart: BuildStatus, statusEnd: RunStatus },
  start() {
    followProject();
    keepCursorWithProject();
  },
};
