import { DesignError, cellInputs, cellOutputs, connectivity, findNet } from "@lateen/netlist";
import { netPath } from "@lateen/netlist";
import type { Cell, CellId, Diagnostic, MemoryId, Net, NetId } from "@lateen/netlist";
import type { Netlist, ScopeId, SourceLocation } from "@lateen/netlist";
import { SelectionError, select } from "@lateen/netlist-viewer";
import { passProblem } from "./problems";

export interface Selection {
  readonly nets: readonly NetId[];
  readonly cells: readonly CellId[];
  readonly instances: readonly ScopeId[];
  readonly memories: readonly MemoryId[];
}

/** Anything with a place in the source: a net, a cell, a scope or a memory. */
export interface Place {
  readonly src?: SourceLocation | undefined;
}

/** A line of a pass's report. */
export interface Note extends Place {
  readonly message: string;
}

/** The half of a pass's `design` that only looks. It sees the design as the pass found it. */
export class NetlistReader {
  /** Plain data, in which an id is an index. */
  readonly netlist: Netlist;
  /** @internal */
  readonly notes: Note[] = [];
  /** @internal */
  readonly warnings: Diagnostic[] = [];
  readonly #pass: string;

  /** @internal */
  constructor(netlist: Netlist, pass: string) {
    this.netlist = netlist;
    this.#pass = pass;
  }

  /** What an expression of Yosys's selection language names, such as `w:count t:$*dff*`. */
  select(expression: string): Selection {
    try {
      const { nets, cells, instances, memories } = select(this.netlist, expression);
      return { nets, cells, instances, memories };
    } catch (error) {
      if (!(error instanceof SelectionError)) throw error;
      throw new DesignError([passProblem("pass-selection", { expression, fault: error.message })]);
    }
  }

  /** The net with a path such as `cpu.pc`. */
  find(path: string): NetId | undefined {
    return findNet(this.netlist, path);
  }

  net(id: NetId): Net {
    return known("net", this.netlist.nets, id);
  }

  cell(id: CellId): Cell {
    return known("cell", this.netlist.cells, id);
  }

  /** A path such as `cpu.pc`, or `cpu.$12` for a net with no name. */
  path(net: NetId): string {
    known("net", this.netlist.nets, net);
    return netPath(this.netlist, net);
  }

  /** The cell that drives a net; none for an input of the top. */
  driver(net: NetId): CellId | undefined {
    return connectivity(this.netlist).driver(net);
  }

  readers(net: NetId): readonly CellId[] {
    known("net", this.netlist.nets, net);
    return connectivity(this.netlist).readers(net);
  }

  /** Every net that a cell reads, clocks and resets included. */
  inputs(cell: CellId): readonly NetId[] {
    return cellInputs(this.cell(cell));
  }

  outputs(cell: CellId): readonly NetId[] {
    return cellOutputs(this.cell(cell));
  }

  /**
   * The cells that feed some nets, or that they feed, nearest first and across ports. A cell for
   * which `through` is false is listed, but the walk stops there. So it does at a memory.
   */
  cone(
    nets: readonly NetId[],
    direction: "back" | "forward",
    through: (cell: Cell) => boolean = () => true,
  ): CellId[] {
    const isBack = direction === "back";
    const next = (net: NetId): readonly CellId[] =>
      isBack ? [this.driver(net) ?? []].flat() : this.readers(net);
    const reached = new Set(nets.flatMap(next));
    for (const cell of reached) {
      if (!through(this.cell(cell))) continue;
      const beyond = isBack ? this.inputs(cell) : this.outputs(cell);
      for (const further of beyond.flatMap(next)) reached.add(further);
    }
    return [...reached];
  }

  /** Adds a line to the pass's report. */
  report(message: string, at?: Place): void {
    this.notes.push({ message: String(message), src: at?.src });
  }

  /** Adds a warning to the design's. */
  warn(message: string, at?: Place): void {
    const args = { pass: this.#pass, text: String(message) };
    this.warnings.push(passProblem("pass-warning", args, { src: at?.src }));
  }

  /** Stops the build with an error. */
  fail(message: string, at?: Place): never {
    const args = { pass: this.#pass, text: String(message) };
    throw new DesignError([passProblem("pass-failed", args, { src: at?.src })]);
  }
}

export function known<T>(what: "net" | "cell", items: readonly T[], id: number): T {
  const item = Number.isInteger(id) ? items[id] : undefined;
  if (item !== undefined) return item;
  throw new DesignError([passProblem("pass-unknown-id", { what, id: String(id) })]);
}
