import { STEP_TITLES } from "@lateen/layout";
import { FolderOpen, Microchip, Play, Settings2, Square } from "lucide-react";
import type { ReactNode } from "react";
import { showManual } from "../../stores/manual";
import { Button, EmptyState, IconButton, ProgressBar, Spacer, Toolbar } from "../../ui";
import { PeriodField } from "../timing/parts";
import "../timing/timing.css";
import { DieMenu } from "./DieMenu";
import { DownloadMenu } from "./DownloadMenu";
import "./layout.css";
import { Notices } from "./Notices";
import { pickLayoutFiles } from "./open";
import { layOut } from "./run";
import { SettingsDialog } from "./SettingsDialog";
import { sceneOf, useLayoutView } from "./state";
import { DownloadDialog } from "./technology/DownloadDialog";
import { TechnologyMenu } from "./technology/TechnologyMenu";
import { Viewer } from "./view/Viewer";

const closeDialog = (): void => useLayoutView.setState({ dialog: undefined });

function RunButton(): ReactNode {
  const cancel = useLayoutView((state) => state.run?.cancel);
  return (
    <Button
      variant={cancel ? "normal" : "primary"}
      icon={cancel ? Square : Play}
      onClick={cancel ?? layOut}
    >
      {cancel ? "Cancel" : "Lay out"}
    </Button>
  );
}

function Waiting(): ReactNode {
  const run = useLayoutView((state) => state.run);
  if (run) {
    return (
      <EmptyState
        title={run.detail || (run.step ? STEP_TITLES[run.step] : "Reading the technology")}
      >
        <div className="timing-working">
          <ProgressBar label="Laying out" fraction={run.fraction || undefined} />
        </div>
      </EmptyState>
    );
  }
  const actions = (
    <>
      <Button icon={FolderOpen} onClick={pickLayoutFiles}>
        Open a GDS or DEF file…
      </Button>
      <Button variant="ghost" onClick={() => showManual("layout-viewer")}>
        Learn more
      </Button>
    </>
  );
  return (
    <EmptyState icon={Microchip} title="See it as a chip" action={actions}>
      Lay out places and routes the design while you watch, then checks it and writes a GDS. The
      built-in technology works at once. For a chip that can be made, choose sky130.
    </EmptyState>
  );
}

export default function LayoutPanel(): ReactNode {
  const hasScene = useLayoutView((state) => sceneOf(state) !== undefined);
  const dialog = useLayoutView((state) => state.dialog);
  return (
    <>
      <Toolbar label="Layout">
        <RunButton />
        <TechnologyMenu />
        <DieMenu />
        <span className="timing-fields">
          <PeriodField />
        </span>
        <IconButton
          icon={Settings2}
          label="Layout settings"
          onClick={() => useLayoutView.setState({ dialog: "settings" })}
        />
        <Spacer />
        <IconButton icon={FolderOpen} label="Open a GDS or DEF file" onClick={pickLayoutFiles} />
        {hasScene && <DownloadMenu />}
      </Toolbar>
      <Notices />
      {hasScene ? <Viewer /> : <Waiting />}
      {dialog === "settings" && <SettingsDialog onClose={closeDialog} />}
      {dialog === "download" && <DownloadDialog onClose={closeDialog} />}
    </>
  );
}
