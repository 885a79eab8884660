import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

/** A path in the `lateen` package, whether this code runs from `dist` or from its source. */
export function packagePath(...parts: string[]): string {
  let folder = dirname(fileURLToPath(import.meta.url));
  while (!existsSync(join(folder, "LICENSE")) && folder !== dirname(folder))
    folder = dirname(folder);
  return join(folder, ...parts);
}
