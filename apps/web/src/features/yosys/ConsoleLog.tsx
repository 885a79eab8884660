import { useVirtualizer } from "@tanstack/react-virtual";
import { useEffect, useRef, type ReactNode } from "react";
import { PanelBody } from "../../ui";
import type { LogLine } from "./console-store";

const LINE_HEIGHT = 18;

/** The log, which follows its end unless the user has scrolled away from it. */
export function ConsoleLog({ lines }: { lines: readonly LogLine[] }): ReactNode {
  const body = useRef<HTMLDivElement>(null);
  const follows = useRef(true);
  // oxlint-disable-next-line react/incompatible-library -- the page does not use React Compiler
  const list = useVirtualizer({
    count: lines.length,
    getScrollElement: () => body.current,
    estimateSize: () => LINE_HEIGHT,
    overscan: 60,
    paddingStart: 4,
    paddingEnd: 4,
  });
  useEffect(() => {
    if (lines.at(-1)?.kind === "command") follows.current = true;
    if (follows.current) body.current?.scrollTo({ top: body.current.scrollHeight });
  }, [lines]);
  const rows = list.getVirtualItems();
  return (
    <PanelBody
      ref={body}
      className="yosys-log mono"
      role="log"
      aria-label="Yosys log"
      aria-live="off"
      onScroll={({ currentTarget: { scrollTop, scrollHeight, clientHeight } }) => {
        follows.current = scrollHeight - scrollTop - clientHeight < 2 * LINE_HEIGHT;
      }}
    >
      <div style={{ height: list.getTotalSize(), paddingTop: rows[0]?.start }}>
        {rows.map(({ index }) => (
          <div key={index} className={lines[index]?.kind} style={{ height: LINE_HEIGHT }}>
            {lines[index]?.text}
          </div>
        ))}
      </div>
    </PanelBody>
  );
}
