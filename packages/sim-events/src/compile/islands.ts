import { LOGIC, type GateKind, type NetKind, type Target } from "@lateen/verilog";
import type { Joint } from "../model/drivers";
import type { LiveInstance } from "../model/hierarchy";
import type { Nets } from "../model/nets";
import { EVERY_BIT, lanesOf, type Signal } from "../model/signal";
import { partsOf, plainVariable, spanOf } from "../model/spans";
import { VectorOverrides } from "../runtime/overrides";
import { Island, Wire, type BitOf } from "../runtime/resolution";
import { STRONG, levelsOf, switchFunction } from "../runtime/strengths";
import type { Program } from "./program";
import { assign } from "./writes";

export function isForced(program: Program, signal: Signal, bit: number): boolean {
  const overrides = program.overrides.get(signal);
  return overrides instanceof VectorOverrides && overrides.isForced(bit);
}

/** Finds the wires of the resolved nets, and which of them must be worked out together. */
export class Resolver {
  private readonly groups = new Map<Signal, Signal[]>();

  constructor(
    private readonly program: Program,
    private readonly nets: Nets,
  ) {}

  compile(): void {
    const { nets, program } = this;
    for (const signal of nets.resolved) this.addSignal(signal);
    for (const joint of nets.joints)
      if (!joint.gate) this.eachPair(joint, (p, q) => this.merge(p, q));
    for (const joint of nets.joints) if (joint.gate) this.link(joint);
    for (const { driver, source, span } of nets.contributions) {
      const signal = spanOf(program.hierarchy, driver.at, source)?.signal as Signal;
      const levels = driver.givesLevel ? undefined : levelsOf(driver.strength ?? STRONG);
      for (let bit = span.from; bit < span.to; bit++) {
        this.wireOf({ signal: span.signal, bit })?.drivers.push({
          signal,
          bit: bit - span.origin,
          levels,
        });
      }
    }
    for (const signals of new Set(this.groups.values())) this.addIsland(signals);
  }

  private addSignal(signal: Signal): void {
    const width = signal.vector?.width ?? 0;
    const wires = new Map<number, Wire>();
    for (let bit = 0; bit < 32 * signal.lanes; bit++) {
      if (bit % (32 * lanesOf(width)) >= width) continue;
      const wire = new Wire();
      wire.kind = signal.net ?? "wire";
      wire.names.push({ signal, bit });
      wires.set(bit, wire);
    }
    this.program.wires.set(signal, wires);
    this.groups.set(signal, [signal]);
  }

  private wireOf({ signal, bit }: BitOf): Wire | undefined {
    return this.program.wires.get(signal)?.get(bit);
  }

  /** The lowest first. */
  private bitsOf(at: LiveInstance, target: Target): (BitOf | undefined)[] {
    return partsOf(target)
      .toReversed()
      .flatMap(({ part }) => {
        const span = spanOf(this.program.hierarchy, at, plainVariable(part) ?? part);
        const length =
          part.type.kind === "integral" ? part.type.width : (span?.to ?? 0) - (span?.from ?? 0);
        return Array.from({ length }, (_, index) => {
          const bit = (span?.origin ?? 0) + index;
          return span && bit >= span.from && bit < span.to
            ? { signal: span.signal, bit }
            : undefined;
        });
      });
  }

  private eachPair({ at, ends }: Joint, act: (first: Wire, second: Wire) => void): void {
    const others = this.bitsOf(at, ends[1]);
    this.bitsOf(at, ends[0]).forEach((one, index) => {
      const other = others[index];
      const [first, second] = [one && this.wireOf(one), other && this.wireOf(other)];
      if (!one || !other || !first || !second || first === second) return;
      this.group(one.signal, other.signal);
      act(first, second);
    });
  }

  private group(first: Signal, second: Signal): void {
    const lists = [first, second].map((signal) => this.groups.get(signal) as Signal[]);
    const [smaller, larger] = lists.sort((a, b) => a.length - b.length) as [Signal[], Signal[]];
    if (smaller === larger) return;
    for (const signal of smaller) this.groups.set(signal, larger);
    larger.push(...smaller);
  }

  private merge(kept: Wire, dropped: Wire): void {
    const rank = (kind: NetKind): number =>
      kind === "wire" ? 0 : kind.startsWith("supply") ? 2 : 1;
    if (rank(dropped.kind) > rank(kept.kind)) kept.kind = dropped.kind;
    for (const name of dropped.names) {
      kept.names.push(name);
      this.program.wires.get(name.signal)?.set(name.bit, kept);
    }
  }

  private link(joint: Joint): void {
    const { program } = this;
    const { at, gate } = joint;
    const [input] = gate?.inputs ?? [];
    const follower = input && program.hide(at, LOGIC, input.place);
    if (input && follower)
      program.addLogic(at, input.place, (unit) => assign(unit, follower, input));
    const control = follower && program.hierarchy.signal(at, follower);
    const pass = switchFunction(gate?.primitive as GateKind);
    this.eachPair(joint, (first, second) => {
      first.links.push({ to: second, pass, control });
      second.links.push({ to: first, pass, control });
    });
  }

  private addIsland(signals: readonly Signal[]): void {
    const { program } = this;
    const wires = [
      ...new Set(signals.flatMap((signal) => [...(program.wires.get(signal)?.values() ?? [])])),
    ];
    const island = new Island(program.memory, wires, (signal, bit) =>
      isForced(program, signal, bit),
    );
    const inputs = new Set([
      ...wires.flatMap(({ drivers }) => drivers.map(({ signal }) => signal)),
      ...wires.flatMap(({ links }) => links.flatMap(({ control }) => control ?? [])),
      ...signals.filter((signal) => signal.unforced),
    ]);
    const { place } = (signals[0] as Signal).variable;
    program.addLogic(program.hierarchy.instances[0] as LiveInstance, place, (unit) => {
      for (const signal of inputs) unit.reads.push({ ...EVERY_BIT, signal, afterWrite: false });
      for (const signal of signals)
        unit.writes.push({ ...EVERY_BIT, signal, nonblocking: false, repeats: false });
      unit.host(program.act, program.actions.push(() => island.resolve()) - 1);
    });
  }
}
