// Turns routines into functions that share one memory.
import { ByteWriter } from "@lateen/sim-wasm";
import { Numbering, type HostFunction, type Operand, type Routine } from "./code";
import { JavaScriptProgram, type Coroutine } from "./javascript";
import { CALLEE_BYTES, FunctionEncoder, TYPE, type Call, type CallSite } from "./wasm-function";

const HEADER = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const SECTION = { type: 1, import: 2, function: 3, export: 7, code: 10 };
const KIND = { function: 0, memory: 2 };
const FUNCTION_TYPE = 0x60;

export interface Linked {
  function(routine: Routine): (...args: number[]) => void;
  coroutine(routine: Routine): Coroutine;
}

/** `entries` are the routines that the host will ask for. */
export async function link(
  entries: readonly Routine[],
  memory: WebAssembly.Memory,
): Promise<Linked> {
  const script = new JavaScriptProgram(entries.filter((routine) => routine.suspends));
  const exported = [...new Set([...entries.filter((one) => !one.suspends), ...script.needed])];
  const module = new ModuleEncoder(exported);
  const { instance } = await WebAssembly.instantiate(module.encode(), {
    host: {
      ...module.imports.map(({ run }) => run),
      memory,
    } as unknown as WebAssembly.ModuleImports,
  });
  const functions = new Map(exported.map((routine, index) => [routine, instance.exports[index]]));
  const functionOf = (routine: Routine): (() => void) => functions.get(routine) as () => void;
  const coroutines = script.link(new Int32Array(memory.buffer), functionOf);
  return { function: functionOf, coroutine: (routine) => coroutines.get(routine) as Coroutine };
}

const typeOf = (operand: Operand): number =>
  typeof operand === "object" && operand.kind === "box" ? TYPE.box : TYPE.word;

class ModuleEncoder {
  readonly imports: { run: HostFunction; type: number }[] = [];
  private readonly importNumbers = new Map<HostFunction, Map<number, number>>();
  private readonly routines = new Numbering<Routine>();
  /** Each is the bytes of a function type, as characters. */
  private readonly types = new Numbering<string>();

  constructor(private readonly exported: readonly Routine[]) {
    for (const routine of exported) this.routines.of(routine);
  }

  encode(): Uint8Array<ArrayBuffer> {
    const bodies = this.bodies();
    const signatures = this.routines.items.map(({ parameters }) =>
      this.type(Array<number>(parameters).fill(TYPE.word), []),
    );
    const module = new ByteWriter().bytes(HEADER);
    const section = (id: number, write: (out: ByteWriter) => void): void => {
      const out = new ByteWriter();
      write(out);
      module.byte(id).sized(out.finish());
    };
    section(SECTION.type, (out) =>
      out.vector(this.types.items, (type) => out.bytes(Array.from(type, (c) => c.charCodeAt(0)))),
    );
    section(SECTION.import, (out) => {
      out.unsigned(this.imports.length + 1);
      out.name("host").name("memory").byte(KIND.memory).byte(0).byte(0);
      this.imports.forEach(({ type }, index) => {
        out.name("host").name(`${index}`).byte(KIND.function).unsigned(type);
      });
    });
    section(SECTION.function, (out) => out.vector(signatures, (type) => out.unsigned(type)));
    section(SECTION.export, (out) =>
      out.vector(this.exported, (_, index) =>
        out
          .name(`${index}`)
          .byte(KIND.function)
          .unsigned(this.imports.length + index),
      ),
    );
    section(SECTION.code, (out) => out.vector(bodies, (body) => out.sized(body)));
    return module.finish();
  }

  private bodies(): Uint8Array[] {
    const encoded: { bytes: Uint8Array; calls: CallSite[] }[] = [];
    // The list grows as calls are found.
    for (const routine of this.routines.items) {
      const encoder = new FunctionEncoder(routine);
      encoded.push({ bytes: encoder.encode(), calls: encoder.calls });
      for (const { call } of encoder.calls) this.callee(call);
    }
    return encoded.map(({ bytes, calls }) => {
      for (const { position, call } of calls) {
        const number = this.callee(call);
        for (let byte = 0; byte < CALLEE_BYTES; byte++) {
          const more = byte < CALLEE_BYTES - 1 ? 0x80 : 0;
          bytes[position + byte] = ((number >> (7 * byte)) & 0x7f) | more;
        }
      }
      return bytes;
    });
  }

  private callee(call: Call): number {
    if (call.kind === "call") return this.imports.length + this.routines.of(call.routine);
    const type = this.type(call.args.map(typeOf), call.into ? [typeOf(call.into)] : []);
    const byType = this.importNumbers.get(call.run) ?? new Map<number, number>();
    this.importNumbers.set(call.run, byType);
    const number = byType.get(type) ?? this.imports.push({ run: call.run, type }) - 1;
    byType.set(type, number);
    return number;
  }

  private type(parameters: readonly number[], results: readonly number[]): number {
    const { length } = parameters;
    const count = length < 0x80 ? [length] : [(length & 0x7f) | 0x80, length >> 7];
    const bytes = [FUNCTION_TYPE, ...count, ...parameters, results.length, ...results];
    return this.types.of(String.fromCharCode(...bytes));
  }
}
