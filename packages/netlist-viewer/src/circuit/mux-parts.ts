import {
  at,
  driverOf,
  type MuxCell,
  type NetId,
  type Netlist,
  type SwitchCell,
} from "@lateen/netlist";
import { wordLike } from "../text/expression";
import { clip, formatPattern } from "../text/values";
import type { Outline } from "./logic-parts";
import type { PartReader } from "./reader";
import type { InputPin } from "./types";

const MAX_CASE_LABEL = 34;
const MAX_BRANCHES = 24;

function arm(reader: PartReader, label: string, net: NetId, out: NetId): InputPin {
  const role = reader.carries(net, reader.register) ? "hold" : undefined;
  return reader.pin(label, net, { role, like: reader.register ?? out });
}

interface Branch {
  readonly condition: NetId;
  readonly value: NetId;
}

/** The one-bit conditions of a switch that asks "which of these is high?", as `$pmux` does. */
export function oneHotBranches(netlist: Netlist, cell: SwitchCell): Branch[] | undefined {
  const subject = driverOf(netlist, cell.subject);
  if (subject?.kind !== "concat") return undefined;
  if (subject.parts.length !== at(netlist.nets, cell.subject).width) return undefined;
  const branches: Branch[] = [];
  for (const { patterns, value } of cell.cases) {
    const [pattern, another] = patterns;
    if (!pattern || another || pattern.mask !== pattern.value) return undefined;
    const bit = pattern.mask.toString(2).length - 1;
    if (pattern.mask !== 1n << BigInt(bit)) return undefined;
    branches.push({ condition: at(subject.parts, bit), value });
  }
  return branches;
}

/** Two arms make a plain mux; a chain of them is one symbol that reads if, elif, else. */
export function muxPart(reader: PartReader, cell: MuxCell): Outline {
  const branches: Branch[] = [{ condition: cell.select, value: cell.whenTrue }];
  let otherwise = cell.whenFalse;
  while (branches.length < MAX_BRANCHES) {
    const driver = reader.peek(otherwise);
    if (driver?.cell.kind !== "mux" || reader.width(otherwise) < reader.width(cell.out)) break;
    reader.take(driver);
    branches.push({ condition: driver.cell.select, value: driver.cell.whenTrue });
    otherwise = driver.cell.whenFalse;
  }
  if (branches.length > 1) return priorityPart(reader, branches, otherwise, cell.out);
  const inputs = [
    arm(reader, "0", cell.whenFalse, cell.out),
    arm(reader, "1", cell.whenTrue, cell.out),
    reader.bubblePin("", cell.select, false, { role: "select" }),
  ];
  return { symbol: "mux", text: "", inputs, outputs: [{ label: "", source: cell.out }] };
}

function priorityPart(
  reader: PartReader,
  branches: Branch[],
  otherwise: NetId,
  out: NetId,
): Outline {
  const inputs = branches.flatMap(({ condition, value }, index) => [
    reader.bubblePin(index === 0 ? "if" : "elif", condition),
    arm(reader, " then", value, out),
  ]);
  inputs.push(arm(reader, "else", otherwise, out));
  return { symbol: "mux", text: "", inputs, outputs: [{ label: "", source: out }] };
}

export function switchPart(reader: PartReader, cell: SwitchCell): Outline {
  const branches = oneHotBranches(reader.netlist, cell);
  if (branches) {
    const subject = reader.peek(cell.subject);
    if (subject) reader.take(subject);
    return priorityPart(reader, branches, cell.fallback, cell.out);
  }
  const word = wordLike(reader.netlist, cell.subject, cell.subject);
  const inputs = cell.cases.map(({ patterns, value }) => {
    const label = patterns.map((pattern) => formatPattern(pattern, word)).join(", ");
    return arm(reader, clip(label, MAX_CASE_LABEL), value, cell.out);
  });
  inputs.push(arm(reader, "else", cell.fallback, cell.out));
  inputs.push(reader.pin("", cell.subject, { role: "select" }));
  return { symbol: "mux", text: "", inputs, outputs: [{ label: "", source: cell.out }] };
}
