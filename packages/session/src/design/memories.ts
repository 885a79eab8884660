import { memoryImage } from "@lateen/memory-image";
import {
  DesignError,
  findMemory,
  inSituation,
  problemCatalogue,
  type MemoryArray,
  type Netlist,
} from "@lateen/netlist";
import type { MemoryFill } from "@lateen/project";
import type { FileSource } from "../loader/files";

const FIX = "Use “Fill a memory from a file” in the page, or edit top.memories in lateen.json.";

const problem = problemCatalogue({
  "no-memory-to-fill": ({ memory, file }: { memory: string; file: string }) => ({
    message: `${file} should fill the memory ${memory}, which the design does not have.`,
    fix: FIX,
  }),
  "no-memory-image": ({ memory, file }: { memory: string; file: string }) => ({
    message: `${file} should fill the memory ${memory}, but there is no such file.`,
    fix: FIX,
  }),
});

/** The rows that a file gives a memory. Throws `DesignError`. */
export function rowsFor(memory: MemoryArray, bytes: Uint8Array, fill: MemoryFill): bigint[] {
  const base = fill.base === undefined ? undefined : BigInt(fill.base);
  const { width, depth } = memory;
  return memoryImage(bytes, { width, depth, base, byteOrder: fill.byteOrder });
}

/** The design with these memories holding their files at power-up. */
export function fillMemories(
  netlist: Netlist,
  fills: Readonly<Record<string, MemoryFill>> | undefined,
  files: FileSource,
): Netlist {
  if (!fills) return netlist;
  const memories = [...netlist.memories];
  for (const [path, fill] of Object.entries(fills)) {
    const id = findMemory(netlist, path) ?? -1;
    const [memory, bytes] = [memories[id], files.readBytes(fill.file)];
    if (!memory || !bytes) {
      const code = memory ? "no-memory-image" : "no-memory-to-fill";
      throw new DesignError([problem(code, { memory: path, file: fill.file })]);
    }
    try {
      memories[id] = { ...memory, init: rowsFor(memory, bytes, fill), initMask: undefined };
    } catch (error) {
      if (!(error instanceof DesignError)) throw error;
      const situation = `Filling ${path} from ${fill.file}:`;
      throw new DesignError(error.diagnostics.map((each) => inSituation(situation, each)));
    }
  }
  return { ...netlist, memories };
}
