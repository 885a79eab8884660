import type { DataSegment } from "../arena";
import type { Import, Procedure } from "../schedule/program";
import { ByteWriter } from "./bytes";
import { encodeFunction } from "./functions";
import { OP, ops } from "./opcodes";

const HEADER = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const SECTION = { custom: 0, type: 1, import: 2, function: 3, export: 7, code: 10, data: 11 };
const KIND = { function: 0, memory: 2 };
const FUNCTION_TYPE = 0x60;
const FUNCTION_NAMES = 1;
const IMPORT_PARAMETERS: Record<Import, number> = { multiply: 4, divide: 4, report: 1 };

/** A module that exports these procedures by their names, and holds all that they call. */
export function encodeModule(
  exported: readonly Procedure[],
  imports: readonly Import[],
  segments: readonly DataSegment[],
): Uint8Array<ArrayBuffer> {
  const indices = new Map([...imports, ...exported].map((callee, index) => [callee, index]));
  const procedures = [...exported];
  const indexOf = (callee: Procedure | Import): number => {
    if (!indices.has(callee) && typeof callee !== "string") procedures.push(callee);
    const index = indices.get(callee) ?? indices.size;
    indices.set(callee, index);
    return index;
  };
  // The list grows as calls are found.
  const bodies: Uint8Array[] = [];
  for (const procedure of procedures) bodies.push(encodeFunction(procedure, indexOf));

  const module = new ByteWriter().bytes(HEADER);
  const section = (id: number, write: (out: ByteWriter) => void): void => {
    module.byte(id).sized(written(write));
  };
  const typeIndex = (parameters: number, returns = false): number =>
    2 * parameters + Number(returns);
  const i32s = (count: number): Uint8Array => new Uint8Array(count).fill(ops(32).type);

  section(SECTION.type, (out) => {
    const count = typeIndex(Math.max(...Object.values(IMPORT_PARAMETERS)) + 1);
    out.unsigned(count);
    for (let type = 0; type < count; type++) {
      out
        .byte(FUNCTION_TYPE)
        .sized(i32s(type >> 1))
        .sized(i32s(type & 1));
    }
  });
  section(SECTION.import, (out) => {
    out.unsigned(imports.length + 1);
    // No least size and no greatest.
    out.name("env").name("memory").byte(KIND.memory).byte(0).byte(0);
    for (const name of imports) {
      out.name("env").name(name).byte(KIND.function).unsigned(typeIndex(IMPORT_PARAMETERS[name]));
    }
  });
  section(SECTION.function, (out) =>
    out.vector(procedures, (p) => out.unsigned(typeIndex(p.parameters?.length ?? 0, p.returns))),
  );
  section(SECTION.export, (out) =>
    out.vector(exported, (p) => out.name(p.name).byte(KIND.function).unsigned(indexOf(p))),
  );
  section(SECTION.code, (out) => out.vector(bodies, (body) => out.sized(body)));
  section(SECTION.data, (out) =>
    out.vector(segments, ({ address, bytes }) =>
      out.byte(0).byte(ops(32).const).signed32(address).byte(OP.end).sized(bytes),
    ),
  );
  const names = written((out) =>
    out.vector(procedures, (p) => out.unsigned(indexOf(p)).name(p.name)),
  );
  section(SECTION.custom, (out) => out.name("name").byte(FUNCTION_NAMES).sized(names));
  return module.finish();
}

function written(write: (out: ByteWriter) => void): Uint8Array {
  const out = new ByteWriter();
  write(out);
  return out.finish();
}
