import { ListPlus } from "lucide-react";
import {
  useEffect,
  useMemo,
  useState,
  type CSSProperties,
  type KeyboardEvent,
  type PointerEvent,
  type ReactNode,
} from "react";
import { Button, ContextMenu, EmptyState } from "../../ui";
import { actionFor, runAction } from "./actions";
import { ColumnEdges, useColumnWidths } from "./Columns";
import { RULER_HEIGHT, lineAt, placeLines, useSize } from "./geometry";
import {
  gapUnder,
  isOverWaves,
  lineUnder,
  pressOnName,
  pressOnWaves,
  timeUnder,
  turnWheel,
  type Gap,
} from "./gestures";
import { LineRow, rowId } from "./LineRow";
import { addRows, goToSource, renameGroup, selectLine } from "./list";
import { useLoader } from "./loader";
import { lineMenu } from "./menus";
import { Overlay } from "./Overlay";
import { Overview } from "./Overview";
import { draggedRows } from "./SignalTree";
import { useViewer } from "./viewer";
import { WaveCanvas } from "./WaveCanvas";
import "./area.css";

/** Lines this far out of sight are loaded too, so that scrolling finds them ready. */
const LINES_AHEAD = 6;

function onKeyDown(event: KeyboardEvent): void {
  const action = event.target === event.currentTarget ? actionFor(event.nativeEvent) : undefined;
  if (!action) return;
  event.preventDefault();
  event.stopPropagation();
  runAction(action);
}

/** The names, the values and the waves. They scroll as one, on a stage that itself stays put. */
export function WaveArea(): ReactNode {
  const lines = useViewer((state) => state.lines);
  const active = useViewer((state) => state.active);
  const [element, setElement] = useState<HTMLElement | null>(null);
  const [scrollTop, setScrollTop] = useState(0);
  const [gap, setGap] = useState<Gap>();
  const [stretch, setStretch] = useState<[bigint, bigint]>();
  const { width, height, ratio } = useSize(element);
  const columns = useColumnWidths(lines, width);
  const left = columns.names + columns.values;
  const size = { width: Math.max(0, width - left), height, ratio };

  const placed = useMemo(() => placeLines(lines), [lines]);
  const stage = useMemo(
    () => element && { element, placed, left, width: size.width },
    [element, placed, left, size.width],
  );
  const first = lineAt(placed, scrollTop);
  const end = lineAt(placed, scrollTop + height - RULER_HEIGHT) + 1;
  const rows = useMemo(
    () =>
      placed.slice(first, end).map((row) => ({ ...row, top: row.top + RULER_HEIGHT - scrollTop })),
    [placed, first, end, scrollTop],
  );
  const nearby = useMemo(
    () => lines.slice(Math.max(0, first - LINES_AHEAD), end + LINES_AHEAD),
    [lines, first, end],
  );
  useLoader(nearby, size.width);

  const current = placed.find(({ line }) => line.key === active);
  const [activeTop, activeHeight = 0] = [current?.top, current?.height];
  useEffect(() => {
    if (!element || activeTop === undefined) return;
    const lowest = activeTop + activeHeight + RULER_HEIGHT - element.clientHeight;
    element.scrollTo({ top: Math.min(activeTop, Math.max(element.scrollTop, lowest)) });
  }, [element, activeTop, activeHeight]);
  useEffect(() => {
    if (!stage) return;
    // React's own wheel listener is passive, and could not keep the page from zooming.
    const onWheel = (event: WheelEvent): void => turnWheel(stage, event);
    stage.element.addEventListener("wheel", onWheel, { passive: false });
    return () => stage.element.removeEventListener("wheel", onWheel);
  }, [stage]);

  const onPointerDown = (press: PointerEvent): void => {
    if (!stage) return;
    const line = lineUnder(stage, press);
    if (press.button === 2 && line) {
      if (useViewer.getState().selected.has(line.key)) useViewer.setState({ active: line.key });
      else selectLine(line);
    }
    if (press.button !== 0) return;
    if (isOverWaves(stage, press)) pressOnWaves(stage, press, setStretch);
    else pressOnName(stage, press, setGap);
  };
  const last = placed.at(-1);
  const listHeight = RULER_HEIGHT + (last ? last.top + last.height : 0) + 8;
  const widths = {
    "--names": `${columns.names}px`,
    "--values": `${columns.values}px`,
  } as CSSProperties;
  return (
    <div className="waves-area" style={widths}>
      <ContextMenu items={lineMenu}>
        <div
          ref={setElement}
          className="waves-lines"
          role="treegrid"
          aria-label="Signals and their values"
          aria-multiselectable
          aria-rowcount={lines.length}
          aria-activedescendant={
            current && current.index >= first && current.index < end
              ? rowId(current.index)
              : undefined
          }
          tabIndex={0}
          data-autofocus
          onKeyDown={onKeyDown}
          onScroll={(event) => setScrollTop(Math.round(event.currentTarget.scrollTop))}
          onDragOver={(event) => {
            if (!stage || !draggedRows()) return;
            event.preventDefault();
            setGap(gapUnder(stage, event));
          }}
          onDragLeave={() => setGap(undefined)}
          onDrop={(event) => {
            const dropped = draggedRows();
            if (stage && dropped) addRows(dropped, gapUnder(stage, event).before);
            setGap(undefined);
          }}
        >
          <div style={{ height: Math.max(listHeight, height) }}>
            <div
              className="waves-stage"
              style={{ height }}
              onPointerDown={onPointerDown}
              onDoubleClick={(event) => {
                const line =
                  stage && !isOverWaves(stage, event) ? lineUnder(stage, event) : undefined;
                if (line?.group) renameGroup();
                else if (line) goToSource(line);
              }}
            >
              {rows.map((row) => (
                <LineRow key={row.line.key} row={row} />
              ))}
              <div className="waves-head" aria-hidden>
                <span>Signal</span>
                <span>Value</span>
              </div>
              <div className="waves-plot" aria-hidden>
                <WaveCanvas rows={rows} size={size} />
                {stage && (
                  <Overlay
                    width={size.width}
                    ratio={ratio}
                    stretch={stretch}
                    timeAtPointer={(point) => timeUnder(stage, point)}
                  />
                )}
              </div>
              {gap && (
                <div className="waves-gap" style={{ top: gap.top + RULER_HEIGHT - scrollTop }} />
              )}
            </div>
          </div>
        </div>
      </ContextMenu>
      <ColumnEdges widths={columns} />
      {lines.length === 0 && (
        <div className="waves-nothing">
          <EmptyState
            icon={ListPlus}
            title="No signals are listed"
            action={
              <>
                <Button onClick={() => runAction("search")}>Add signals</Button>
                <Button onClick={() => runAction("reset")}>Reset the list</Button>
              </>
            }
          />
        </div>
      )}
      <Overview />
    </div>
  );
}
