import { at, type Driver, type MemoryId, type NetId } from "@lateen/netlist";
import { unsupported, type ModuleContext } from "./context";
import { attributesOf, constantValue, isConstant, port, sameBits, sourceOf } from "./json";
import type { Bit, Bits } from "./json";
import type { MemoryDescription, ReadPort, WritePort } from "./memory-ports";
import { powerUp, triggerOf } from "./storage";
import type { Wiring } from "./wiring";

type Context = Pick<ModuleContext, "wiring" | "producer">;

/** Adds a memory and its write ports, and gives the cell for each of its read ports. */
export function translateMemory(
  memory: MemoryDescription,
  context: Context,
  formal: boolean,
): Driver[] {
  const { wiring } = context;
  const { shape } = memory;
  wiring.src = sourceOf(shape);
  const id = wiring.builder.memory({
    ...wiring.describe(shape.width),
    name: memory.name,
    depth: shape.size,
    init: memory.rows,
    ...(formal && { initMask: memory.givenBits }),
    attributes: attributesOf(shape),
  });
  const enableOf = enableReader(context);
  for (const write of memory.writes) {
    wiring.src = sourceOf(write.cell);
    if (!write.clock) {
      const fix = "Write to the array in an always block that has a clock edge.";
      throw unsupported(write.cell, `writing the memory ${memory.name} without a clock`, fix);
    }
    wiring.builder.cell({
      kind: "memoryWrite",
      scope: 0,
      src: wiring.src,
      memory: id,
      ...triggerOf(wiring, write.clock.bits, write.clock.rising),
      address: rowNumber(wiring, memory, withoutUndefinedArms(write.address, context)),
      data: wiring.exact(withoutUndefinedArms(write.data, context)),
      enable: wiring.exact(enableLanes(write.enable.map(enableOf))),
    });
  }
  return memory.reads.map((read) => {
    wiring.src = sourceOf(read.cell);
    return { ...readDriver(wiring, memory, id, read), src: wiring.src };
  });
}

/** `proc` makes a write's address and data x on the paths that do not write. */
function withoutUndefinedArms(start: Bits, context: Context): Bits {
  const seen = new Set<Bit | undefined>();
  let bits = start;
  while (!seen.has(bits[0])) {
    seen.add(bits[0]);
    const mux = context.producer(bits[0]);
    const generated = mux?.hide_name === 1 && mux.attributes?.full_case !== undefined;
    if (!generated || mux.type !== "$mux" || !sameBits(port(mux, "Y"), bits)) break;
    const arms = [port(mux, "A"), port(mux, "B")].filter((arm) => arm.some((bit) => bit !== "x"));
    if (arms.length !== 1) break;
    bits = at(arms, 0);
  }
  return bits;
}

/** `proc` computes an enable for every bit of a row. This maps each to the first of its equals. */
function enableReader(context: Context): (bit: Bit) => Bit {
  const known = new Map<Bit, Bit>();
  const firstWithInputs = new Map<string, Bit>();
  const inputsOf = (bit: Bit): Bit[] => {
    const mux = context.producer(bit);
    if (mux?.type !== "$mux" && mux?.type !== "$pmux") return [];
    const [index, width] = [port(mux, "Y").indexOf(bit), port(mux, "Y").length];
    return [...port(mux, "A"), ...port(mux, "B")].filter((_, i) => i % width === index);
  };
  return (start) => {
    const stack = [start];
    const entered = new Set<Bit>();
    for (let bit = stack.pop(); bit !== undefined; bit = stack.pop()) {
      if (known.has(bit)) continue;
      const inputs = inputsOf(bit);
      if (!entered.has(bit)) {
        entered.add(bit);
        stack.push(bit, ...inputs.filter((input) => !entered.has(input)));
        continue;
      }
      const selects = context.producer(bit)?.connections.S ?? [];
      const key = `${selects.join()}?${inputs.map((input) => known.get(input) ?? input).join()}`;
      if (inputs.length > 0 && !firstWithInputs.has(key)) firstWithInputs.set(key, bit);
      known.set(bit, firstWithInputs.get(key) ?? bit);
    }
    return known.get(start) ?? start;
  };
}

/** One bit for each of the widest equal lanes whose bits share an enable. */
function enableLanes(enable: Bits): Bits {
  const fits = (lane: number): boolean =>
    enable.length % lane === 0 && enable.every((bit, i) => bit === enable[i - (i % lane)]);
  let lane = enable.length;
  while (!fits(lane)) lane--;
  return enable.filter((_, index) => index % lane === 0);
}

function rowNumber(wiring: Wiring, { shape }: MemoryDescription, address: Bits): NetId {
  const offset = shape.start_offset;
  if (offset === 0) return wiring.number(address);
  // Wide enough that an address below the first row wraps to one past the last.
  const width = Math.max(address.length, Math.ceil(Math.log2(Math.abs(offset) + shape.size))) + 1;
  const first = wiring.constant(BigInt(offset), width, offset < 0);
  return wiring.make(width, { kind: "sub", a: wiring.number(address, offset < 0), b: first });
}

function readDriver(
  wiring: Wiring,
  memory: MemoryDescription,
  id: MemoryId,
  read: ReadPort,
): Driver {
  const address = rowNumber(wiring, memory, read.address);
  const row: Driver = { kind: "memoryRead", memory: id, address };
  const { clock } = read;
  if (!clock) return row;
  const { width } = memory.shape;
  let data = wiring.make(width, row);
  for (const write of memory.writes) {
    const sameEdge = write.clock?.rising === clock.rising && sameBits(write.clock.bits, clock.bits);
    if (sameEdge && read.isTransparentTo(write)) data = bypass(wiring, data, read, write);
  }
  const isUsed = (line: Bits): boolean => !isConstant(line) || line[0] === "1";
  let enable = read.enable[0] === "1" ? undefined : wiring.exact(read.enable);
  if (isUsed(read.syncReset)) {
    const select = wiring.exact(read.syncReset);
    const whenTrue = wiring.exact(read.syncValue);
    data = wiring.make(width, { kind: "mux", select, whenTrue, whenFalse: data });
    if (enable !== undefined && !read.enableGatesReset) {
      enable = wiring.make(1, { kind: "or", a: enable, b: select });
    }
  }
  const value = constantValue(read.asyncValue);
  const reset = isUsed(read.asyncReset)
    ? { signal: wiring.exact(read.asyncReset), async: true, activeLow: false, value }
    : undefined;
  const trigger = triggerOf(wiring, clock.bits, clock.rising);
  return { kind: "register", ...trigger, ...powerUp(read.initial), data, enable, reset };
}

/** `row` with the bits that `write` is about to change. */
function bypass(wiring: Wiring, row: NetId, read: ReadPort, write: WritePort): NetId {
  const width = wiring.widthOf(row);
  const changes = wiring.make(width, { kind: "xor", a: row, b: wiring.exact(write.data) });
  const enabled = wiring.make(width, { kind: "and", a: changes, b: wiring.exact(write.enable) });
  const [a, b] = [wiring.number(read.address), wiring.number(write.address)];
  return wiring.make(width, {
    kind: "mux",
    select: wiring.make(1, { kind: "eq", a, b }),
    whenTrue: wiring.make(width, { kind: "xor", a: row, b: enabled }),
    whenFalse: row,
  });
}
