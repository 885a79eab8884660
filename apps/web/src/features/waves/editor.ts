import {
  FEMTOSECONDS,
  formatLiteral,
  formatOf,
  formatTicks,
  partsNamed,
  valuesAt,
  type Part,
  type TraceValue,
} from "@lateen/waveform";
import type { EditorPlace, HoverLine } from "../../shell/feature";
import { useDesign } from "../../stores/design";
import { useRun } from "../../stores/run";
import { useSelection } from "../../stores/selection";
import { toast } from "../../ui";
import { showSignals } from "./show";

const MOST_INSTANCES = 8;

function partsAt(place: EditorPlace): Part[] {
  const { netlist } = useDesign.getState();
  return netlist && place.path !== "" ? partsNamed(netlist, place) : [];
}

function describe(part: Part, value: TraceValue): string {
  const text = formatLiteral(value, part);
  return formatOf(part) === "hex" && typeof value === "bigint" ? `${text} (${value})` : text;
}

/** The value at the cursor of the signal under the pointer, in each instance of its component. */
export async function hoverLines(place: EditorPlace): Promise<HoverLine[]> {
  const { trace, time: now } = useRun.getState();
  const all = partsAt(place).filter(({ rows }) => !rows);
  const parts = all.slice(0, MOST_INSTANCES);
  if (!trace || parts.length === 0) return [];
  const { cursor = now } = useSelection.getState();
  const time = cursor < now ? cursor : now;
  const values = await valuesAt(
    trace,
    parts.map(({ probe }) => probe),
    time,
  ).catch(() => undefined);
  if (!values) return [];
  const more = all.length > parts.length ? `, and ${all.length - parts.length} more instances` : "";
  const stale = useDesign.getState().stale ? ", in the last good build" : "";
  return [
    ...parts.map((part, index) => ({
      text: `${part.path} = ${describe(part, values[index])}`,
      code: true,
    })),
    { text: `At ${formatTicks(time, { timescale: FEMTOSECONDS })}${stale}${more}` },
  ];
}

export async function showNamed(place: EditorPlace): Promise<void> {
  const paths = partsAt(place).map(({ path }) => path);
  if (paths.length > 0) await showSignals(paths);
  else
    toast(
      place.path
        ? `${place.path} is not a signal of the design`
        : "Put the caret on a signal's name",
    );
}
