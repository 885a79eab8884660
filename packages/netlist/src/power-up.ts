import { memoryPath, netPath } from "./paths";
import type { Netlist, SourceLocation } from "./types";

export function writtenMemories({ cells }: Netlist): Set<number> {
  return new Set(cells.flatMap((cell) => (cell.kind === "memoryWrite" ? cell.memory : [])));
}

/** The memories and registers that start at other than 0 only because power-up says so. */
export function presetState(design: Netlist): { name: string; src: SourceLocation | undefined }[] {
  const written = writtenMemories(design);
  return [
    ...design.memories.flatMap(({ init, src }, id) =>
      written.has(id) && init.some((row) => row !== 0n)
        ? [{ name: memoryPath(design, id), src }]
        : [],
    ),
    ...design.cells.flatMap((cell) =>
      cell.kind === "register" && cell.init !== 0n && !cell.reset
        ? [{ name: netPath(design, cell.out), src: cell.src }]
        : [],
    ),
  ];
}
