import { existsSync, statSync, watch, type FSWatcher } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { setTimeout } from "node:timers/promises";
import { isHidden } from "@lateen/project";
import { listFolder } from "../frame/disk";
import { UsageError } from "../frame/output";
import { runTests, type TestOptions } from "./run";

/** An editor's save is often several events. */
const QUIET_MILLISECONDS = 80;
const SOURCE = /\.([cm]?[jt]s|s?vh?|il|rtlil|json|hex|mem)$/i;

/** Runs the tests, and again after every change, which also cancels a run in progress. */
export async function watchTests(names: readonly string[], options: TestOptions): Promise<void> {
  for (const name of names) statSync(name);
  for (;;) {
    const changed = new AbortController();
    const imported = new Set<string>();
    const watchers = new Map<string, FSWatcher>();
    // Folders rather than files, since editors save by replacing the file.
    const follow = (folder: string): void => {
      if (watchers.has(folder) || !existsSync(folder)) return;
      const watcher = watch(folder, (_, name) => {
        const path = resolve(folder, name ?? "");
        if (imported.has(path) || (SOURCE.test(path) && !isHidden(name ?? ""))) changed.abort();
        else if (
          statSync(path, { throwIfNoEntry: false })?.isDirectory() &&
          name &&
          !isHidden(name)
        ) {
          follow(join(folder, name));
          if (listFolder(path).some((file) => SOURCE.test(file))) changed.abort();
        }
      });
      watchers.set(
        folder,
        watcher.on("error", () => changed.abort()),
      );
    };
    for (const name of names) {
      const isFolder = statSync(name, { throwIfNoEntry: false })?.isDirectory();
      for (const folder of isFolder ? [name, ...listFolder(name).map(dirname)] : [dirname(name)])
        follow(folder);
    }

    try {
      await runTests(names, options, {
        signal: changed.signal,
        loaded: ({ workspace }) => {
          for (const path of [...workspace.importedPaths, ...workspace.files.paths]) {
            imported.add(resolve(path));
            follow(dirname(path));
          }
        },
      });
    } catch (error) {
      // A missing file or test may be there after the next save.
      console.error(error instanceof UsageError ? `error: ${error.message}` : String(error));
    }
    if (!changed.signal.aborted) {
      console.log("Watching for changes. Press Ctrl+C to stop.");
      await new Promise((done) => changed.signal.addEventListener("abort", done));
    }
    await setTimeout(QUIET_MILLISECONDS);
    for (const watcher of watchers.values()) watcher.close();
    if (process.stdout.isTTY) console.clear();
  }
}
