import { baseName } from "@lateen/project";
import { formatTime } from "@lateen/sim-wasm";
import { useVirtualizer } from "@tanstack/react-virtual";
import { Copy, Eraser, SquareTerminal } from "lucide-react";
import { useEffect, useRef, type ReactNode } from "react";
import { clearConsole, useConsole, type ConsoleLine } from "../../stores/console";
import { revealSource } from "../../stores/editor";
import { showPanel } from "../../stores/layout";
import { setCursor } from "../../stores/selection";
import { copyText, EmptyState, IconButton, PanelBody, ToneIcon } from "../../ui";
import "./console.css";

const LINE_HEIGHT = 20;

function showMoment(time: bigint): void {
  setCursor(time);
  showPanel("waves");
}

function Line({ line: { kind, text, time, src } }: { line: ConsoleLine }): ReactNode {
  return (
    <>
      {time !== undefined && (
        <button type="button" className="time" onClick={() => showMoment(time)}>
          {formatTime(time)}
        </button>
      )}
      {kind === "warn" && <ToneIcon tone="warning" label="Warning" />}
      {kind === "error" && <ToneIcon tone="danger" label="Error" />}
      <span className={kind === "note" ? "muted" : undefined}>{text}</span>
      {src && (
        <button type="button" onClick={() => revealSource(src)}>
          {baseName(src.file)}:{src.line}
        </button>
      )}
    </>
  );
}

function Lines({ lines }: { lines: readonly ConsoleLine[] }): ReactNode {
  const scroller = useRef<HTMLDivElement>(null);
  const following = useRef(true);
  // oxlint-disable-next-line react/incompatible-library -- the page does not use React Compiler
  const list = useVirtualizer({
    count: lines.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => LINE_HEIGHT,
    paddingStart: 4,
    paddingEnd: 4,
  });
  useEffect(() => {
    if (following.current) list.scrollToIndex(lines.length - 1, { align: "end" });
  }, [lines, list]);
  return (
    <PanelBody
      ref={scroller}
      onScroll={({ currentTarget: { scrollHeight, scrollTop, clientHeight } }) => {
        following.current = scrollHeight - scrollTop - clientHeight < 2 * LINE_HEIGHT;
      }}
    >
      <div className="console-lines mono" style={{ height: list.getTotalSize() }}>
        {list.getVirtualItems().map(({ index, start }) => (
          <div key={index} ref={list.measureElement} data-index={index} style={{ top: start }}>
            {lines[index] && <Line line={lines[index]} />}
          </div>
        ))}
      </div>
    </PanelBody>
  );
}

export default function ConsolePanel(): ReactNode {
  const lines = useConsole((state) => state.lines);
  if (lines.length === 0) {
    return (
      <EmptyState icon={SquareTerminal} title="Nothing printed">
        What <code>m.print</code>, <code>$display</code> and <code>console.log</code> write appears
        here.
      </EmptyState>
    );
  }
  const copy = (): Promise<void> => copyText(lines.map(({ text }) => text).join("\n"));
  return (
    <div className="console">
      <Lines lines={lines} />
      <div className="console-tools">
        <IconButton icon={Copy} label="Copy all" onClick={copy} />
        <IconButton icon={Eraser} label="Clear the console" onClick={clearConsole} />
      </div>
    </div>
  );
}
