import { at } from "@lateen/netlist";
import { SETTLED, type Slot } from "../abi";
import { arg, isConstant, type Node, type Write } from "../ir/node";
import { addressesRead, rootsOf } from "../ir/walk";
import { controlRoots, firesOn, latchWrites, type Clock } from "../plan/clocks";
import type { Context } from "../plan/context";
import type { Domain } from "../plan/domains";
import type { LoopLevel } from "../plan/loops";
import type { Plan } from "../plan/plan";
import type { Unit } from "../plan/units";
import { generate } from "../schedule/generate";
import {
  assign,
  call,
  expression,
  literal,
  stored,
  variable,
  when,
  type Expression,
  type Procedure,
  type Statement,
} from "../schedule/program";

/** Steps to allow beyond a few for each domain. */
const SPARE_STEPS = 1000;
/** Comparing more slots than this costs as much as taking another step. */
const MAX_COMPARED_SLOTS = 64;

export function set(slot: Slot, value: number): Statement {
  return assign(stored(slot), literal(value));
}

export function increment(counter: Expression): Statement {
  return assign(counter, expression("add", 32, [counter, literal(1)]));
}

/** Makes the code that settles a design: in general, and after one edge of one clock. */
export class Stepper {
  /** Takes steps until the design has settled, and returns a status. */
  readonly settleFully: Procedure;
  private readonly unitCode: ReadonlyMap<Unit, Statement[]>;
  private readonly report: Statement[];
  private readonly watch: Statement[];
  private readonly watchReads: ReadonlySet<number>;
  private readonly loopReads: ReadonlySet<number>;

  constructor(
    private readonly context: Context,
    private readonly plan: Plan,
  ) {
    const { units, events, loops } = plan;
    this.unitCode = new Map(units.map((unit, i) => [unit, this.generate(`unit${i}`, unit.writes)]));
    this.report = events.report();
    const watch = this.generate("watch", events.untriggered);
    this.watch = watch.length > 0 ? [...watch, ...this.report] : [];
    this.watchReads = addressesRead(rootsOf(events.untriggered));
    this.loopReads = addressesRead(rootsOf(loops.flatMap((l) => [...l.cuts, ...l.latches])));
    this.settleFully = { name: "settleFully", returns: true, body: this.stepUntilSettled() };
  }

  /** Calls `settleFully`, and returns its status if that is an oscillation. */
  settleOrReturn(): Statement[] {
    const status = variable(32);
    return [call(this.settleFully, [], status), when(status, [{ kind: "return", value: status }])];
  }

  /** Drives a settled design's clock to `level`, looking only at what that can set off. */
  edge(clock: Clock, level: 0 | 1): Statement[] {
    const { context, plan } = this;
    const { g } = context;
    const drive = set(clock.slot, level);
    const fixed = clock.atLevel?.[level];
    if (!fixed || this.loopReads.has(clock.slot.address)) return [drive, ...this.settleOrReturn()];

    const writes = latchWrites(context).flatMap((write) =>
      fixed(write.value) === write.value ? [] : [{ ...write, value: fixed(write.value) }],
    );
    const possible: Unit[] = [];
    const certain = new Set<Unit>();
    for (const unit of plan.units) {
      const fires = unit.domains.map((domain) => firesOn(context, domain, clock, level));
      if (fires.some((node) => node !== g.zero)) possible.push(unit);
      if (fires.includes(g.one)) certain.add(unit);
      unit.domains.forEach((domain, i) => {
        const value = fixed(domain.level);
        if (value === domain.level) return;
        if (domain.previous) writes.push({ target: domain.previous, value, when: [] });
        writes.push(...this.raiseFlags(unit, domain, [at(fires, i)], !certain.has(unit)));
      });
    }
    const controlReads = addressesRead(controlRoots(context, plan.domains).map(fixed));
    const reads = [...new Set([...controlReads, ...this.loopReads])];
    const feedsBack = possible.some((unit) => reads.some((address) => unit.changes.has(address)));
    const isWatched = [...this.watchReads].some(
      (address) =>
        address === clock.slot.address || possible.some((unit) => unit.changes.has(address)),
    );
    const again = variable(64);
    const step = this.step(possible, certain, (unit, code) =>
      noticeChanges(unit, reads, again, code),
    );
    const watch = isWatched ? this.watch : [];
    const detect = this.generate(`edge${plan.clocks.indexOf(clock)}to${level}`, writes);
    if (!feedsBack) return [drive, ...detect, ...step, ...watch];
    return [
      drive,
      ...detect,
      assign(again, literal(0)),
      ...step,
      when(again, this.settleOrReturn(), watch),
    ];
  }

  private generate(name: string, writes: readonly Write[]): Statement[] {
    return generate(this.context.g, this.context.arena, name, writes);
  }

