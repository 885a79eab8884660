import { existsSync, readFileSync, statSync } from "node:fs";
import { BUILT_IN, isDescriptionPath, loadIsa } from "@lateen/isa";
import type { ByteOrder, Isa, Program } from "@lateen/isa";
import { listFolder, portablePath } from "../frame/disk";
import { UsageError, type JsonOption } from "../frame/output";

export interface ProgramOptions extends JsonOption {
  readonly origin?: bigint;
  readonly byteOrder?: ByteOrder;
}

/** The files of a description on the disk. A built-in name has none; `./rv32im` is a folder. */
export function descriptionPaths(name: string): string[] {
  if (BUILT_IN.has(name)) return [];
  if (!existsSync(name)) {
    throw new UsageError(
      `${name} is not a folder, a file, or one of ${[...BUILT_IN.keys()].join(", ")}`,
    );
  }
  return (statSync(name).isDirectory() ? listFolder(name) : [portablePath(name)]).filter(
    isDescriptionPath,
  );
}

export function openIsa(name: string): Isa {
  return (
    BUILT_IN.get(name) ??
    loadIsa(new Map(descriptionPaths(name).map((path) => [path, readFileSync(path)])))
  );
}

export function openProgram(
  isa: Isa,
  file: string,
  { origin, byteOrder }: ProgramOptions,
): Program {
  if (statSync(file).isDirectory()) throw new UsageError(`${file}: it is a folder, not a file`);
  return isa.load(readFileSync(file), { file: portablePath(file), origin, byteOrder });
}
