import {
  at,
  driverOf,
  type LatchCell,
  type MemoryId,
  type MemoryReadCell,
  type MemoryWriteCell,
  type NetId,
  type RegisterCell,
  type Trigger,
} from "@lateen/netlist";
import { formatConstant } from "../text/values";
import { lineRole } from "./lines";
import type { Outline } from "./logic-parts";
import type { PartReader } from "./reader";
import type { InputPin, OutputPin } from "./types";

export function clockPin(reader: PartReader, trigger: Trigger): InputPin {
  return reader.pin("", trigger.clock, { role: "clock", inverted: trigger.edge === "falling" });
}

/**
 * Muxes before the data pin that keep the register's value become enable pins (all must be active),
 * and an outermost one that a reset line steers to a constant becomes the reset pin.
 */
export function registerPart(reader: PartReader, cell: RegisterCell): Outline {
  const word = at(reader.netlist.nets, cell.out);
  const resetLabel = (value: bigint, async: boolean): string =>
    `${async ? "AR" : "R"}→${formatConstant(value, word)}`;
  const enables = cell.enable === undefined ? [] : [reader.bubblePin("EN", cell.enable)];
  const resets: InputPin[] = [];
  if (cell.reset) {
    const { signal, value, async, activeLow } = cell.reset;
    const role = async || isResetLine(reader, signal) ? "reset" : undefined;
    resets.push(reader.bubblePin(resetLabel(value, async), signal, activeLow, { role }));
  }
  let data = cell.data;
  for (;;) {
    const driver = reader.peek(data);
    if (driver?.cell.kind !== "mux" || reader.width(data) < word.width) break;
    const { select, whenTrue, whenFalse } = driver.cell;
    const holdsWhenTrue = reader.carries(whenTrue, cell.out);
    if (holdsWhenTrue || reader.carries(whenFalse, cell.out)) {
      enables.push(reader.bubblePin(enables.length ? "& EN" : "EN", select, holdsWhenTrue));
      data = holdsWhenTrue ? whenFalse : whenTrue;
    } else {
      if (enables.length + resets.length > 0 || !isResetLine(reader, select)) break;
      const constant = (net: NetId): bigint | undefined =>
        reader.width(net) === word.width ? reader.feed(net).constant : undefined;
      const value = constant(whenTrue) ?? constant(whenFalse);
      if (value === undefined) break;
      const activeLow = constant(whenTrue) === undefined;
      resets.push(reader.bubblePin(resetLabel(value, false), select, activeLow, { role: "reset" }));
      data = activeLow ? whenTrue : whenFalse;
    }
    reader.take(driver);
  }
  const load = cell.load
    ? [reader.pin("LD", cell.load.signal), reader.pin("AD", cell.load.value)]
    : [];
  const inputs = [
    reader.pin("D", data, { like: cell.out }),
    ...enables,
    ...load,
    clockPin(reader, cell),
    ...resets,
  ];
  const outputs = [{ label: "Q", source: cell.out }];
  return { symbol: "register", text: "", inputs, outputs, stateful: true };
}

function isResetLine(reader: PartReader, select: NetId): boolean {
  const { from } = reader.feed(select);
  const maker = from && driverOf(reader.netlist, from.net);
  const line = (maker && reader.invertedOperand(maker)) ?? select;
  return lineRole(reader.netlist, line) === "reset";
}

export function latchPart(reader: PartReader, cell: LatchCell): Outline {
  const inputs = [
    reader.pin("D", cell.data, { like: cell.out }),
    reader.bubblePin("G", cell.enable),
  ];
  const outputs = [{ label: "Q", source: cell.out }];
  return { symbol: "register", text: "", caption: "latch", inputs, outputs, stateful: true };
}

/** A memory and all its ports are one box. */
export function memoryPart(
  reader: PartReader,
  memory: MemoryId,
  ports: readonly (MemoryReadCell | MemoryWriteCell)[],
): Outline {
  const { name, depth, width } = at(reader.netlist.memories, memory);
  const reads = ports.filter((port) => port.kind === "memoryRead");
  const writes = ports.filter((port) => port.kind === "memoryWrite");
  const inputs: InputPin[] = [];
  const outputs: OutputPin[] = [];
  reads.forEach((port, index) => {
    const suffix = reads.length > 1 ? index : "";
    inputs.push(reader.pin(`raddr${suffix}`, port.address));
    outputs.push({ label: `rdata${suffix}`, source: port.out });
  });
  writes.forEach((port, index) => {
    const suffix = writes.length > 1 ? index : "";
    inputs.push(
      reader.pin(`waddr${suffix}`, port.address),
      reader.pin(`wdata${suffix}`, port.data),
      reader.pin(`we${suffix}`, port.enable),
      clockPin(reader, port),
    );
  });
  const caption = `${writes.length ? "RAM" : "ROM"} ${depth} × ${width}`;
  return { symbol: "memory", text: name, caption, inputs, outputs, memory, stateful: true };
}
