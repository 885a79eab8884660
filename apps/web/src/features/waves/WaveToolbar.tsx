import { formatTicks } from "@lateen/waveform";
import {
  ArrowLeftToLine,
  ArrowRightToLine,
  Ellipsis,
  Flag,
  ListTree,
  Maximize2,
  Radio,
  Search,
  SquareActivity,
  X,
  ZoomIn,
  ZoomOut,
  type LucideIcon,
} from "lucide-react";
import type { ReactNode } from "react";
import { cycleAt } from "../../stores/run";
import { CommitInput, IconButton, Menu, Select, Separator, Spacer, Toolbar } from "../../ui";
import { ACTIONS, runAction, shortcutOf, type ActionId } from "./actions";
import { setPanelLayout } from "./layout";
import { panelMenu } from "./menus";
import { goToTyped } from "./navigate";
import { setOpened, useOpened } from "./opened";
import { useViewer } from "./viewer";

function ActionButton({
  id,
  icon,
  pressed,
}: {
  id: ActionId;
  icon: LucideIcon;
  pressed?: boolean;
}): ReactNode {
  const action = ACTIONS[id];
  return (
    <IconButton
      icon={icon}
      label={action.title}
      shortcut={shortcutOf(action)}
      pressed={pressed}
      onClick={() => runAction(id)}
    />
  );
}

function CursorField(): ReactNode {
  const trace = useViewer((state) => state.trace);
  const cursor = useViewer((state) => state.cursor);
  if (!trace) return null;
  const { kind, info, period } = trace;
  const time = cursor ?? info.end;
  const cycle = kind === "file" ? period && time / period : cycleAt(time);
  return (
    <>
      <CommitInput
        mono
        className="waves-time"
        aria-label="Cursor time"
        value={formatTicks(time, info)}
        onCommit={goToTyped}
      />
      <span className="waves-cycle muted">
        {[
          cycle !== undefined && `cycle ${cycle.toLocaleString("en-US")}`,
          cursor === undefined && "now",
        ]
          .filter(Boolean)
          .join(", ")}
      </span>
    </>
  );
}

/** Shown once there is more than the simulation to look at. */
function SourceChoice(): ReactNode {
  const name = useOpened((state) => state.trace?.name);
  const inFront = useOpened((state) => state.inFront);
  if (name === undefined) return null;
  return (
    <span className="waves-source">
      <Select
        label="Trace"
        value={inFront ? "file" : "simulation"}
        options={[
          { value: "simulation", label: "Simulation" },
          { value: "file", label: name },
        ]}
        onChange={(value) => useOpened.setState({ inFront: value === "file" })}
      />
      <IconButton icon={X} label={`Close ${name}`} onClick={() => setOpened(undefined)} />
    </span>
  );
}

export function WaveToolbar({ showsTree }: { showsTree: boolean }): ReactNode {
  const kind = useViewer((state) => state.trace?.kind);
  const following = useViewer((state) => state.following);
  return (
    <Toolbar label="Waveform tools">
      {kind && (
        <>
          <IconButton
            icon={ListTree}
            label="Signal tree"
            shortcut="/"
            pressed={showsTree}
            onClick={() => setPanelLayout({ tree: !showsTree })}
          />
          <Separator />
          <ActionButton id="zoomOut" icon={ZoomOut} />
          <ActionButton id="zoomIn" icon={ZoomIn} />
          <ActionButton id="fit" icon={Maximize2} />
          <Separator />
          <ActionButton id="previousEdge" icon={ArrowLeftToLine} />
          <ActionButton id="nextEdge" icon={ArrowRightToLine} />
          <ActionButton id="find" icon={Search} />
          <ActionButton id="marker" icon={Flag} />
          <Separator />
          <CursorField />
        </>
      )}
      <Spacer />
      <SourceChoice />
      {kind && kind !== "file" && <ActionButton id="follow" icon={Radio} pressed={following} />}
      {kind && <ActionButton id="diagram" icon={SquareActivity} />}
      {kind && (
        <Menu items={panelMenu}>
          <IconButton icon={Ellipsis} label="More waveform actions" />
        </Menu>
      )}
    </Toolbar>
  );
}
