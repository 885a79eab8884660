import { at, type BinaryCell, type ConcatCell, type NetId, type UnaryCell } from "@lateen/netlist";
import { OPERATORS, wordLike } from "../text/expression";
import { formatConstant, formatRange } from "../text/values";
import type { PartReader } from "./reader";
import type { InputPin, PartShape } from "./types";
import { constantOf } from "./wiring";

/** What a cell's kind decides about its part. */
export type Outline = Omit<PartShape, "cells" | "src">;

type Gate = "and" | "or" | "xor";
const REDUCTIONS = { any: "or", all: "and", parity: "xor" } as const;
const MAX_GATE_INPUTS = 12;

function isGate(kind: string): kind is Gate {
  return kind === "and" || kind === "or" || kind === "xor";
}

/** The operands of a gate, with those of private gates of the same kind in their place. */
function gateInputs(
  reader: PartReader,
  kind: Gate,
  nets: readonly NetId[],
  width: number,
): InputPin[] {
  const pins: InputPin[] = [];
  const pending = nets.toReversed();
  for (let net = pending.pop(); net !== undefined; net = pending.pop()) {
    const driver = reader.peek(net);
    const cell = driver?.cell;
    const hasRoom = pins.length + pending.length + 2 <= MAX_GATE_INPUTS;
    const sameWidth = (operand: NetId): boolean => reader.width(operand) === width;
    if (
      driver &&
      hasRoom &&
      sameWidth(net) &&
      cell?.kind === kind &&
      sameWidth(cell.a) &&
      sameWidth(cell.b)
    ) {
      reader.take(driver);
      pending.push(cell.b, cell.a);
    } else pins.push(sameWidth(net) ? reader.bubblePin("", net) : reader.pin("", net));
  }
  return pins;
}

export function unaryPart(reader: PartReader, cell: UnaryCell): Outline {
  const outputs = [{ label: "", source: cell.out }];
  if (cell.kind === "not") return inverter(reader, cell.a, cell.out);
  if (cell.kind === "neg" || cell.kind === "buf") {
    const symbol = cell.kind === "neg" ? "test" : "buffer";
    return {
      symbol,
      text: cell.kind === "neg" ? "negate" : "",
      inputs: [reader.pin("", cell.a)],
      outputs,
    };
  }
  const symbol = REDUCTIONS[cell.kind];
  return { symbol, text: "", inputs: reductionInputs(reader, symbol, cell.a), outputs };
}

/** A reduction of single bits put side by side is an ordinary gate. */
function reductionInputs(reader: PartReader, gate: Gate, operand: NetId): InputPin[] {
  const driver = reader.peek(operand);
  if (driver?.cell.kind !== "concat" || driver.cell.parts.length !== reader.width(operand)) {
    return [reader.pin("", operand)];
  }
  if (reader.width(driver.cell.out) !== reader.width(operand)) return [reader.pin("", operand)];
  reader.take(driver);
  return gateInputs(reader, gate, driver.cell.parts.toReversed(), 1);
}

function inverter(reader: PartReader, operand: NetId, out: NetId): Outline {
  const outputs = [{ label: "", source: out, inverted: true }];
  const driver = reader.peek(operand);
  const cell = driver?.cell;
  if (driver && cell && reader.width(operand) === reader.width(out)) {
    if (isGate(cell.kind) && "b" in cell) {
      reader.take(driver);
      return {
        symbol: cell.kind,
        text: "",
        inputs: gateInputs(reader, cell.kind, [cell.a, cell.b], reader.width(out)),
        outputs,
      };
    }
    if (
      (cell.kind === "any" || cell.kind === "all") &&
      reader.width(out) === 1 &&
      reader.width(cell.a) > 1
    ) {
      reader.take(driver);
      const symbol = REDUCTIONS[cell.kind];
      return { symbol, text: "", inputs: reductionInputs(reader, symbol, cell.a), outputs };
    }
  }
  return { symbol: "buffer", text: "", inputs: [reader.pin("", operand)], outputs };
}

const TESTS = new Set(["eq", "ne", "lt", "le", "gt", "ge", "shl", "shr"]);

export function binaryPart(reader: PartReader, cell: BinaryCell): Outline {
  const { netlist } = reader;
  const outputs = [{ label: "", source: cell.out }];
  if (isGate(cell.kind)) {
    return {
      symbol: cell.kind,
      text: "",
      inputs: gateInputs(reader, cell.kind, [cell.a, cell.b], reader.width(cell.out)),
      outputs,
    };
  }
  if (reader.invertedOperand(cell) !== undefined) return inverter(reader, cell.a, cell.out);
  const isSigned = (net: NetId): boolean => at(netlist.nets, net).signed;
  const signMatters = !["add", "sub", "eq", "ne", "shl"].includes(cell.kind);
  const caption = signMatters && (isSigned(cell.a) || isSigned(cell.b)) ? "signed" : undefined;
  const operator = OPERATORS[cell.kind];
  const constant = constantOf(netlist, cell.b);
  if (constant !== undefined && TESTS.has(cell.kind)) {
    const text = `${operator} ${formatConstant(constant, wordLike(netlist, cell.b, cell.a))}`;
    return { symbol: "test", text, caption, inputs: [reader.pin("", cell.a)], outputs };
  }
  const inputs = [
    reader.pin("", cell.a, { like: cell.b }),
    reader.pin("", cell.b, { like: cell.a }),
  ];
  return { symbol: "operator", text: operator, caption, inputs, outputs };
}

/** Rows run from the top bits down, and a repeated piece, such as a sign, takes one row. */
export function joinPart(reader: PartReader, cell: ConcatCell): Outline {
  const rows: { pin: InputPin; offset: number; width: number; count: number }[] = [];
  const pending = cell.parts.toReversed();
  let offset = 0;
  for (let net = pending.pop(); net !== undefined; net = pending.pop()) {
    const driver = reader.peek(net);
    const width = reader.width(net);
    if (driver?.cell.kind === "concat" && reader.width(driver.cell.out) === width) {
      reader.take(driver);
      pending.push(...driver.cell.parts.toReversed());
      continue;
    }
    const pin = reader.pin("", net);
    const last = rows.at(-1);
    if (last && last.width === width * last.count && sameBits(last.pin, pin)) {
      last.width += width;
      last.count++;
    } else rows.push({ pin, offset, width, count: 1 });
    offset += width;
  }
  const inputs = rows.reverse().map((row) => {
    const range = formatRange(row, Infinity).slice(1, -1);
    return { ...row.pin, label: row.count > 1 ? `${range} ×${row.count}` : range };
  });
  return { symbol: "join", text: "", inputs, outputs: [{ label: "", source: cell.out }] };
}

function sameBits({ feed: a }: InputPin, { feed: b }: InputPin): boolean {
  if (!a.from || !b.from) return a.constant !== undefined && a.constant === b.constant;
  const sameRun = a.from.offset === b.from.offset && a.from.width === b.from.width;
  return a.from.net === b.from.net && sameRun && a.signExtended === b.signExtended;
}
