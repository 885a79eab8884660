import type { Scene } from "@lateen/layout";
import { Eraser, Maximize, Network, Route, Ruler, ZoomIn, ZoomOut } from "lucide-react";
import { useMemo, type ReactNode } from "react";
import { IconButton, Select, Separator, Spacer, Toolbar } from "../../../ui";
import { shownResult, useLayoutView } from "../state";
import { COLOURING_TITLES, colouringsOf } from "./colouring";
import { ZOOM_STEP, toggleRuler } from "./gestures";
import { pick } from "./probe";
import { Search } from "./Search";
import { mounted } from "./stage";

export function ViewToolbar({ scene }: { scene: Scene }): ReactNode {
  const result = useLayoutView(shownResult);
  const colouring = useLayoutView((state) => state.colouring);
  const showsClockTree = useLayoutView((state) => state.showsClockTree);
  const showsPath = useLayoutView(({ picked }) => picked?.kind === "path");
  const isMeasuring = useLayoutView((state) => state.isMeasuring);
  const hasRulers = useLayoutView(({ rulers }) => rulers.length > 0);
  const hasClocks = useMemo(
    () => !!scene.netlist?.nets.some(({ use }) => use === "clock"),
    [scene],
  );
  const colourings = colouringsOf(scene, result);
  return (
    <Toolbar label="View">
      <Select
        label="Colour by"
        variant="ghost"
        value={colourings.includes(colouring) ? colouring : "layers"}
        options={colourings.map((value) => ({ value, label: COLOURING_TITLES[value] }))}
        onChange={(chosen) => useLayoutView.setState({ colouring: chosen })}
      />
      <IconButton
        icon={Network}
        label="Clock tree"
        disabled={!hasClocks}
        pressed={showsClockTree && hasClocks}
        onClick={() => useLayoutView.setState({ showsClockTree: !showsClockTree })}
      />
      <IconButton
        icon={Route}
        label="Critical path"
        disabled={!result?.timing.paths.length}
        pressed={showsPath}
        onClick={() =>
          pick(showsPath ? undefined : { kind: "path", index: 0 }, { isRevealed: true })
        }
      />
      <IconButton
        icon={Ruler}
        label="Ruler"
        shortcut="R"
        pressed={isMeasuring}
        onClick={toggleRuler}
      />
      {hasRulers && (
        <IconButton
          icon={Eraser}
          label="Remove the rulers"
          onClick={() => useLayoutView.setState({ rulers: [] })}
        />
      )}
      <Spacer />
      <Search scene={scene} />
      <Separator />
      <IconButton
        icon={ZoomOut}
        label="Zoom out"
        shortcut="-"
        onClick={() => mounted.stage?.zoom(1 / ZOOM_STEP, undefined, true)}
      />
      <IconButton
        icon={ZoomIn}
        label="Zoom in"
        shortcut="="
        onClick={() => mounted.stage?.zoom(ZOOM_STEP, undefined, true)}
      />
      <IconButton
        icon={Maximize}
        label="Show the whole die"
        shortcut="F"
        onClick={() => mounted.stage?.flyTo(undefined)}
      />
    </Toolbar>
  );
}
