/** What `lateen layout` reads besides the design: the PDK, the floorplan and the settings. */
import { existsSync, readFileSync, readdirSync, realpathSync, statSync } from "node:fs";
import { homedir } from "node:os";
import { basename, join } from "node:path";
import { gunzipSync } from "node:zlib";
import {
  builtInPdk,
  couldBePdkFile,
  loadPdk,
  MOST_LAYOUT_BYTES,
  readDef,
  readSettings,
  tileTemplate,
  unpacked,
  type Floorplan,
  type Pdk,
  type PdkFile,
  type SettingsLayer,
  type Size,
  type Technology,
} from "@lateen/layout";
import { decodeText } from "@lateen/text";
import * as v from "valibot";
import { openWorkspace } from "../frame/design";
import type { DesignOptions } from "../frame/options";
import { UsageError } from "../frame/output";

export interface InputOptions {
  readonly pdk?: string;
  readonly liberty?: readonly string[];
  readonly tile?: string | undefined;
  readonly template?: string | undefined;
  readonly die?: Size | undefined;
  readonly set?: readonly string[];
}

/** Node unpacks several times faster than the portable reader, which gets whatever Node refuses. */
function bytesAt(place: string): Uint8Array {
  const bytes = readFileSync(place);
  try {
    return gunzipSync(bytes, { maxOutputLength: MOST_LAYOUT_BYTES });
  } catch {
    return bytes;
  }
}

const fileAt = (place: string, path = basename(place)): PdkFile => ({
  path,
  read: () => bytesAt(place),
});
const textAt = (path: string): string => decodeText(unpacked(readFileSync(path), path));

/** Installed PDKs are made of links, so those are followed, each folder once. */
function pdkFilesIn(folder: string, prefix: string, seen: Set<string>): PdkFile[] {
  if (seen.has(realpathSync(folder))) return [];
  seen.add(realpathSync(folder));
  return readdirSync(folder)
    .sort()
    .flatMap((name) => {
      const [place, path] = [join(folder, name), prefix + name];
      const stats = name.startsWith(".") ? undefined : statSync(place, { throwIfNoEntry: false });
      if (stats?.isDirectory()) return pdkFilesIn(place, `${path}/`, seen);
      return stats && couldBePdkFile(path) ? [fileAt(place, path)] : [];
    });
}

export function loadPdkOption({ pdk = process.env["PDK_ROOT"], liberty = [] }: InputOptions): Pdk {
  const [corner, second] = liberty;
  if (second !== undefined) throw new UsageError("layout takes one --liberty file");
  if (!pdk) {
    if (corner !== undefined)
      throw new UsageError("--liberty needs the cells' layouts too: give --pdk, or set PDK_ROOT");
    return builtInPdk();
  }
  const files = statSync(pdk).isDirectory() ? pdkFilesIn(pdk, "", new Set()) : [fileAt(pdk)];
  return loadPdk(files, { liberty: corner === undefined ? undefined : fileAt(corner, corner) });
}

/** What the page keeps in `lateen.json`, under `views.chip`. */
const PROJECT_LAYOUT = v.looseObject({
  version: v.optional(v.literal(1)),
  settings: v.optional(v.record(v.string(), v.unknown())),
  dieUm: v.optional(v.object({ width: v.number(), height: v.number() })),
  template: v.optional(v.string()),
  tile: v.optional(v.string()),
});

export interface ProjectLayout extends Pick<InputOptions, "tile" | "template" | "die"> {
  readonly settings?: SettingsLayer | undefined;
}

export function loadProjectLayout(files: readonly string[], options: DesignOptions): ProjectLayout {
  const stored = openWorkspace(files, options).settings.views["chip"] ?? {};
  const { success, output, issues } = v.safeParse(PROJECT_LAYOUT, stored);
  if (!success)
    throw new UsageError(
      `in lateen.json, views.chip.${v.getDotPath(issues[0]) ?? ""}: ${issues[0].message}`,
    );
  const folder = files.find((path) => statSync(path).isDirectory()) ?? ".";
  const { settings, tile, template, dieUm: die } = output;
  return { settings, tile, die, template: template && join(folder, template) };
}

/** A flag replaces the project's floorplan whole. */
export function loadFloorplan(
  project: ProjectLayout,
  options: InputOptions,
  technology: Technology,
): Floorplan {
  const { tile, template, die } =
    (options.tile ?? options.template ?? options.die) === undefined ? project : options;
  if (tile !== undefined) return { template: tileTemplate(tile, technology) };
  return template === undefined
    ? { dieUm: die }
    : { template: readDef(textAt(template), template, technology) };
}

function settingOf(text: string): [string, unknown] {
  const [, name, value = ""] = /^(\w+)=(.*)$/s.exec(text) ?? [];
  if (name === undefined) throw new UsageError(`write --set ${text} as NAME=VALUE`);
  if (value === "true" || value === "false") return [name, value === "true"];
  return [name, value.trim() === "" || Number.isNaN(Number(value)) ? value : Number(value)];
}

/** The user's file, the project's settings, and `--set`. */
export function loadSettings(
  project: ProjectLayout,
  { set = [] }: InputOptions,
): (SettingsLayer | undefined)[] {
  const path = join(
    process.env["XDG_CONFIG_HOME"] || join(homedir(), ".config"),
    "lateen",
    "layout.json",
  );
  const user = existsSync(path) ? readSettings(textAt(path), path) : undefined;
  return [user, project.settings, Object.fromEntries(set.map(settingOf))];
}
