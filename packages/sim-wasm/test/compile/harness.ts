import { netPath, type NetId, type Netlist } from "@lateen/netlist";
import type { Step } from "../../../../testing/generator/stimulus";
import { Random } from "../../../../testing/random";
import { Reference, type ReferenceEvent } from "../../../../testing/reference";
import { storageBytes, type DesignExports, type Slot } from "../../src/compile/abi";
import { compileDesign } from "../../src/compile/compile";
import type { Optimisation } from "../../src/compile/optimisations";

const BASE = 1024;

/** A compiled design on its own, with BigInt arithmetic in place of the kernel. */
export class Compiled {
  readonly memory = new WebAssembly.Memory({ initial: 1 });
  readonly events: ReferenceEvent[] = [];
  readonly design;
  readonly exports: DesignExports;
  readonly powerUpStatus: number;
  onEvent = () => {};
  private top: number;

  constructor(netlist: Netlist, without: readonly Optimisation[] = []) {
    this.design = compileDesign(netlist, { base: BASE, without });
    this.top = BASE + this.design.totalBytes;
    this.exports = this.instantiate(this.design.wasm);
    this.bytes.set(this.design.initialState(), BASE);
    this.powerUpStatus = this.exports.powerUp();
  }

  get bytes() {
    return Buffer.from(this.memory.buffer);
  }

  /** All the slot's bytes, so that stray high bits show. */
  read({ address, width }: Slot) {
    const bytes = Buffer.from(this.bytes.subarray(address, address + storageBytes(width)));
    return BigInt(`0x${bytes.reverse().toString("hex")}`);
  }

  write({ address, width }: Slot, bits: bigint) {
    const digits = BigInt.asUintN(width, bits).toString(16);
    const bytes = Buffer.from(digits.padStart(2 * storageBytes(width), "0"), "hex");
    this.bytes.set(bytes.reverse(), address);
  }

  set(net: NetId, value: bigint) {
    this.write(this.design.slotOf(net)!, value);
    return this.exports.settle();
  }

  /** A function that reads these nets. */
  probe(nets: readonly NetId[]) {
    const probe = this.design.probe(nets, this.top);
    this.top += probe.totalBytes;
    const { observe } = this.instantiate(probe.wasm);
    return () => {
      observe();
      return probe.slots.map((slot) => this.read(slot));
    };
  }

  /** Applies a step by one of the entry points that can, as `random` chooses. */
  apply(step: Step, random: Random, togglesOnly = false) {
    const { clocks } = this.design;
    const changes = step.filter(({ net, value }) => this.read(this.design.slotOf(net)!) !== value);
    const indices = changes.map(({ net }) => clocks.indexOf(net));
    if (indices.includes(-1) || (!togglesOnly && random.chance(0.15))) {
      for (const { net, value } of step) this.write(this.design.slotOf(net)!, value);
      return this.exports.settle();
    }
    if (indices.length === 1 && random.chance(0.5)) return this.exports.run(indices[0]!, 1);
    return this.exports.toggle(indices.reduce((mask, index) => mask | (1 << index), 0));
  }

  private instantiate(wasm: Uint8Array<ArrayBuffer>): any {
    this.memory.grow(Math.max(0, Math.ceil((this.top - this.bytes.length) / 65536)));
    const wide = (address: number, limbs: number) => ({ address, width: 64 * limbs });
    const env = {
      memory: this.memory,
      report: (index: number) => {
        const { cell, fields } = this.design.events[index]!;
        this.events.push({ cell, values: fields.map((slot) => this.read(slot)) });
        this.onEvent();
      },
      multiply: (result: number, a: number, b: number, limbs: number) =>
        this.write(wide(result, limbs), this.read(wide(a, limbs)) * this.read(wide(b, limbs))),
      divide: (result: number, a: number, b: number, limbs: number) => {
        const [x, y] = [this.read(wide(a, limbs)), this.read(wide(b, limbs))];
        this.write(wide(result, limbs), y && x / y);
        this.write(wide(result + 8 * limbs, limbs), y && x % y);
      },
    };
    return new WebAssembly.Instance(new WebAssembly.Module(wasm), { env }).exports;
  }
}

export interface Trial {
  readonly seed: number;
  readonly netlist: Netlist;
  readonly steps: readonly Step[];
  /** Never drives a clock through `settle`, which wakes idle blocks. */
  readonly togglesOnly?: boolean;
}

/**
 * The first difference from the reference in any net, memory row or event, or nothing. A few nets
 * are also read on their own, since a probe of all of them can narrow or skip none.
 */
export function firstDifference(
  { seed, netlist, steps, togglesOnly }: Trial,
  without: readonly Optimisation[] = [],
): string | undefined {
  const random = new Random(seed);
  const reference = new Reference(netlist);
  const compiled = new Compiled(netlist, without);
  const all = [...netlist.nets.keys()];
  const probes = [all, random.several(1, 8, () => random.pick(all))].map((nets) => ({
    nets,
    read: compiled.probe(nets),
  }));
  const show = (events: ReferenceEvent[]) =>
    events.splice(0).map(({ cell, values }) => `${cell}(${values})`);

  const compare = (status: number): string | undefined => {
    if (status !== 0) return `status ${status}`;
    for (const { nets, read } of probes) {
      const values = read();
      const index = nets.findIndex((net, i) => values[i] !== reference.get(net));
      if (index < 0) continue;
      const net = nets[index]!;
      return `${netPath(netlist, net)} (net ${net}) is ${values[index]}, not ${reference.get(net)}`;
    }
    for (const [id, { address, width, depth }] of compiled.design.memories.entries()) {
      for (let row = 0; row < depth; row++) {
        const bits = compiled.read({ address: address + row * storageBytes(width), width });
        if (bits !== reference.row(id, row)) return `row ${row} of memory ${id} is ${bits}`;
      }
    }
    const [got, wanted] = [show(compiled.events).join(), show(reference.events).join()];
    return got === wanted ? undefined : `the events are [${got}], not [${wanted}]`;
  };

  let difference = compare(compiled.powerUpStatus);
  let taken = 0;
  for (; !difference && taken < steps.length; taken++) {
    reference.apply(steps[taken]!);
    difference = compare(compiled.apply(steps[taken]!, random, togglesOnly));
  }
  return difference && `seed ${seed}, after ${taken} steps: ${difference}`;
}
