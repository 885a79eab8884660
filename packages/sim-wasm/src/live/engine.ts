import { at, topPorts, type CheckCell, type Diagnostic, type NetId } from "@lateen/netlist";
import * as layout from "../../assembly/layout";
import { SimulationError, misuse } from "../errors";
import { History } from "../history/history";
import { Recording } from "../history/recording";
import type { Stop } from "../kernel/kernel";
import { Machine } from "../kernel/machine";
import { writeBits, writeNarrow, type Place } from "../kernel/place";
import type { Program } from "../kernel/program";
import type { SignalNames } from "../signals/names";
import { END_OF_TIME, formatTime } from "../time";
import type { ClockInfo } from "../types";
import { firstRise, hasQuietFall, risesBy } from "./clocks";
import * as events from "./events";
import { powerUpState } from "./power-up";

const MOST_FAILURES_SHOWN = 10;

export interface EngineOptions {
  readonly randomSeed: number | undefined;
  readonly historyBytes: number;
  readonly onPrint: (text: string, time: bigint) => void;
}

/** A live simulation at the level of places and femtoseconds. It records all that it is told. */
export class Engine {
  readonly machine: Machine;
  readonly history: History;
  now = 0n;
  /** The main clock comes first. A clock's index is its number in the kernel. */
  clocks: readonly ClockInfo[] = [];
  private readonly program: Program;
  private readonly options: EngineOptions;
  private readonly recording: Recording;
  private readonly inputAddresses: ReadonlySet<number | undefined>;
  private reported: events.DesignEvent[] = [];
  /** Checks that failed at power-up. A bench may still put them right by setting its inputs. */
  private doubts: events.Failure[] = [];
  /** The status of an oscillation that has not been ended by a write. */
  private unsettled: Stop = 0;
  private logGrew = false;

  constructor(program: Program, names: SignalNames, options: EngineOptions) {
    this.program = program;
    this.options = options;
    this.recording = new Recording(options.historyBytes);
    this.history = new History(program, names, this.recording);
    this.machine = new Machine(program, {
      event: (event, time) => this.reported.push(events.captureEvent(this.machine, event, time)),
      inputs: (log) => {
        this.recording.appendInputs(log);
        this.logGrew = true;
      },
    });
    this.recording.flush = this.machine.kernel.drainInputs;
    const inputs = topPorts(program.netlist).filter(({ direction }) => direction !== "output");
    this.inputAddresses = new Set(inputs.map(({ net }) => program.slotOf(net)?.address));
    events.listenForEvents(this.machine);
  }

  /** Starts again from time 0. */
  powerUp(clocks: readonly ClockInfo[]): void {
    const { machine } = this;
    const { base } = this.program.design;
    machine.kernel.drainInputs();
    machine.bytes.fill(0, layout.STATE, base);
    machine.bytes.set(powerUpState(this.program, this.options.randomSeed), base);
    // Whatever its initial value says, an input that is a clock starts low.
    for (const { net } of clocks) machine.bytes[this.clockAddress(net)] = 0;
    this.now = 0n;
    this.unsettled = machine.design.powerUp();
    this.recording.restart(machine.snapshot());
    machine.kernel.startBatch(this.program.batch);
    this.setClocks(clocks);
    this.doubts = this.takeFailures();
  }

  /** Only at time 0, before any edge. */
  setClocks(clocks: readonly ClockInfo[]): void {
    const { kernel } = this.machine;
    const { netlist, design } = this.program;
    if (clocks.length > layout.MAX_CLOCKS) {
      throw misuse("too-many-clocks", `at most ${layout.MAX_CLOCKS} clocks can run by themselves`);
    }
    for (const [number, clock] of clocks.entries()) {
      const { net, period } = clock;
      const [address, index] = [this.clockAddress(net), design.clocks.indexOf(net)];
      this.write([{ address, offset: 0, width: 1 }], [0n]);
      kernel.setClock(number, address, index, firstRise(clock), period, hasQuietFall(netlist, net));
    }
    kernel.setClockCount(clocks.length);
    this.clocks = clocks;
    this.recording.clocks = clocks.map(({ net }) => net);
    this.recording.shortestPeriod = clocks
      .map(({ period }) => period)
      .sort((a, b) => Number(a - b))[0];
  }

  /** The running clock that a place is. */
  clockAt({ address }: Place): ClockInfo | undefined {
    return this.clocks.find(({ net }) => this.clockAddress(net) === address);
  }

  /** Whether only a bench can change a place. */
  isPlainInput(place: Place): boolean {
    return this.inputAddresses.has(place.address) && !this.clockAt(place);
  }

  /** When the `count`th such edge of a running clock will come. */
  edgeTime(clock: number, rising: boolean, count: number): bigint {
    const time = this.machine.kernel.edgeTime(clock, rising, count);
    return time < 0n ? END_OF_TIME + 1n : time;
  }

  /** The time of the next edge of any clock. */
  nextEdge(): bigint | undefined {
    let next: bigint | undefined;
    for (const clock of this.clocks.keys()) {
      for (const time of [this.edgeTime(clock, true, 1), this.edgeTime(clock, false, 1)]) {
        if (next === undefined || time < next) next = time;
      }
    }
    return next;
  }

