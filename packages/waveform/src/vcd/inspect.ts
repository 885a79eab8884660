import { designError } from "@lateen/netlist";
import { valuesAt } from "../trace/query";
import { decimalText, parseTime } from "../trace/time";
import type { TraceValue } from "../trace/types";
import { findPart } from "../view/parts";
import { searchSignals } from "../view/search";
import { signalPath } from "../trace/tree";
import type { VcdTrace } from "./trace";

export interface VcdQuestion {
  readonly path: string;
  /** In the file's own ticks, or with a unit. */
  readonly time: string;
}

export interface VcdReport {
  readonly timescale: string | null;
  readonly varCount: number;
  readonly lastTimestamp: string;
  /** A string of all the bits, a real's number, or a string's text; null if there is no value yet. */
  readonly values: (string | number | null)[];
}

/** A file's outline, and its values at the places asked for, as JSON can hold them. */
export async function inspectVcd(
  trace: VcdTrace,
  questions: readonly VcdQuestion[],
): Promise<VcdReport> {
  const info = await trace.info();
  const { tree, timescale } = info;
  const values: VcdReport["values"] = [];
  for (const { path, time } of questions) {
    const part = findPart(tree, path) ?? findPart(tree, path.replace(/(^|\.)\\/g, "$1"));
    if (!part) {
      const near = searchSignals(tree, path.split(".").at(-1) ?? "").slice(0, 3);
      const fix =
        near.length > 0 ? `try ${near.map((id) => signalPath(tree, id)).join(" or ")}` : undefined;
      throw designError({ code: "vcd-no-signal", message: `the file has no signal ${path}`, fix });
    }
    const ticks = parseTime(time, info);
    if (ticks === undefined) {
      const message = timescale
        ? `${time} is not a time`
        : `${time} is not a number of ticks, and the file has no timescale`;
      throw designError({ code: "vcd-bad-time", message });
    }
    const [value] = await valuesAt(trace, [part.probe], ticks < info.end ? ticks : info.end);
    values.push(spelled(value, part.width));
  }
  return {
    timescale: timescale ? `${timescale.magnitude} ${timescale.unit}` : null,
    varCount: trace.varCount,
    lastTimestamp: decimalText(info.end, info.decimals ?? 0),
    values,
  };
}

function spelled(value: TraceValue, width: number): string | number | null {
  if (typeof value === "bigint") return value.toString(2).padStart(width, "0");
  if (typeof value === "number") return Number.isFinite(value) ? value : String(value);
  if (value === undefined) return null;
  return "logic" in value ? value.logic : value.text;
}
