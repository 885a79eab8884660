// Once every unit is known: who listens to what, in which order they run, and the code that runs them.
import type { Routine } from "../code/code";
import { Emitter } from "../code/emitter";
import * as w from "../code/words";
import { inOrderOfDependence } from "../model/order";
import { Edge, LANE_WORDS, type Reaction, type Signal } from "../model/signal";
import { Register } from "../runtime/memory";
import { HOST_UPDATE, ROUND_FUEL } from "../runtime/scheduler";
import { UPDATE_WORDS } from "../runtime/timeline";
import { writeFire, writeNotify, writeUpdate } from "./notices";
import type { Program, Reacting } from "./program";
import { canShadow, canSkipRepeats, commitShadow, deferChanges } from "./stores";
import type { Access, Unit } from "./unit";

type Phase = Reaction["phase"];
export type Phases = Readonly<Record<Phase, readonly Reacting[]>>;

/** Larger reactions are functions of their own, which are optimised only if they run often. */
const MAX_INLINE_STEPS = 120;
const DELAYED_ENTRIES = 1024;
const SPARE_UPDATES = 2 ** 18;

function withCallees(unit: Unit): Unit[] {
  const all = new Set([unit]);
  for (const { callees } of all) for (const callee of callees) all.add(callee);
  return [...all];
}

/** Each once. What a process has just assigned itself is no input of it. */
function inputsOf(units: readonly Unit[]): Access[] {
  const distinct = new Map<string, Access>();
  for (const { reads } of units) {
    for (const read of reads) {
      if (!("signal" in read) || (read.afterWrite && !read.signal.unforced)) continue;
      distinct.set(`${read.signal.address} ${read.from} ${read.to}`, read);
    }
  }
  return [...distinct.values()];
}

function listen({ unit, reaction, watches, throughCalls }: Reacting): void {
  const units = throughCalls ? withCallees(unit) : [unit];
  const own = new Set(units.slice(1).flatMap(({ writes }) => writes.map(({ signal }) => signal)));
  const heard = watches ?? inputsOf(units).filter(({ signal }) => !own.has(signal));
  for (const access of heard) {
    const { signal, from, to } = access;
    signal.listeners.push({
      from,
      to,
      edges: "edges" in access ? access.edges : Edge.any,
      kind: "reaction",
      reaction,
    });
  }
}

function ranked(program: Program, phase: Phase, members: readonly Reacting[]): readonly Reacting[] {
  members.forEach(({ reaction }, rank) => (reaction.rank = rank));
  program.notices.bases[phase] = program.memory.allocate(Math.ceil(members.length / 32));
  return members;
}

function addCommits(program: Program): { signal: Signal; address: number; commit: Reacting }[] {
  const [at] = program.hierarchy.instances;
  return [...program.usages].flatMap(([signal, usage]) => {
    if (!at || !canShadow(signal, usage)) return [];
    const { place } = signal.variable;
    const reaction: Reaction = { place, phase: "update", rank: 0, hearsItself: true };
    const address = program.memory.allocate(LANE_WORDS * signal.lanes);
    usage.shadow = { address, commit: reaction };
    return {
      signal,
      address,
      commit: { unit: program.newUnit(at, reaction), reaction, atStart: false },
    };
  });
}

/** Completes every unit, and gives the reactions of each phase in order. */
export function connect(program: Program): Phases {
  const { reacting, memory, notices } = program;
  reacting.forEach(listen);
  const commits = addCommits(program);
  for (const [signal, usage] of program.usages) {
    if (!usage.shadow && canSkipRepeats(signal, usage))
      usage.latest = memory.allocate(LANE_WORDS * signal.lanes);
  }
  const logic = inOrderOfDependence(
    reacting.filter(({ reaction }) => reaction.phase === "logic"),
    ({ unit, watches = [] }) => [...watches, ...inputsOf(withCallees(unit))],
    ({ unit }) =>
      withCallees(unit).flatMap(({ writes }) => writes.filter(({ nonblocking }) => !nonblocking)),
  );
  const triggered = reacting.filter(({ reaction }) => reaction.phase === "triggered");
  const phases = {
    logic: ranked(program, "logic", logic),
    triggered: ranked(
      program,
      "triggered",
      triggered.sort((a, b) => Number(!!a.last) - Number(!!b.last)),
    ),
    update: ranked(
      program,
      "update",
      commits.map(({ commit }) => commit),
    ),
  };
  for (const signal of [...program.hierarchy.signals(), ...program.twins]) {
    if (signal.listeners.length === 0) continue;
    const words = notices.tabulate(signal, memory);
    program.constants.push({ address: signal.table, words });
  }
  for (const { unit } of logic) deferChanges(unit);
  for (const { signal, address, commit } of commits) commitShadow(commit.unit, signal, address);
  for (const unit of program.units) unit.fillGaps();
  return phases;
}

/** Runs the due ones among up to 32 reactions, whose bits are in one word. */
function groupRoutine(program: Program, members: readonly Reacting[]): Routine {
  const out = new Emitter();
  const inlined = members
    .filter(({ unit }) => unit.size <= MAX_INLINE_STEPS)
    .map(({ unit }) => unit.routine);
  out.routine.locals = Math.max(0, ...inlined.map(({ locals }) => locals));
  out.routine.boxes = Math.max(0, ...inlined.map(({ boxes }) => boxes));
  const { address } = program.notices.placeOf((members[0] as Reacting).reaction);
  const word = w.load(address);
  const isUpdate = members[0]?.reaction.phase === "update";
  out.withOwnLocals(() => {
    // No update sets off another, so their word is read once.
    const due = isUpdate ? out.keep(word) : word;
    if (isUpdate) out.store(word, 0);
    for (const { unit, reaction } of members) {
      const bit = 1 << reaction.rank;
      const clear = (): void => out.store(word, w.without(word, bit));
      out.when(w.and(due, bit), () => {
        if (!isUpdate) clear();
        if (inlined.includes(unit.routine)) out.emit({ kind: "sequence", body: unit.routine.body });
        else out.call(unit.routine);
        if (!reaction.hearsItself && unit.mayWriteUnseen) clear();
      });
    }
  });
  return out.routine;
}

