import { readFileSync, realpathSync } from "node:fs";
import { dirname, isAbsolute, relative, sep } from "node:path";
import { decodeText } from "@lateen/text";
import { isFlowVariable, type SdcFile } from "@lateen/timing";
import { diskFiles } from "../frame/disk";

function realPath(path: string): string | undefined {
  try {
    return realpathSync(path);
  } catch {
    return undefined;
  }
}

/** Below the folder, by no hidden name. */
function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return !isAbsolute(way) && way.split(sep).every((step) => !step.startsWith("."));
}

/**
 * An SDC file with all that its Tcl may reach: the files below the working folder and below its own,
 * and of the environment only the variables by which OpenLane describes constraints.
 */
export function loadSdc(file: string, given: SdcFile["env"]): SdcFile {
  const text = decodeText(readFileSync(file));
  const folders = [".", dirname(file)].map((folder) => realpathSync(folder));
  const files = diskFiles([]);
  const inherited = Object.entries(process.env).flatMap(([name, value = ""]) =>
    isFlowVariable(name) ? [[name, value] as const] : [],
  );
  return {
    file,
    text,
    env: { ...Object.fromEntries(inherited), ...given },
    others(path) {
      const real = realPath(path);
      return real && folders.some((folder) => isInside(folder, real))
        ? files.read(real)
        : undefined;
    },
  };
}
