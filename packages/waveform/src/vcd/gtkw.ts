import type { SignalTree } from "../trace/types";
import { firstRows } from "../view/first-view";
import { formatOf, fractionOf } from "../view/format";
import { findPart, type Part } from "../view/parts";
import type { SignalRow, ValueFormat, WaveColor, WaveView } from "../view/saved";
import { VcdNames } from "./names";

export interface GtkwOptions {
  /** The VCD file that `VcdWriter` wrote for the same tree, as GTKWave should look for it. */
  readonly dumpfile: string;
  /** Defaults to the first view. Its times count in the VCD file's ticks. */
  readonly view?: WaveView | undefined;
  /** The trace's last time, to fit it into the window if the view has no zoom. */
  readonly end?: bigint | undefined;
  readonly cursor?: bigint | undefined;
}

/** GTKWave's trace flags. */
const Flag = {
  rightJustify: 0x20,
  blank: 0x200,
  analogStep: 0x8000,
  analogStretch: 0x2_0000,
  closed: 0x40_0000,
  groupBegin: 0x80_0000,
  groupEnd: 0x100_0000,
  collapsed: 0x1000,
};
const FORMAT_FLAGS: Record<ValueFormat, number> = {
  hex: 0x2,
  instruction: 0x2,
  unsigned: 0x4,
  name: 0x4,
  // GTKWave's "bits to real", which reads singles and doubles.
  float: 0x4_0000,
  binary: 0x8,
  octal: 0x10,
  signed: 0x400,
  ascii: 0x800,
  fixed: 0x4000_0400,
  ufixed: 0x4000_0004,
};
const COLORS: Record<WaveColor, number> = {
  pink: 1,
  orange: 2,
  yellow: 3,
  green: 4,
  cyan: 5,
  blue: 6,
  violet: 7,
};

/** A GTKWave save file with the view's signals, groups, formats, colours, zoom and markers. */
export function writeGtkw(tree: SignalTree, options: GtkwOptions): string {
  const { dumpfile, view = {}, end, cursor } = options;
  const names = new VcdNames(tree);
  const from = BigInt(view.zoom?.from ?? 0);
  const span = Number(BigInt(view.zoom?.to ?? end ?? 1000) - from);
  // GTKWave shows 2^-zoom ticks in 200 pixels, and the window has room for about 1,000.
  const zoom = -Math.log2(Math.max(1, span / 5));
  const markers = Array.from({ length: 26 }, (_, index) => view.markers?.[index]?.time ?? "-1");
  const lines = [
    "[*] Written by Lateen",
    `[dumpfile] "${oneLine(dumpfile)}"`,
    `[timestart] ${from}`,
    "[size] 1500 800",
    `*${zoom.toFixed(6)} ${cursor ?? -1} ${markers.join(" ")}`,
  ];
  const flags = (bits: number): string => `@${bits.toString(16)}`;
  const addSignal = (row: SignalRow, inherited: number): void => {
    const part = findPart(tree, row.path);
    if (!part || part.rows) return;
    const own = formatOf(part, row);
    const format = own === "float" && !isSingleOrDouble(part) ? "hex" : own;
    const analog = row.analog ? Flag.analogStep : 0;
    lines.push(flags(FORMAT_FLAGS[format] | Flag.rightJustify | analog | inherited));
    if (row.color) lines.push(`[color] ${COLORS[row.color]}`);
    if (format === "fixed" || format === "ufixed") {
      lines.push(`[fpshift_count] ${fractionOf(part, row)}`);
    }
    lines.push(traceName(names, part));
    if (row.analog) lines.push(flags(Flag.analogStretch | inherited), "-", "-");
  };
  for (const row of view.rows ?? firstRows(tree)) {
    if ("path" in row) {
      addSignal(row, 0);
      continue;
    }
    const [closed, hidden] = row.collapsed ? [Flag.closed, Flag.collapsed] : [0, 0];
    lines.push(flags(Flag.groupBegin | Flag.blank | closed), `-${oneLine(row.group)}`);
    for (const member of row.rows) addSignal(member, hidden);
    lines.push(flags(Flag.groupEnd | Flag.blank | closed | hidden), `-${oneLine(row.group)}`);
  }
  return `${lines.join("\n")}\n`;
}

function isSingleOrDouble({ width, type }: Part): boolean {
  const exponentWidth = ({ 32: 8, 64: 11 } as Partial<Record<number, number>>)[width];
  return (
    exponentWidth !== undefined && (type?.kind !== "float" || type.exponentWidth === exponentWidth)
  );
}

/** GTKWave names a bit by its distance from the left, and a slice as a list of bits. */
function traceName(names: VcdNames, { probe, signal, path }: Part): string {
  const whole = names.path(probe) + names.range(probe);
  if (!probe.slice || probe.slice.width === signal.width) return whole;
  const left = signal.width - probe.slice.offset - probe.slice.width;
  const bits = Array.from({ length: probe.slice.width }, (_, bit) => `(${left + bit})${whole}`);
  return bits.length === 1 ? `${bits[0]}` : `#{${path.replace(/[^!-z]/g, "_")}} ${bits.join(" ")}`;
}

function oneLine(text: string): string {
  return text.replace(/[\p{Cc}"]/gu, " ");
}