function sweep(out: Emitter, program: Program, members: readonly Reacting[]): void {
  for (let first = 0; first < members.length; first += 32) {
    const group = members.slice(first, first + 32);
    const { address } = program.notices.placeOf((group[0] as Reacting).reaction);
    out.when(w.load(address), () => out.call(groupRoutine(program, group)));
  }
}

function writeLibrary(program: Program, queue: { address: number; words: number }): void {
  const { library, memory, scheduler, system } = program;
  const write = (routine: Routine, body: (out: Emitter) => void): void =>
    body(new Emitter(routine));
  scheduler.firedSites = memory.allocate(scheduler.sites.length);
  write(library.fire, (out) => writeFire(out, scheduler.firedSites));
  write(library.notify, (out) => writeNotify(out, library.fire, memory));
  write(library.update, (out) => writeUpdate(out, library.notify));
  scheduler.queue = queue;
  scheduler.onOverflow = () => system.tooManyUpdates(queue.words / UPDATE_WORDS);
  write(library.enqueue, (out) => {
    writeAppend(
      out,
      { ...queue, count: Register.queued, entry: UPDATE_WORDS },
      scheduler.onOverflow,
    );
    out.store(w.load(Register.update), 1);
  });
  // An entry has its delay at its end.
  const entry = UPDATE_WORDS + 1;
  const words = entry * DELAYED_ENTRIES;
  scheduler.delayed = memory.allocate(words);
  write(library.delay, (out) =>
    writeAppend(out, { address: scheduler.delayed, words, count: Register.delayed, entry }, () =>
      scheduler.collectDelayed(),
    ),
  );
}

/** Adds the routine's parameters to a list. `count` is the address of the number of words in use. */
function writeAppend(
  out: Emitter,
  list: { address: number; words: number; count: number; entry: number },
  onFull: () => void,
): void {
  const fields = Array.from({ length: list.entry }, () => out.parameter());
  const count = w.load(list.count);
  out.when(w.equal(count, list.words), () => out.host(onFull));
  const used = out.keep(count);
  fields.forEach((field, index) => out.store(w.load(used, list.address + index), field));
  out.store(count, w.add(used, list.entry));
}

function drainQueue(out: Emitter, program: Program, queue: number): void {
  const at = out.variable(0);
  const fields = Array.from({ length: UPDATE_WORDS }, (_, index) => w.load(at, queue + index));
  out.region("loop", (loop) => {
    out.leave(loop, w.equal(at, w.load(Register.queued)));
    out.when(
      w.equal(fields.at(-1) ?? 0, HOST_UPDATE),
      () => out.host((number: number) => program.scheduler.runHostUpdate(number), fields[0] ?? 0),
      () => out.call(program.library.update, ...fields),
    );
    out.set(at, w.add(at, UPDATE_WORDS));
  });
  out.store(w.load(Register.queued), 0);
}

/**
 * `settle` runs the phases until nothing is due, or the host has threads to run. `sweepLogic` runs
 * only the first.
 */
export function writeSettle(
  program: Program,
  phases: Phases,
): { settle: Routine; sweepLogic: Routine } {
  const { memory, system } = program;
  const queued = [...program.usages].filter(([, usage]) => usage.nonblocking && !usage.shadow);
  const capacity = Math.min(
    queued.reduce((sum, [{ lanes }]) => sum + 4 * lanes, SPARE_UPDATES),
    2 ** 24,
  );
  const queue = {
    address: memory.allocate(UPDATE_WORDS * capacity),
    words: UPDATE_WORDS * capacity,
  };
  writeLibrary(program, queue);

  const blame = (): void => {
    const isDue = ({ reaction }: Reacting): boolean => {
      const { address, bit } = program.notices.placeOf(reaction);
      return (memory.word(address) & bit) !== 0;
    };
    const culprit = [...phases.logic, ...phases.triggered].find(isDue);
    if (culprit) system.endless("endless-feedback", culprit.reaction.place);
  };
  const run = (out: Emitter, phase: Phase): void => {
    const fuel = w.load(Register.fuel);
    if (phase !== "update") {
      out.store(fuel, w.subtract(fuel, ROUND_FUEL + (phases[phase].length >> 5)));
      out.when(w.belowSigned(fuel, 0), () => out.host(blame));
    }
    out.store(w.load(Register[phase]), 0);
    if (phase === "update") drainQueue(out, program, queue.address);
    sweep(out, program, phases[phase]);
  };
  const [out, logic] = [new Emitter(), new Emitter()];
  logic.region("loop", (settling) => {
    logic.leave(settling, w.isZero(w.load(Register.logic)));
    run(logic, "logic");
  });
  out.region("loop", (whole) => {
    out.when(w.load(Register.logic), () => out.call(logic.routine));
    out.when(w.load(Register.triggered), () => run(out, "triggered"));
    out.leave(whole, w.or(w.load(Register.fired), w.load(Register.hostBusy)));
    out.when(w.isZero(w.or(w.load(Register.logic), w.load(Register.triggered))), () => {
      out.leave(whole, w.isZero(w.load(Register.update)));
      run(out, "update");
    });
  });
  return { settle: out.routine, sweepLogic: logic.routine };
}