  private raiseFlags(
    unit: Unit,
    domain: Domain,
    fires: readonly Node[],
    needsUnitFlag: boolean,
  ): Write[] {
    const { one, zero } = this.context.g;
    if (fires.includes(zero)) return [];
    const flags = [unit.domainFlags.get(domain), needsUnitFlag ? unit.flag : undefined];
    const when = fires.filter((node) => node !== one);
    return flags.flatMap((target) => (target ? [{ target, value: one, when }] : []));
  }

  /** Runs those of `units` that have fired, and lowers their flags. */
  private step(
    units: readonly Unit[],
    certain: ReadonlySet<Unit>,
    wrap: (unit: Unit, code: Statement[]) => Statement[],
  ): Statement[] {
    const ifFired = (unit: Unit, code: Statement[]): Statement[] =>
      certain.has(unit) ? code : [when(stored(unit.flag), code)];
    const run = (unit: Unit): Statement[] => {
      const isBare = certain.has(unit) && unit.domains.length === 1;
      const flags = isBare ? [] : [unit.flag, ...unit.domainFlags.values()];
      return [...wrap(unit, this.unitCode.get(unit) ?? []), ...flags.map((flag) => set(flag, 0))];
    };
    const domains = units.flatMap((unit) => unit.domains);
    const ports = new Set(domains.flatMap((domain) => domain.ports));
    return [
      ...units.flatMap((unit) => ifFired(unit, [...unit.snapshot])),
      ...units.flatMap((unit) => ifFired(unit, run(unit))),
      ...this.plan.ports.filter((port) => ports.has(port)).map((port) => port.commit),
      ...(domains.some((domain) => domain.hasEvents) ? this.report : []),
    ];
  }

  private stepUntilSettled(): Statement[] {
    const { g } = this.context;
    const { units, domains, loops, unsettled, poweringUp } = this.plan;
    const statuses = new Map(domains.map((domain, index) => [domain, g.constant(index + 1)]));
    const writes = latchWrites(this.context);
    for (const unit of units) {
      for (const domain of unit.domains) {
        const { kind, level, previous } = domain;
        const fires = previous ? [g.and(level, g.not(g.load(previous)))] : conjuncts(level);
        if (kind === "clock") fires.push(g.not(g.load(poweringUp)));
        if (previous) writes.push({ target: previous, value: level, when: [] });
        writes.push({ target: unsettled, value: statuses.get(domain) ?? g.one, when: fires });
        writes.push(...this.raiseFlags(unit, domain, fires, true));
      }
    }
    return [
      ...this.repeat(
        SPARE_STEPS + 4 * domains.length,
        [
          ...loops.flatMap((level, index) => this.iterate(level, index)),
          ...this.generate("detect", writes),
        ],
        this.step(units, new Set(), (_, code) => code),
      ),
      ...this.watch,
      { kind: "return", value: literal(SETTLED) },
    ];
  }

  private iterate({ cuts, latches, limit }: LoopLevel, index: number): Statement[] {
    const round = [
      ...this.generate(`loops${index}`, cuts),
      when(stored(this.plan.unsettled), [], this.generate(`latches${index}`, latches)),
    ];
    return this.repeat(limit, round, []);
  }

  /** Runs `look`, and then `act`, for as long as `look` leaves the design unsettled. */
  private repeat(limit: number, look: Statement[], act: Statement[]): Statement[] {
    const { unsettled } = this.plan;
    const rounds = variable(32);
    const isPastLimit = expression("lt", 1, [literal(limit), rounds]);
    const body: Statement[] = [
      set(unsettled, SETTLED),
      ...look,
      when(stored(unsettled), act, [{ kind: "break" }]),
      increment(rounds),
      when(isPastLimit, [{ kind: "return", value: stored(unsettled) }]),
    ];
    return [assign(rounds, literal(0)), { kind: "loop", body }];
  }
}

/** Wraps a unit's code so that `again` is not 0 if it may have changed what is at these addresses. */
function noticeChanges(
  unit: Unit,
  addresses: readonly number[],
  again: Expression,
  code: Statement[],
): Statement[] {
  const slots = addresses.filter((a) => unit.changes.has(a)).map((a) => unit.changes.get(a));
  if (slots.length > MAX_COMPARED_SLOTS || !slots.every((slot) => slot !== undefined)) {
    return [...code, assign(again, literal(1))];
  }
  const watched = slots.map((slot) => ({ now: stored(slot), old: variable(slot.width) }));
  return [
    ...watched.map(({ now, old }) => assign(old, now)),
    ...code,
    ...watched.map(({ now, old }) =>
      assign(again, expression("or", 64, [again, expression("xor", old.width, [old, now])])),
    ),
  ];
}

/** A lazy `and` as separate guards, so that all the registers on one load signal share its test. */
function conjuncts(bit: Node): Node[] {
  return bit.op === "mux" && isConstant(arg(bit, 2), 0n) ? [arg(bit, 0), arg(bit, 1)] : [bit];
}
