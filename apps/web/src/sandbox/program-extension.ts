import type { Program } from "@lateen/isa";
import { isScript, type SessionExtension } from "@lateen/session";

let exported: Program | undefined;

/** Hands the page the `program` that the top file exports, as data. */
export const programExtension: SessionExtension = {
  name: "program",
  async subject({ workspace, design: { top } }) {
    const program = isScript(top.file) ? (await workspace.import(top.file)).program : undefined;
    // By its shape, since the instruction sets reach the sandbox only when a design imports them.
    exported = (program as Program | undefined)?.isa?.files ? (program as Program) : undefined;
    return undefined;
  },
  calls: {
    exported() {
      if (!exported) return undefined;
      const { isa, format, segments, code, entry, symbols, byteOrder, lines } = exported;
      const files = new Map(isa.files instanceof Map ? isa.files : Object.entries(isa.files));
      return { files, parts: { format, segments, code, entry, symbols, byteOrder, lines } };
    },
  },
};
