import { isElf, readElf } from "@lateen/memory-image";
import { formatBytes } from "@lateen/project";
import { MemoryStick } from "lucide-react";
import { useLayoutEffect, useMemo, useRef, useState, type ReactNode } from "react";
import { runCommand } from "../../shell/registry";
import { Button, CommitInput, Spacer, Toolbar } from "../../ui";

/** With 16 bytes a row, the largest file stays below the tallest element that Firefox draws. */
const ROW_HEIGHT = 17;
const MOST_ROWS = 1 << 20;
/** The width that 16 bytes in a row need. */
const WIDE = 580;

const hex = (value: number, digits: number): string => value.toString(16).padStart(digits, "0");

function describe(bytes: Uint8Array): string {
  const size = formatBytes(bytes.length);
  try {
    const elf = isElf(bytes) && readElf(bytes);
    if (!elf) return size;
    return `${size}, ${elf.bits}-bit ${elf.byteOrder}-endian ELF, entry 0x${elf.entry.toString(16)}`;
  } catch {
    return `${size}, a damaged ELF`;
  }
}

function HexRow(props: {
  bytes: Uint8Array;
  offset: number;
  columns: number;
  marked: number | undefined;
}): ReactNode {
  const { bytes, offset, columns, marked } = props;
  const row = [...bytes.subarray(offset, offset + columns)];
  const printable = row.map((byte) => (byte >= 32 && byte < 127 ? String.fromCharCode(byte) : "."));
  return (
    <div className="hex-row" style={{ top: (offset / columns) * ROW_HEIGHT }}>
      <span className="muted">{hex(offset, 6)} </span>
      {row.map((byte, column) => (
        <span key={column} className={byte === 0 ? "muted" : undefined}>
          {" "}
          {offset + column === marked ? <mark>{hex(byte, 2)}</mark> : hex(byte, 2)}
        </span>
      ))}
      <span className="muted">
        {"   ".repeat(columns - row.length)}
        {"  "}
        {printable.join("")}
      </span>
    </div>
  );
}

/** A file that is not text. Only the rows in sight exist. */
export default function HexView({ path, bytes }: { path: string; bytes: Uint8Array }): ReactNode {
  const scroller = useRef<HTMLDivElement>(null);
  const [size, setSize] = useState({ width: 0, height: 0 });
  const [top, setTop] = useState(0);
  const [marked, setMarked] = useState<number>();
  const summary = useMemo(() => describe(bytes), [bytes]);
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([entry]) => entry && setSize(entry.contentRect));
    if (scroller.current) observer.observe(scroller.current);
    return () => observer.disconnect();
  }, []);

  const columns = size.width >= WIDE || bytes.length > 8 * MOST_ROWS ? 16 : 8;
  const rows = Math.ceil(bytes.length / columns);
  const first = Math.floor(top / ROW_HEIGHT);
  const count = Math.min(Math.ceil(size.height / ROW_HEIGHT) + 1, rows - first);
  const offsets = Array.from({ length: count }, (_, row) => (first + row) * columns);

  function goTo(text: string): string | undefined {
    if (text.trim() === "") return void setMarked(undefined);
    const offset = /^\s*(0x)?[\da-f]+\s*$/i.test(text) ? parseInt(text, 16) : NaN;
    if (!(offset < bytes.length)) return `From 0 to ${hex(bytes.length - 1, 1)}`;
    setMarked(offset);
    scroller.current?.scrollTo({
      top: Math.floor(offset / columns) * ROW_HEIGHT - size.height / 2,
    });
    return undefined;
  }

  return (
    <>
      <Toolbar label="Binary file">
        <CommitInput
          mono
          className="hex-offset"
          aria-label="Go to a hexadecimal offset"
          placeholder="Go to 0x…"
          value={marked === undefined ? "" : `0x${hex(marked, 1)}`}
          onCommit={goTo}
        />
        <Spacer />
        <Button
          variant="ghost"
          icon={MemoryStick}
          onClick={() => void runCommand("files.fillMemory")}
        >
          Fill a memory…
        </Button>
      </Toolbar>
      <div
        ref={scroller}
        className="hex-view mono"
        role="group"
        aria-label={`The bytes of ${path}`}
        tabIndex={0}
        data-autofocus
        onScroll={(event) => setTop(event.currentTarget.scrollTop)}
      >
        <div style={{ height: rows * ROW_HEIGHT }}>
          {offsets.map((offset) => (
            <HexRow key={offset} bytes={bytes} offset={offset} columns={columns} marked={marked} />
          ))}
        </div>
      </div>
      <div className="hex-summary muted truncate">{summary}</div>
    </>
  );
}
