import { createRequire, isBuiltin } from "node:module";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import type { LoaderOptions } from "@lateen/session";

/** The command's own library, so that designs run in a folder with nothing installed. */
export const modules: LoaderOptions["modules"] = {
  lateen: async () => ({ exports: await import("../../../../api/index") }),
  "lateen/sim": async () => ({ exports: await import("../../../../api/sim") }),
  "lateen/lib": async () => ({ exports: await import("../../../../api/lib") }),
  "lateen/netlist": async () => ({ exports: await import("../../../../api/netlist") }),
  "lateen/yosys": async () => ({ exports: await import("../../../../api/yosys") }),
  "lateen/isa": async () => ({ exports: await import("../../../../api/isa") }),
  "lateen/caravel": async () => ({ exports: await import("../../../../api/caravel") }),
};

/** Node's own modules, and packages installed beside the user's file. */
export async function importPackage(
  specifier: string,
  importer: string,
): Promise<object | undefined> {
  if (isBuiltin(specifier)) return import(specifier);
  let path: string;
  try {
    path = createRequire(resolve(importer)).resolve(specifier);
  } catch {
    return undefined;
  }
  return import(pathToFileURL(path).href);
}
