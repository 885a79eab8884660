import { at, type MemoryWriteCell } from "@lateen/netlist";
import type { Slot } from "../abi";
import { limbSlots } from "../arena";
import type { Node, Write } from "../ir/node";
import { anyBit } from "../lower/logic";
import { concat, field, fill, type Word } from "../lower/word";
import {
  assign,
  expression,
  literal,
  stored,
  when,
  type Expression,
  type Statement,
} from "../schedule/program";
import { writeWord, type Context } from "./context";

/** A write to a memory waits in slots of its own until everything has sampled the old contents. */
export interface WritePort {
  readonly sample: readonly Write[];
  readonly commit: Statement;
  /** The addresses that reads of the memory are known by. */
  readonly addresses: readonly number[];
}

export function planWritePort(context: Context, cell: MemoryWriteCell): WritePort {
  const { g, arena, lowered, layout } = context;
  const memory = at(layout.memories, cell.memory);
  const enable = lowered.word(cell.enable);
  const { inRange, offset } = lowered.row(cell.memory, cell.address);
  const bits = Array.from({ length: enable.width }, (_, bit) => field(g, enable, bit, 1));
  const isWhole = bits.every((bit) => bit === bits[0]);
  const isEnabled = isWhole ? at(bits, 0) : anyBit(g, enable);
  const guards = [isEnabled, inRange].filter((guard) => guard !== g.one);

  const pending = arena.slot(1);
  const row = arena.slot(32);
  const data = arena.slot(memory.width);
  const lanes = isWhole ? undefined : arena.slot(memory.width);
  const sample = [
    { target: pending, value: g.one, when: guards },
    { target: row, value: offset, when: guards },
    ...writeWord(g, data, lowered.sized(cell.data, memory.width), guards),
    ...(lanes ? writeWord(g, lanes, laneMask(context, bits, memory.width), guards) : []),
  ];

  const targets = limbSlots(memory);
  const dataLimbs = limbSlots(data);
  const laneLimbs = lanes && limbSlots(lanes);
  const stores = targets.map(({ address, width }, i) => {
    const target = expression("loadAt", width, [stored(row)], address);
    const value = stored(at(dataLimbs, i));
    return assign(target, laneLimbs ? blend(target, value, at(laneLimbs, i)) : value);
  });
  return {
    sample,
    commit: when(stored(pending), [assign(stored(pending), literal(0)), ...stores]),
    addresses: targets.map(({ address }) => address),
  };
}

/** Each enable, repeated over its share of a row. */
function laneMask({ g }: Context, enables: readonly Node[], rowWidth: number): Word {
  const share = rowWidth / enables.length;
  const runs: Word[] = [];
  for (let start = 0, end = 1; start < enables.length; end++) {
    if (enables[end] === enables[start]) continue;
    runs.push(fill(g, at(enables, start), share * (end - start)));
    start = end;
  }
  return concat(runs);
}

function blend(old: Expression, value: Expression, lanes: Slot): Expression {
  const { width } = lanes;
  const changes = expression("and", width, [expression("xor", width, [old, value]), stored(lanes)]);
  return expression("xor", width, [old, changes]);
}
