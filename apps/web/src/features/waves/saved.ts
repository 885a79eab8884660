import { waveViewSchema, type WaveView } from "@lateen/waveform";
import * as v from "valibot";
import { loadPreference, savePreference } from "../../stores/preferences";
import { viewState } from "../../stores/project";

const namedViews = v.array(v.object({ name: v.string(), view: waveViewSchema }));
type NamedViews = v.InferOutput<typeof namedViews>;

/** The top design's view, and those of other designs that benches test, by module name. */
const projectViews = viewState(
  "waves",
  v.object({ version: v.literal(1), ...waveViewSchema.entries, benches: v.optional(namedViews) }),
  { version: 1 },
);

/** Files are no part of a project, so their views stay in this browser, by file name. */
const fileViewsSchema = v.object({ version: v.literal(1), files: namedViews });
let fileViews = loadPreference("waveFiles", fileViewsSchema)?.files ?? [];

const MOST_NAMED_VIEWS = 20;
const NO_VIEW: WaveView = {};

/** Whose view it is. */
export interface Subject {
  readonly kind: "top" | "bench" | "file";
  readonly name: string;
}

function withView(views: NamedViews, name: string, view: WaveView): NamedViews {
  return [{ name, view }, ...views.filter((other) => other.name !== name)].slice(
    0,
    MOST_NAMED_VIEWS,
  );
}

export function savedView({ kind, name }: Subject): WaveView {
  if (kind === "top") return projectViews.get();
  const views = kind === "file" ? fileViews : projectViews.get().benches;
  return views?.find((other) => other.name === name)?.view ?? NO_VIEW;
}

export function saveView(subject: Subject, change: WaveView): void {
  const stored = projectViews.get();
  const view = { ...savedView(subject), ...change };
  if (subject.kind === "top") projectViews.set({ ...stored, ...change });
  else if (subject.kind === "bench") {
    projectViews.set({ ...stored, benches: withView(stored.benches ?? [], subject.name, view) });
  } else {
    fileViews = withView(fileViews, subject.name, view);
    savePreference("waveFiles", { version: 1, files: fileViews });
  }
}
