import { at, cellInputs, type MemoryId, type NetId, type Netlist } from "@lateen/netlist";
import { FALSE, type Aig, type Literal } from "./aig";
import { logicOf, type Cone } from "./cone";
import { computeCell, type Surroundings } from "./logic";
import type { Contents } from "./memory";
import { constantWord, differ, sameWord, type Word } from "./words";

/** Everything that logic does not compute. */
export interface Stored {
  /** Inputs, free values and registers. */
  readonly values: ReadonlyMap<NetId, Word>;
  readonly latches: ReadonlyMap<NetId, Word>;
  readonly memories: ReadonlyMap<MemoryId, Contents>;
}

/** The settled logic at one moment. A net becomes gates only when it is asked for. */
export class Snapshot implements Surroundings {
  readonly aig: Aig;
  readonly netlist: Netlist;
  readonly stored: Stored;
  /** True if a loop through latches is still changing. */
  unsettled: Literal = FALSE;
  private readonly cone: Cone;
  private readonly computed = new Map<NetId, Word>();

  constructor(aig: Aig, cone: Cone, stored: Stored) {
    this.aig = aig;
    this.cone = cone;
    this.netlist = cone.netlist;
    this.stored = stored;
  }

  bits(wanted: NetId): Word {
    const stack = this.known(wanted) ? [] : [wanted];
    for (let net = stack.pop(); net !== undefined; net = stack.pop()) {
      if (this.known(net)) continue;
      const { loops } = this.cone;
      const loop = loops.get(net);
      const missing = (loop ?? [net])
        .flatMap((member) => this.operandsOf(member))
        .filter((operand) => !this.known(operand) && !(loop && loops.get(operand) === loop));
      if (missing.length > 0) for (const next of [net, ...missing]) stack.push(next);
      else if (loop) this.settle(loop);
      else this.computed.set(net, this.compute(net));
    }
    return need(this.known(wanted));
  }

  contents(memory: MemoryId): Contents {
    return need(this.stored.memories.get(memory));
  }

  held(net: NetId): Word {
    return need(this.stored.latches.get(net));
  }

  private known(net: NetId): Word | undefined {
    return this.computed.get(net) ?? this.stored.values.get(net);
  }

  private operandsOf(net: NetId): readonly NetId[] {
    return cellInputs(need(logicOf(this.netlist, net)));
  }

  private compute(net: NetId): Word {
    return computeCell(need(logicOf(this.netlist, net)), at(this.netlist.nets, net).width, this);
  }

  /**
   * A loop that is acyclic bit by bit gains a final bit in each sweep. One through latches is open
   * somewhere at any time, which the gates do not show, so it is left to the solver to confirm.
   */
  private settle(loop: readonly NetId[]): void {
    const { aig, computed, stored } = this;
    const widthOf = (net: NetId): number => at(this.netlist.nets, net).width;
    for (const net of loop)
      computed.set(net, stored.latches.get(net) ?? constantWord(0n, widthOf(net)));
    const latches = loop.filter((net) => stored.latches.has(net)).length;
    const sweeps = latches > 0 ? latches + 4 : loop.reduce((sum, net) => sum + widthOf(net), 2);
    for (let sweep = 1; sweep <= sweeps; sweep++) {
      let changed = false;
      for (const net of loop) {
        const [before, after] = [need(computed.get(net)), this.compute(net)];
        if (sameWord(before, after)) continue;
        changed = true;
        computed.set(net, after);
        if (sweep === sweeps) this.unsettled = aig.or(this.unsettled, differ(aig, before, after));
      }
      if (!changed) return;
    }
  }
}

export function need<T>(value: T | undefined): T {
  if (value === undefined) throw new Error("a proof's model reached outside its cone");
  return value;
}
