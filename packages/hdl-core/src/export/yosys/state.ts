import {
  at,
  type LatchCell,
  type MemoryId,
  type MemoryReadCell,
  type MemoryWriteCell,
  type NetId,
  type RegisterCell,
} from "@lateen/netlist";
import { addressWidth, mayOverrun, writeGroup } from "../memories";
import { constant, extract, repeat, whole, type Bits, type Constants, type Signal } from "./model";
import type { ModuleBuilder } from "./module-builder";

export function flag(value: boolean): Bits {
  return { width: 1, value: BigInt(value) };
}

function stateOutput(builder: ModuleBuilder, cell: RegisterCell | LatchCell): Signal {
  const wire = builder.wire(cell.out);
  if (!cell.uninitialised) wire.attributes.init = { width: wire.width, value: cell.init };
  return whole(wire);
}

export function lowerLatch(builder: ModuleBuilder, cell: LatchCell): void {
  const { width } = builder.net(cell.out);
  const inputs = { EN: builder.read(cell.enable), D: builder.read(cell.data, width) };
  builder.main("$dlatch", { WIDTH: width, EN_POLARITY: flag(true) }, inputs, {
    Q: stateOutput(builder, cell),
  });
}

export function lowerRegister(builder: ModuleBuilder, cell: RegisterCell): void {
  const { reset, load, enable } = cell;
  const { width } = builder.net(cell.out);
  const parameters: Constants = { WIDTH: width, CLK_POLARITY: flag(cell.edge === "rising") };
  let D = builder.read(cell.data, width);
  let EN = enable === undefined ? undefined : builder.read(enable);
  const inputs: Record<string, Signal> = { CLK: builder.read(cell.clock) };
  let type = "$dff";
  if (load) {
    // No Yosys cell has both a load and a reset, so the reset joins the load or the data.
    let ALOAD = builder.read(load.signal);
    let AD = builder.read(load.value, width);
    if (reset) {
      const line = builder.read(reset.signal);
      const isActive = reset.activeLow ? builder.unary("$not", line, 1) : line;
      if (reset.async) {
        AD = builder.mux(isActive, constant(reset.value, width), AD);
        ALOAD = builder.binary("$or", isActive, ALOAD, false, 1);
      } else {
        D = builder.mux(isActive, constant(reset.value, width), D);
        EN &&= builder.binary("$or", isActive, EN, false, 1);
      }
    }
    type = "$aldff";
    parameters.ALOAD_POLARITY = flag(true);
    Object.assign(inputs, { ALOAD, AD });
  } else if (reset) {
    const port = reset.async ? "ARST" : "SRST";
    type = reset.async ? "$adff" : "$sdff";
    parameters[`${port}_POLARITY`] = flag(!reset.activeLow);
    parameters[`${port}_VALUE`] = { width, value: reset.value };
    inputs[port] = builder.read(reset.signal);
  }
  if (EN) {
    type += "e";
    parameters.EN_POLARITY = flag(true);
    inputs.EN = EN;
  }
  builder.main(type, parameters, { ...inputs, D }, { Q: stateOutput(builder, cell) });
}

/** Rows in one `$meminit_v2`, which keeps the lines of a large memory short enough to parse. */
const INIT_BITS = 4096;

/** The memories of one module, with the order of their write ports. */
export class Memories {
  private readonly names = new Map<MemoryId, string>();
  private readonly portCounts = new Map<MemoryId, number>();
  private readonly groups = new Map<string, { clock: NetId; ports: bigint }>();

  constructor(private readonly builder: ModuleBuilder) {}

