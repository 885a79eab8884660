import { array, bundle, cat, component, flipped, input, output } from "@lateen/hdl-core";
import { range, repeated, shapeOf, struct } from "@lateen/hdl-core";
import type { Data, Design, Interface, ShapeLike, Value } from "@lateen/hdl-core";
import { checkOptions } from "../options";
import { requireThat } from "../require";

/**
 * Hands a custom instruction to whoever implements it. The processor holds `request` and the
 * operands until `done` or `refuse`. With nobody there, it is refused.
 */
export interface Coprocessor<Instruction = Value> {
  readonly request: Value;
  readonly instruction: Instruction;
  /** The values of `rs1` and `rs2`. */
  readonly a: Value;
  readonly b: Value;
  readonly result: Value;
  readonly done: Value;
  readonly refuse: Value;
}

export interface CoprocessorOptions<Instruction extends Data = Value> {
  /** Any shape for the 32 bits of a RISC-V instruction. By default plain bits. */
  readonly instruction?: ShapeLike<Instruction>;
  /** Of the processor's registers. Default 32. */
  readonly width?: 32 | 64;
}

/** The port as the processor sees it. An extension declares `flipped(coprocessor())`. */
export function coprocessor<Instruction extends Data = Value>(
  options: CoprocessorOptions<Instruction> = {},
): Interface<Coprocessor<Instruction>> {
  checkOptions(options, "coprocessor");
  const { instruction = 32, width = 32 } = options;
  requireThat(width === 32 || width === 64, `registers have 32 or 64 bits, not ${width}`);
  requireThat(shapeOf(instruction).width === 32, "an instruction has 32 bits");
  return bundle({
    request: output(1),
    instruction: output(instruction),
    a: output(width),
    b: output(width),
    result: input(width, { init: 0 }),
    done: input(1, { init: 0 }),
    refuse: input(1, { init: 1 }),
  });
}

/** The values of `funct7` that a `HandleTable` keeps for itself. */
export const HANDLE = { upperId: 0x7d, open: 0x7e, close: 0x7f } as const;

export interface HandleTablePorts<Instruction> {
  readonly cpu: Coprocessor<Instruction>;
  readonly extensions: readonly Coprocessor<Instruction>[];
}

const ID_WIDTH = 128;
const HANDLES = 8;

function checkedIds(ids: readonly (number | bigint)[]): bigint[] {
  const numbers = ids.map((id) =>
    typeof id === "bigint" || Number.isSafeInteger(id) ? BigInt(id) : -1n,
  );
  const bad = numbers.findIndex((id) => BigInt.asUintN(ID_WIDTH, id) !== id);
  requireThat(
    bad < 0,
    `an id has up to ${ID_WIDTH} bits, as a bigint if over 53; ${ids[bad]} is none`,
  );
  requireThat(ids.length > 0, "a handle table needs at least one extension");
  requireThat(new Set(numbers).size === ids.length, "two extensions have the same id");
  return numbers;
}

/**
 * Lets any number of extensions share one opcode. An instruction's `funct3` is one of eight handles.
 *
 * - `HANDLE.open` binds it to the extension whose id is `rs1`, with `rs2` above that. It gives 1, or
 *   0 if there is no such extension.
 * - `HANDLE.upperId`, with 32-bit registers, gives bits 64 to 127 of the id for the next `open`.
 * - `HANDLE.close` clears the handle.
 * - Any other `funct7` goes to the bound extension, or else is refused.
 */
export function HandleTable<Instruction extends Data = Value>(
  ids: readonly (number | bigint)[],
  options: CoprocessorOptions<Instruction> = {},
): Design<HandleTablePorts<Instruction>> {
  const known = checkedIds(ids);
  const port = coprocessor(options);
  return component("handle_table", (m) => {
    const cpu = m.port(flipped(port));
    const extensions = m.port(repeated(port, known.length));
    const handles = m.signal(array(struct({ bound: 1, extension: range(known.length) }), HANDLES));
    const operands = cat(cpu.a, cpu.b);
    const upper = m.signal(ID_WIDTH - operands.width);

    const funct7 = cat(cpu.instruction).slice(25);
    const handle = handles.at(cat(cpu.instruction).slice(12, 15));
    for (const extension of extensions) {
      m.comb<Data>(extension.instruction, cpu.instruction);
      m.comb(cat(extension.a, extension.b), operands);
    }

    m.if(cpu.request.and(funct7.matches(...Object.values(HANDLE))), () => {
      m.comb(cpu.refuse, 0);
      m.comb(cpu.done, 1);
      m.if(funct7.eq(HANDLE.upperId), () => m.sync(upper, operands)).else(() =>
        m.sync(handle.bound, 0),
      );
      m.if(funct7.eq(HANDLE.open), () => {
        m.sync(upper, 0);
        known.forEach((id, extension) => {
          m.if(cat(operands, upper).eq(id), () => {
            m.sync(handle, { bound: 1, extension });
            m.comb(cpu.result, 1);
          });
        });
      });
    }).elif(handle.bound, () => {
      extensions.forEach((extension, index) => {
        m.if(handle.extension.eq(index), () => m.connect(cpu, extension));
      });
    });
    return { cpu, extensions };
  })();
}
