import { spawn, spawnSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { scratchFolder } from "../../../testing/tools";

export const ROOT = fileURLToPath(new URL("../../..", import.meta.url));

const tsx = pathToFileURL(createRequire(import.meta.url).resolve("tsx")).href;
const built = process.env.LATEEN_COMMAND;
const NODE_ARGS = built ? [built] : ["--import", tsx, join(ROOT, "apps/cli/src/main.ts")];

/** Runs the command from source, or the build that LATEEN_COMMAND names. `json` is what it printed, parsed. */
export function lateen(args: string[], cwd = ROOT) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [...NODE_ARGS, ...args], {
    cwd,
    encoding: "utf8",
    timeout: 110_000,
    maxBuffer: 1 << 28,
  });
  return {
    status,
    stdout,
    stderr,
    get json() {
      return JSON.parse(stdout);
    },
  };
}

/** Starts a command that keeps running, such as `serve`. The caller ends it. */
export function startLateen(args: string[], cwd = ROOT) {
  return spawn(process.execPath, [...NODE_ARGS, ...args], { cwd });
}

/** A folder holding these files and nothing installed, removed when the test ends. */
export function folderWith(files: Record<string, string | Uint8Array>): string {
  const folder = scratchFolder();
  for (const [path, contents] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), contents);
  }
  return folder;
}
