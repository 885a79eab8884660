import { decodeText } from "@lateen/text";
import type { AssembleOptions } from "../assembler/assemble";
import type { Isa } from "../isa";
import type { Program } from "./program";

export const isAssemblyPath = (path: string): boolean => /\.(s|asm)$/i.test(path);

/** Assembles or loads a file, as its name suggests. */
export function readProgramFile(isa: Isa, file: string, bytes: Uint8Array, options: AssembleOptions = {}): Program {
  return isAssemblyPath(file) ? isa.assemble(decodeText(bytes), { ...options, file }) : isa.load(bytes, options);
}
