import {
  at,
  cellInputs,
  netName,
  type CheckCell,
  type InstanceCell,
  type PrintCell,
  type ScopeId,
} from "@lateen/netlist";
import { clip } from "../text/values";
import { lineRole, roleByName } from "./lines";
import { holdsState } from "./members";
import type { Outline } from "./logic-parts";
import type { PartReader } from "./reader";
import { clockPin } from "./state-parts";
import type { InputPin } from "./types";

export function childPart(reader: PartReader, child: ScopeId): Outline {
  const { netlist } = reader;
  const { name, module, ports } = at(netlist.scopes, child);
  const inputs = ports
    .filter((port) => port.direction !== "output")
    .map(({ net }): InputPin => {
      const label = netName(netlist, net);
      return reader.pin(label, net, { inner: net, like: net, role: lineRole(netlist, net) });
    });
  const outputs = ports
    .filter((port) => port.direction === "output")
    .map(({ net }) => ({ label: netName(netlist, net), source: net }));
  const caption = module === name ? undefined : module;
  return {
    symbol: "instance",
    text: name,
    caption,
    inputs,
    outputs,
    child,
    stateful: holdsState(netlist, child),
  };
}

/** Standard-cell names that leave no doubt about the function, such as NAND2X1 or `..__nor3_2`. */
const LIBRARY_GATE = /(?:^|__)(inv|buf|n?and|n?or|xn?or)\d?(?:x\d+|_x?\d+)$/i;
const GATE_SYMBOLS = {
  inv: "buffer",
  buf: "buffer",
  and: "and",
  nand: "and",
  or: "or",
  nor: "or",
  xor: "xor",
  xnor: "xor",
} as const;

export function blackBoxPart(reader: PartReader, cell: InstanceCell): Outline {
  const inputs = cell.ports
    .filter((port) => port.direction !== "output")
    .map((port) => reader.pin(port.name, port.net, { role: roleByName(port.name) }));
  const outputs = cell.ports
    .filter((port) => port.direction === "output")
    .map((port) => ({ label: port.name, source: port.net }));
  const caption = cell.module.replace(/^.*__/, "");
  const gate = LIBRARY_GATE.exec(cell.module)?.[1]?.toLowerCase() as
    keyof typeof GATE_SYMBOLS | undefined;
  if (gate && outputs.length === 1 && inputs.length > 0) {
    return {
      symbol: GATE_SYMBOLS[gate],
      text: "",
      caption,
      inputs: inputs.map((pin) => ({ ...pin, label: "" })),
      outputs: outputs.map((pin) => ({
        ...pin,
        label: "",
        inverted: gate.includes("n") && gate !== "and",
      })),
    };
  }
  const stateful = inputs.some((pin) => pin.role === "clock");
  return /^\$|^_\d+_$/.test(cell.name)
    ? { symbol: "box", text: caption, inputs, outputs, stateful }
    : { symbol: "box", text: cell.name, caption, inputs, outputs, stateful };
}

const MAX_MESSAGE = 28;

export function reportPart(reader: PartReader, cell: CheckCell | PrintCell): Outline {
  const parts = cell.kind === "check" ? cell.message : cell.format;
  const message = parts
    .map((part) => (typeof part === "string" ? part : "{}"))
    .join("")
    .trim();
  const inputs = cell.kind === "check" ? [reader.bubblePin("that", cell.condition)] : [];
  if (reader.feed(cell.enable).constant !== 1n) inputs.push(reader.bubblePin("when", cell.enable));
  const fixed = (cell.kind === "check" ? 2 : 1) + (cell.trigger ? 1 : 0);
  for (const net of cellInputs(cell).slice(fixed)) inputs.push(reader.pin("{}", net));
  if (cell.trigger) inputs.push(clockPin(reader, cell.trigger));
  const text = cell.kind === "check" ? cell.flavor : "print";
  return {
    symbol: "box",
    text,
    caption: clip(message, MAX_MESSAGE) || undefined,
    inputs,
    outputs: [],
  };
}
