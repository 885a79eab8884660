// Decides which names share storage, which drivers write their nets directly, and which nets need
// their drivers resolved.
import type { Delays, Expression, Place, Target } from "@lateen/verilog";
import { UNKNOWN_LEVEL } from "../runtime/strengths";
import { LEVEL, valueSource, type Driver, type Joint, type Wiring } from "./drivers";
import type { Hierarchy, LiveInstance } from "./hierarchy";
import type { BitRange, Signal } from "./signal";
import { partsOf, plainVariable, spanOf, type Span } from "./spans";

/** `to` follows `from` after an inertial delay. */
export interface DelayStage {
  readonly at: LiveInstance;
  readonly place: Place;
  readonly from: Expression;
  readonly to: Expression;
  readonly delays: Delays;
  readonly givesLevel: boolean;
}

/** One driver's share in a resolved net. `source` holds what it drives. */
export interface Contribution {
  readonly driver: Driver;
  readonly source: Expression;
  readonly span: Span;
}

function overlap(ranges: readonly BitRange[]): boolean {
  const sorted = ranges.toSorted((a, b) => a.from - b.from);
  return sorted.some((range, index) => range.from < (sorted[index - 1]?.to ?? 0));
}

export class Nets {
  /** Each writes its target directly. */
  drivers: Driver[];
  readonly joints: Joint[];
  readonly stages: DelayStage[] = [];
  readonly contributions: Contribution[] = [];
  readonly resolved = new Set<Signal>();
  private readonly buffered: Driver[] = [];

  constructor(
    private readonly hierarchy: Hierarchy,
    wiring: Wiring,
    private readonly forced: readonly Signal[],
  ) {
    this.joints = wiring.joints.filter(({ at, ends, gate }) => gate || !this.join(at, ...ends));
    this.drivers = wiring.drivers
      .filter((driver) => !this.collapsePort(driver))
      .map((driver) => this.delay(driver, driver.delays))
      .map((driver) => this.delay(driver, this.spans(driver)[0]?.signal.variable.delays));
    this.findResolved();
    this.drivers = this.drivers.flatMap((driver) => this.redirect(driver));
    this.shareCopies();
  }

  private spans({ at, target }: { at: LiveInstance; target: Target }): Span[] {
    return partsOf(target).flatMap(({ part }) => spanOf(this.hierarchy, at, part) ?? []);
  }

  private whole(at: LiveInstance, node: Expression): Signal | undefined {
    const reference = plainVariable(node);
    return reference && this.hierarchy.signal(at, reference);
  }

  /** Makes two whole nets of one shape the same net. */
  private join(at: LiveInstance, first: Expression, second: Expression): boolean {
    const [a, b] = [this.whole(at, first), this.whole(at, second)];
    if (!a || !b || a.vector?.width !== b.vector?.width || a.lanes !== b.lanes) return false;
    if (a.variable.delays || b.variable.delays) return false;
    const [kept, dropped] = b.net ? [a, b] : [b, a];
    if (kept.net === "wire" || dropped.net?.startsWith("supply")) kept.net &&= dropped.net;
    dropped.mergeInto(kept);
    return true;
  }

  /** As the standard allows, a port between two nets is no driver, whatever its direction. */
  private collapsePort({ at, port, target, source }: Driver): boolean {
    if (!port || source.kind !== "value") return false;
    const nets = this.whole(at, target)?.net && this.whole(at, source.value)?.net;
    return Boolean(nets) && this.join(at, target, source.value);
  }

  /** Has the driver write a new variable instead of its target, and gives that. */
  private buffer(driver: Driver, into: Driver[]): Expression {
    const { at, place, source, givesLevel } = driver;
    const target = this.hierarchy.hide(at, givesLevel ? LEVEL : driver.target.type, place);
    if (givesLevel) this.hierarchy.signal(at, target).initialWord = UNKNOWN_LEVEL;
    into.push({ at, place, target, source });
    return target;
  }

  private delay(driver: Driver, delays: Delays | undefined): Driver {
    if (!delays) return driver;
    const { at, place, givesLevel = false } = driver;
    const from = this.buffer(driver, this.buffered);
    const to = this.buffer(driver, []);
    this.stages.push({ at, place, from, to, delays, givesLevel });
    return { ...driver, source: valueSource(to) };
  }

  private findResolved(): void {
    const ranges = new Map<Signal, Span[]>();
    for (const driver of this.drivers) {
      for (const span of this.spans(driver)) {
        const { signal } = span;
        if (driver.givesLevel || (signal.net && driver.strength)) this.resolved.add(signal);
        if (!signal.net || !span.exact || span.from === span.to) continue;
        if (ranges.has(signal)) ranges.get(signal)?.push(span);
        else ranges.set(signal, [span]);
      }
    }
    for (const [signal, spans] of ranges) if (overlap(spans)) this.resolved.add(signal);
    for (const signal of this.hierarchy.signals()) {
      if (signal.net && signal.net !== "wire") this.resolved.add(signal);
    }
    for (const { at, ends } of this.joints) {
      for (const { signal } of ends.flatMap((target) => this.spans({ at, target }))) {
        this.resolved.add(signal);
      }
    }
    for (const signal of this.resolved) if (!signal.vector) this.resolved.delete(signal);
  }

  /** A driver of a resolved net writes a variable of its own, which the resolution reads. */
  private redirect(driver: Driver): Driver[] {
    const spans = this.spans(driver);
    if (!spans.some(({ signal }) => this.resolved.has(signal))) return [driver];
    const drivers: Driver[] = [];
    const base = this.buffer(driver, drivers);
    if (driver.target.kind !== "concat") {
      this.contributions.push({ driver, source: base, span: spans[0] as Span });
      return drivers;
    }
    for (const { part, offset } of partsOf(driver.target)) {
      const { type, place } = part;
      const source = valueSource({ kind: "slice", base, offset, scale: 1, type, place });
      drivers.push(...this.redirect({ ...driver, target: part, source }));
    }
    return drivers;
  }

  /** A target that only ever copies a variable needs no storage and no code. */
  private shareCopies(): void {
    const forced = new Set(this.forced.map((signal) => signal.root));
    this.drivers = [...this.buffered, ...this.drivers].filter(({ at, target, source }) => {
      const copy = source.kind === "value" && target.kind === "variable" && this.whole(at, target);
      const original = source.kind === "value" && this.whole(at, source.value);
      if (!copy || !original || copy === original || !copy.vector) return true;
      // A copy has neither the strength nor the forces of its original.
      if (forced.has(copy) || this.resolved.has(original)) return true;
      if (copy.twoState && !original.twoState) return true;
      copy.mergeInto(original);
      return false;
    });
    for (const driver of this.drivers) {
      for (const span of this.spans(driver)) span.signal.driven.push(span);
    }
    for (const { span } of this.contributions) span.signal.driven.push(span);
  }
}