  /** Writes all the values at once, and settles. */
  write(places: readonly Place[], values: readonly bigint[]): void {
    const { kernel, view } = this.machine;
    let changed: Place | undefined;
    for (let index = 0; index < places.length; index++) {
      const place = at(places, index);
      if (!writeBits(view, place, at(values, index))) continue;
      if (changed) kernel.commit(firstByte(changed), byteCount(changed), false);
      changed = place;
    }
    if (changed) this.settleAfter(changed);
  }

  /** A shortcut for the usual write, which needs no BigInt. */
  writeNarrow(place: Place, bits: number): void {
    if (writeNarrow(this.machine.view, place, bits)) this.settleAfter(place);
  }

  private settleAfter(changed: Place): void {
    this.unsettled = this.machine.kernel.commit(firstByte(changed), byteCount(changed), true);
    if (this.logGrew) this.keepLogInBudget();
    if (this.unsettled !== 0 || this.reported.length > 0) this.raise(this.takeFailures(), false);
  }

  /** Moves toward `limit`, but no further than one batch of work or a breakpoint. */
  advance(limit: bigint): Stop {
    if (this.doubts.length > 0 || this.unsettled !== 0) this.confirmSound();
    if (limit > END_OF_TIME) {
      throw this.failure({
        code: "end-of-time",
        message: `this would take the simulation past its limit of ${formatTime(END_OF_TIME)}`,
        fix: "give the clocks shorter periods",
      });
    }
    const stop = this.machine.kernel.advance(limit);
    this.recording.end = this.now = stop === layout.REACHED ? limit : this.machine.now;
    if (stop === layout.BATCH_DONE) {
      this.machine.kernel.startBatch(this.program.batch);
      if (this.recording.finishBatch()) this.checkpoint();
    } else if (stop > 0) this.unsettled = stop;
    if (this.logGrew) this.keepLogInBudget();
    if (stop > 0 || this.reported.length > 0) this.raise(this.takeFailures(), true);
    return stop;
  }

  /** Throws if the design oscillates, or still fails a check that it failed at power-up. */
  confirmSound(): void {
    const failing = this.doubts.filter(({ cell }) => {
      const [enabled, holds] = this.readNets([cell.enable, cell.condition]);
      return enabled === 1n && holds === 0n;
    });
    this.doubts = [];
    this.raise(failing, false);
  }

  /** Goes back to the end of the instant `time`, and forgets what came after. */
  rewind(time: bigint): void {
    this.machine.restore(this.history.cutAt(time));
    if (time < this.now) this.unsettled = 0;
    this.now = time;
  }

  /** Such as `at 35 ns (cycle 4)`. */
  moment(time: bigint = this.now): string {
    const [main] = this.clocks;
    return `at ${formatTime(time)}${main ? ` (cycle ${risesBy(main, time)})` : ""}`;
  }

  failure(problem: Omit<Diagnostic, "severity">): SimulationError {
    return new SimulationError([{ severity: "error", ...problem }], this.now);
  }

  private clockAddress(net: NetId): number {
    const slot = this.program.slotOf(net);
    if (!slot) throw new RangeError(`net ${net} is not an input`);
    return slot.address;
  }

  private readNets(nets: readonly NetId[]): bigint[] {
    return this.machine.readAll(this.machine.places(nets.map((signal) => ({ signal }))));
  }

  private checkpoint(): void {
    this.machine.kernel.drainInputs();
    this.recording.addCheckpoint(this.now, this.machine.snapshot());
  }

  /** The log can be shortened only up to a checkpoint. */
  private keepLogInBudget(): void {
    if (this.recording.logOverBudget) this.checkpoint();
    this.logGrew = false;
  }

  /** Passes on what was printed, and returns the rest of what was reported. */
  private takeFailures(): events.Failure[] {
    const { reported } = this;
    this.reported = [];
    for (const { cell, text, time } of reported) {
      if (cell.kind === "print") this.options.onPrint(text, time);
    }
    return reported.filter((event): event is events.Failure => event.cell.kind === "check");
  }

  private raise(failures: readonly events.Failure[], atClockEdge: boolean): void {
    const { netlist, design } = this.program;
    const problems = failures.slice(0, MOST_FAILURES_SHOWN).map((failure) => {
      const values = this.valuesBehind(failure.cell, atClockEdge);
      return events.describeFailure(netlist, failure, this.moment(failure.time), values);
    });
    if (this.unsettled !== 0) {
      const loop = at(design.oscillations, this.unsettled - 1);
      problems.push(events.describeOscillation(netlist, loop, this.moment()));
    }
    if (problems.length > 0) throw new SimulationError(problems, this.now);
  }

  /** What the check saw, where that can be known for certain. */
  private valuesBehind(check: CheckCell, atClockEdge: boolean): Map<NetId, bigint> {
    const nets = events.signalsBehind(this.program.netlist, check);
    const { trigger } = check;
    let values: bigint[] = [];
    if (!trigger) values = this.readNets(nets);
    else if (atClockEdge && this.now > this.history.start) {
      // A clock made by logic may fire after other registers have changed, and then sees those.
      const source = this.program.shownNet(trigger.clock);
      const direct = this.clocks.some(({ net }) => net === source);
      if (direct) values = this.history.valuesAt(nets, this.now - 1n);
    }
    return new Map(values.map((bits, index) => [at(nets, index), bits]));
  }
}

function firstByte({ address, offset }: Place): number {
  return address + (offset >>> 3);
}

function byteCount({ offset, width }: Place): number {
  return ((offset & 7) + width + 7) >>> 3;
}
