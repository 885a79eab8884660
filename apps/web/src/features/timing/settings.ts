import { textOf, type Project } from "@lateen/project";
import {
  MOST_SAMPLES,
  MOST_SEED,
  MOST_VARIATION,
  USUAL_VARIATION,
  type TimingGoal,
} from "@lateen/timing";
import * as v from "valibot";
import { viewState } from "../../stores/project";

const between = (low: number, high: number): v.GenericSchema<number> =>
  v.pipe(v.number(), v.minValue(low), v.maxValue(high));

const schema = v.object({
  version: v.literal(1),
  target: v.optional(v.picklist(["liberty", "ice40", "ecp5"]), "liberty"),
  flatten: v.optional(v.boolean(), false),
  periodNs: v.optional(between(1e-3, 1e9), 10),
  /** A path, or empty for none. Until it is set, the project's first SDC file is used. */
  sdc: v.optional(v.string()),
  allowUntimed: v.optional(v.boolean(), false),
  global: v.optional(between(0, MOST_VARIATION), USUAL_VARIATION.global),
  local: v.optional(between(0, MOST_VARIATION), USUAL_VARIATION.local),
  samples: v.optional(v.pipe(between(1, MOST_SAMPLES), v.integer()), 1000),
  seed: v.optional(v.pipe(between(0, MOST_SEED), v.integer()), 1),
});

export type Settings = v.InferOutput<typeof schema>;

/** Saved and shared with the project. The library is not: it belongs to the browser. */
export const settings = viewState("timing", schema, v.parse(schema, { version: 1 }));

export function changeSettings(change: Partial<Settings>): void {
  settings.set({ ...settings.get(), ...change });
}

export function isSdc(path: string): boolean {
  return /\.sdc$/i.test(path);
}

/** What an SDC file may `source`, or take its variables from. */
export function isConstraintFile(path: string): boolean {
  return /\.(sdc|tcl)$|(^|\/)config\.json$/i.test(path);
}

export function goalOf({ files }: Project, { periodNs, sdc, allowUntimed }: Settings): TimingGoal {
  const paths = Object.keys(files).filter(isSdc).sort();
  const file = sdc === "" ? undefined : (paths.find((path) => path === sdc) ?? paths[0]);
  if (file === undefined) return { periodNs, allowUntimed };
  const others = Object.fromEntries(
    Object.keys(files)
      .filter(isConstraintFile)
      .map((path) => [path, textOf(files[path]) ?? ""]),
  );
  return { periodNs, allowUntimed, sdc: { file, text: others[file] ?? "", others } };
}

/** They ask for the same times. */
export function sameConstraints(a: TimingGoal, b: TimingGoal): boolean {
  const texts = ({ sdc }: TimingGoal): unknown[] => [
    sdc?.file,
    sdc?.text,
    ...Object.entries(sdc?.others ?? {}).flat(),
  ];
  const [ours, theirs] = [texts(a), texts(b)];
  return (
    a.periodNs === b.periodNs &&
    ours.length === theirs.length &&
    ours.every((text, index) => text === theirs[index])
  );
}

export function sameGoal(a: TimingGoal, b: TimingGoal): boolean {
  return a.allowUntimed === b.allowUntimed && sameConstraints(a, b);
}
