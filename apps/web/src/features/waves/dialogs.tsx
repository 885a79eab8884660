import { formatTicks, viewportEnd } from "@lateen/waveform";
import { useState, type ReactNode } from "react";
import { Button, Checkbox, Dialog, Segmented, Shortcut, toastError } from "../../ui";
import { ACTION_GROUPS, shortcutOf, type Action } from "./actions";
import { exportTrace } from "./files";
import { focusWaves } from "./layout";
import { clampTime, markedRange } from "./navigate";
import { useViewer, type ShownTrace } from "./viewer";

function close(): void {
  useViewer.setState({ dialog: undefined });
  requestAnimationFrame(focusWaves);
}

export function ExportDialog({ trace }: { trace: ShownTrace }): ReactNode {
  const [signals, setSignals] = useState<"listed" | "all">("all");
  const [when, setWhen] = useState<"whole" | "view" | "marked">("whole");
  const [withGtkw, setWithGtkw] = useState(true);
  const viewport = useViewer((state) => state.viewport);
  const { info } = trace;
  const marked = markedRange();
  const inView = [clampTime(viewport.start), clampTime(viewportEnd(viewport))] as const;
  const [from, to] =
    (when === "marked" && marked) || (when === "view" ? inView : [info.start, info.end]);
  const run = (): void => {
    const { view, rows, cursor } = useViewer.getState();
    const zoom = { from: `${inView[0]}`, to: `${inView[1]}` };
    exportTrace(trace, {
      signals,
      from,
      to,
      withGtkw,
      cursor,
      view: { ...view, rows: [...rows], zoom },
    }).catch((error: unknown) => toastError("Could not export the waveforms", error));
    close();
  };
  return (
    <Dialog
      title="Export waveforms"
      description={`A VCD file from ${formatTicks(from, info)} to ${formatTicks(to, info)}.`}
      onClose={close}
      actions={
        <>
          <Button onClick={close}>Cancel</Button>
          <Button variant="primary" onClick={run}>
            Export
          </Button>
        </>
      }
    >
      <div className="waves-export">
        <span>Signals</span>
        <Segmented
          label="Signals"
          value={signals}
          onChange={setSignals}
          options={[
            { value: "all", label: "All" },
            { value: "listed", label: "Listed" },
          ]}
        />
        <span>Time</span>
        <Segmented
          label="Time"
          value={when}
          onChange={setWhen}
          options={[
            { value: "whole", label: "Everything" },
            { value: "view", label: "In view" },
            ...(marked ? [{ value: "marked" as const, label: "Between markers" }] : []),
          ]}
        />
        <span />
        <Checkbox
          label="Also a GTKW file, which opens GTKWave on this view"
          checked={withGtkw}
          onChange={setWithGtkw}
        />
      </div>
    </Dialog>
  );
}

const POINTER = [
  ["Set the cursor", "Click"],
  ["Pan", "Drag, or Shift+wheel"],
  ["Zoom", "Ctrl+wheel, or pinch"],
  ["Zoom to a stretch", "Shift+drag"],
  ["Reorder", "Drag a name"],
  ["Go to source", "Double-click a name"],
];

export function KeysDialog(): ReactNode {
  return (
    <Dialog
      title="Waveform keys"
      description="They work while the list of signals has the keyboard."
      wide
      onClose={close}
    >
      <div className="waves-keys" tabIndex={0}>
        {Object.entries(ACTION_GROUPS).map(([heading, actions]) => (
          <section key={heading}>
            <h3>{heading}</h3>
            {Object.values<Action>(actions).map((action) => {
              const keys = shortcutOf(action);
              return (
                keys && (
                  <p key={action.title}>
                    {action.title.replace("…", "")} <Shortcut keys={keys} />
                  </p>
                )
              );
            })}
          </section>
        ))}
        <section>
          <h3>Pointer</h3>
          {POINTER.map(([what, how]) => (
            <p key={what}>
              {what} <span className="ui-kbd">{how}</span>
            </p>
          ))}
        </section>
      </div>
    </Dialog>
  );
}
