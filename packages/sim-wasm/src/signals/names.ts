import { isData, shapeOf, type Data, type Elaboration } from "@lateen/hdl-core";
import {
  at,
  findMemory,
  memoryPath,
  netPath,
  type MemoryId,
  type Netlist,
  type WordType,
} from "@lateen/netlist";
import { findPart, netlistTree, signalPath, type Probe } from "@lateen/waveform";
import { misuse, suggest } from "../errors";
import type { MemoryRef, Signal } from "../types";

/** What a `Signal` stands for in the netlist. */
export interface NamedSignal {
  /** What messages call it. */
  readonly name: string;
  readonly word: WordType;
  /** Its bits, least significant first. Absent for an expression, which has to be computed. */
  readonly probes: readonly Probe[] | undefined;
}

/** Finds signals and memories in a netlist, by path or by the language's own handles. */
export class SignalNames {
  readonly netlist: Netlist;
  readonly elaboration: Elaboration | undefined;

  constructor(netlist: Netlist, elaboration: Elaboration | undefined) {
    this.netlist = netlist;
    this.elaboration = elaboration;
  }

  signal(signal: Signal): NamedSignal {
    if (typeof signal === "string") return this.byPath(signal);
    if (isData(signal)) return this.byValue(signal);
    const net = typeof signal === "object" ? this.netlist.nets[signal?.net] : undefined;
    if (net) {
      return {
        name: netPath(this.netlist, signal.net),
        word: net,
        probes: [{ signal: signal.net }],
      };
    }
    const given =
      typeof signal === "object" && signal !== null ? "some other object" : String(signal);
    throw misuse(
      "not-a-signal",
      `expected a signal or a path, but got ${given}`,
      'name a port, such as dut.count, or give a path, such as "cpu.pc"',
    );
  }

  memory(memory: MemoryRef): MemoryId {
    const { netlist } = this;
    const id =
      typeof memory === "string" ? findMemory(netlist, memory) : this.elaboration?.memoryOf(memory);
    if (id !== undefined) return id;
    const paths = netlist.memories.map((_, known) => memoryPath(netlist, known));
    throw typeof memory === "string"
      ? misuse("unknown-memory", `there is no memory called "${memory}"`, suggest(memory, paths))
      : misuse(
          "unknown-memory",
          "this is not a memory of the simulated design",
          suggest("", paths),
        );
  }

  private byPath(path: string): NamedSignal {
    const tree = netlistTree(this.netlist);
    const part = findPart(tree, path);
    if (!part) {
      const paths = tree.signals.flatMap(({ hidden }, id) => (hidden ? [] : signalPath(tree, id)));
      throw misuse("unknown-signal", `there is no signal called "${path}"`, suggest(path, paths));
    }
    if (part.rows) {
      throw misuse(
        "not-a-signal",
        `"${path}" is a memory`,
        `name a row, as in "${part.rows.of}[0]", or use peek`,
      );
    }
    const { width, signed, type, probe } = part;
    return { name: path, word: { width, signed, type }, probes: [probe] };
  }

  private byValue(value: Data): NamedSignal {
    if (!this.elaboration) {
      throw misuse(
        "foreign-signal",
        "this simulation was made from a netlist, so it knows signals only by path",
      );
    }
    const { width, signed, type } = shapeOf(value);
    const word = { width, signed, type };
    const pieces = this.elaboration.piecesOf(value);
    if (!pieces) return { name: "the expression", word, probes: undefined };
    const probes = pieces.map(({ net, offset, width: bits }): Probe =>
      bits === at(this.netlist.nets, net).width
        ? { signal: net }
        : { signal: net, slice: { offset, width: bits } },
    );
    const names = probes.map((probe) => this.probeName(probe));
    return { name: names.length === 1 ? at(names, 0) : `cat(${names.join(", ")})`, word, probes };
  }

  private probeName({ signal, slice }: Probe): string {
    const path = netPath(this.netlist, signal);
    return slice
      ? path + sliceName(at(this.netlist.nets, signal), slice.offset, slice.width)
      : path;
  }
}

/** Such as `.request.valid`, `[2]` or `.slice(4, 8)`. */
function sliceName({ type, width: whole }: WordType, offset: number, width: number): string {
  if (width === whole) return "";
  if (type?.kind === "struct") {
    const field = type.fields.find(
      (f) => f.offset <= offset && offset + width <= f.offset + f.width,
    );
    if (field) return `.${field.name}${sliceName(field, offset - field.offset, width)}`;
  } else if (
    type?.kind === "array" &&
    (offset % type.element.width) + width <= type.element.width
  ) {
    const index = Math.floor(offset / type.element.width);
    return `[${index}]${sliceName(type.element, offset % type.element.width, width)}`;
  }
  return width === 1 ? `.bit(${offset})` : `.slice(${offset}, ${offset + width})`;
}