  declare(id: MemoryId, name: string): void {
    const { builder } = this;
    const memory = at(builder.netlist.memories, id);
    const { width, depth, init } = memory;
    this.names.set(id, name);
    const attributes = { ...builder.annotate(memory), lateen_memory: id };
    builder.module.memories.push({ name, width, size: depth, attributes });
    builder.begin(`$meminit$${id}`, builder.annotate({ src: memory.src }));
    const rowsAtOnce = Math.ceil(INIT_BITS / width);
    for (let first = 0; first < depth; first += rowsAtOnce) {
      const WORDS = Math.min(rowsAtOnce, depth - first);
      const bits = init
        .slice(first, first + WORDS)
        .reduceRight((high, row) => (high << BigInt(width)) | row, 0n);
      const inputs = {
        ADDR: constant(BigInt(first), 32),
        DATA: constant(bits, WORDS * width),
        EN: constant(-1n, width),
      };
      builder.helper(
        "$meminit_v2",
        { MEMID: name, ABITS: 32, WIDTH: width, WORDS, PRIORITY: first },
        inputs,
        {},
      );
    }
  }

  lowerRead(cell: MemoryReadCell): void {
    const { builder } = this;
    const { parameters, ADDR, inRange, width } = this.port(cell);
    const none = { width: 0, value: 0n };
    const zero = { width, value: 0n };
    const DATA = inRange ? builder.temporary(width) : whole(builder.wire(cell.out));
    const [low, high] = [constant(0n, 1), constant(1n, 1)];
    builder.main(
      "$memrd_v2",
      {
        ...parameters,
        CLK_ENABLE: flag(false),
        CLK_POLARITY: flag(true),
        TRANSPARENCY_MASK: none,
        COLLISION_X_MASK: none,
        CE_OVER_SRST: flag(false),
        ARST_VALUE: zero,
        SRST_VALUE: zero,
        INIT_VALUE: zero,
      },
      { CLK: low, EN: high, ARST: low, SRST: low, ADDR },
      { DATA },
    );
    if (inRange) builder.drive(cell.out, builder.mux(inRange, DATA, [zero]));
  }

  lowerWrite(cell: MemoryWriteCell): void {
    const { builder } = this;
    const { parameters, ADDR, inRange, width } = this.port(cell);
    const PORTID = this.portCounts.get(cell.memory) ?? 0;
    this.portCounts.set(cell.memory, PORTID + 1);
    // Yosys allows a priority only between ports that name the very same clock wire.
    const key = writeGroup(builder.netlist, cell);
    const { clock, ports } = this.groups.get(key) ?? { clock: cell.clock, ports: 0n };
    this.groups.set(key, { clock, ports: ports | (1n << BigInt(PORTID)) });

    const lanes = builder.net(cell.enable).width;
    const asked = builder.read(cell.enable);
    const enable = inRange ? builder.mux(inRange, asked, constant(0n, lanes)) : asked;
    const EN = Array.from({ length: lanes }, (_, lane) =>
      repeat(extract(enable, lane, 1), width / lanes),
    ).flat();
    builder.main(
      "$memwr_v2",
      {
        ...parameters,
        CLK_ENABLE: flag(true),
        CLK_POLARITY: flag(cell.edge === "rising"),
        PORTID,
        PRIORITY_MASK: { width: PORTID, value: ports },
      },
      { CLK: builder.read(clock), EN, ADDR, DATA: builder.read(cell.data, width) },
      {},
    );
  }

  /** Yosys leaves an access out of range undefined, so a port that can make one gets a test. */
  private port(cell: MemoryReadCell | MemoryWriteCell): {
    parameters: Constants;
    ADDR: Signal;
    inRange: Signal | undefined;
    width: number;
  } {
    const { builder } = this;
    const memory = at(builder.netlist.memories, cell.memory);
    const given = builder.net(cell.address).width;
    const ABITS = addressWidth(memory);
    const inRange = mayOverrun(memory, given)
      ? builder.binary(
          "$lt",
          builder.read(cell.address),
          constant(BigInt(memory.depth), given),
          false,
          1,
        )
      : undefined;
    const parameters = { MEMID: this.names.get(cell.memory) ?? "", ABITS, WIDTH: memory.width };
    return { parameters, ADDR: builder.read(cell.address, ABITS), inRange, width: memory.width };
  }
}
