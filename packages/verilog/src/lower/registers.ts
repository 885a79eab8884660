// The registers, latches and write ports that a run's assignments call for.
import type { Driver, NetId, RegisterCell, Trigger } from "@lateen/netlist";
import type { Place } from "../tree";
import { allX, extractBits, knownOnes } from "../values";
import type { Circuit } from "./circuit";
import type { Entry } from "./layers";
import { and, mux, not, or } from "./logic";
import type { ModuleLowering } from "./module";
import type { RowWrite } from "./run";
import { STRENGTHS, type Signal } from "./signals";
import {
  CONSTANT,
  FALSE,
  TRUE,
  constantIn,
  cutsOf,
  isOnes,
  isZero,
  join,
  lanesOf,
  part,
  runsOf,
  sameWord,
  type Word,
} from "./word";

/** An asynchronous control: its line, and what the signal takes while that is active. */
export interface Override {
  readonly line: Word;
  readonly activeLow: boolean;
  readonly value: Word;
}

export interface Clocked {
  readonly trigger: Trigger;
  readonly next: Word;
  /** The strongest first. */
  readonly overrides: readonly Override[];
  readonly scratch: boolean;
  readonly place: Place;
}

function powerUp(
  module: ModuleLowering,
  signal: Signal,
  offset: number,
  width: number,
): Pick<RegisterCell, "init" | "uninitialised"> {
  const value = extractBits(
    module.initialOf(signal) ?? allX(signal.type.width),
    signal.type.width,
    offset,
    width,
  );
  return typeof value === "bigint"
    ? { init: value }
    : { init: knownOnes(value), uninitialised: true };
}

function addStorage(
  module: ModuleLowering,
  signal: Signal,
  offset: number,
  width: number,
  cell: Driver,
  place: Place,
  scratch: boolean,
): void {
  const data = module.circuit.make(width, signal.type.signed && width === signal.type.width, cell);
  signal.drives.push({ offset, data, strength: STRENGTHS.strong, place, scratch });
}

/** The net behind the marks of assignments. */
function unmarked(circuit: Circuit, net: NetId): NetId {
  const cell = circuit.driverOf(net);
  return cell?.kind === "buf" && cell.assignment ? cell.a : net;
}

/** `if (!rst_n)` is an active-low reset, not an inverter. */
function resetLine(
  circuit: Circuit,
  line: Word,
  activeLow: boolean,
): { signal: NetId; activeLow: boolean } {
  return circuit.makerOf(line)?.kind === "not"
    ? { signal: circuit.net(not(circuit, line)), activeLow: !activeLow }
    : { signal: circuit.net(line), activeLow };
}

/** Finds the pins in the muxes of `if (rst) q <= 0; else if (en) q <= d;`. */
function findPins(
  circuit: Circuit,
  next: Word,
  own: Word,
  mayReset: boolean,
): Pick<RegisterCell, "data" | "reset"> & { enable: Word } {
  let data = circuit.arm(next, false);
  const peel = (
    matches: (arm: NetId) => boolean,
  ): { select: Word; arm: NetId; isTrue: boolean } | undefined => {
    const cell = circuit.driverOf(unmarked(circuit, data));
    if (cell?.kind !== "mux" || circuit.nets[cell.out]?.width !== next.width) return undefined;
    const isTrue = matches(unmarked(circuit, cell.whenTrue));
    if (!isTrue && !matches(unmarked(circuit, cell.whenFalse))) return undefined;
    data = isTrue ? cell.whenFalse : cell.whenTrue;
    return {
      select: circuit.wordOf(cell.select),
      arm: unmarked(circuit, isTrue ? cell.whenTrue : cell.whenFalse),
      isTrue,
    };
  };
  const clear = mayReset ? peel((arm) => circuit.driverOf(arm)?.kind === "const") : undefined;
  const cleared = clear && circuit.driverOf(clear.arm);
  const reset =
    clear && cleared?.kind === "const"
      ? { ...resetLine(circuit, clear.select, !clear.isTrue), async: false, value: cleared.value }
      : undefined;
  const held = circuit.operand(own);
  const hold = peel((arm) => arm === held);
  return {
    data,
    reset,
    enable: !hold ? TRUE : hold.isTrue ? not(circuit, hold.select) : hold.select,
  };
}

function addRegister(
  module: ModuleLowering,
  signal: Signal,
  offset: number,
  width: number,
  { trigger, next, overrides, scratch, place }: Clocked,
): void {
  const { circuit } = module;
  const own = part(module.wordOf(signal), offset, width);
  const controls = overrides.map((one) => ({
    ...one,
    value: part(one.value, offset, width),
    active: one.activeLow ? not(circuit, one.line) : one.line,
  }));
  const constantOf = (word: Word): bigint | undefined =>
    constantIn(circuit.defined(word)) as bigint | undefined;
  const [first] = controls;
  const value = first && constantOf(first.value);
  const asynchronous =
    first && value !== undefined
      ? { ...resetLine(circuit, first.line, first.activeLow), async: true, value }
      : undefined;
  let [holding, loading] = [FALSE, FALSE];
  let loaded: Word | undefined;
  for (const control of controls.slice(asynchronous ? 1 : 0)) {
    if (sameWord(control.value, own)) holding = or(circuit, holding, control.active);
    else {
      loaded = loaded ? mux(circuit, loading, loaded, control.value) : control.value;
      loading = or(circuit, loading, and(circuit, control.active, not(circuit, holding)));
    }
  }
  const {
    data,
    reset,
    enable: written,
  } = findPins(circuit, part(next, offset, width), own, controls.length === 0);
  const enable = and(circuit, written, not(circuit, holding));
  const load = loaded && { signal: circuit.net(loading), value: circuit.operand(loaded) };
  const pins = {
    data,
    enable: isOnes(enable) ? undefined : circuit.net(enable),
    reset: asynchronous ?? reset,
    load,
  };
  addStorage(
    module,
    signal,
    offset,
    width,
    { kind: "register", ...trigger, ...pins, ...powerUp(module, signal, offset, width) },
    place,
    scratch,
  );
}

/** One register for each stretch of bits that the process assigns and resets alike. */
export function addRegisters(module: ModuleLowering, signal: Signal, clocked: Clocked): void {
  const own = module.wordOf(signal);
  const words = [clocked.next, ...clocked.overrides.map(({ value }) => value)];
  const runs = runsOf(cutsOf(words), (offset, width) => {
    const kinds = words.map((word) =>
      sameWord(part(word, offset, width), part(own, offset, width))
        ? "held"
        : part(word, offset, width).pieces[0]?.net === CONSTANT
          ? "constant"
          : "loaded",
    );
    return kinds.every((kind) => kind === "held") ? undefined : kinds.slice(1).join();
  });
  module.circuit.place = clocked.place;
  for (const { offset, width, kind } of runs)
    if (kind !== undefined) addRegister(module, signal, offset, width, clocked);
}

/** Logic for the bits that a combinational process always assigns, and latches for the others. */
export function addLogic(
  module: ModuleLowering,
  signal: Signal,
  { value, written }: Entry,
  scratch: boolean,
  place: Place,
): void {
  const { circuit } = module;
  const { variable, type } = signal;
  // Nothing would ever read what a latch held of a loop's index or a block's own variable.
  const isPassing =
    !signal.read &&
    !signal.foreign &&
    (variable.scope.kind === "block" || (type.width === 32 && type.signed));
  circuit.place = place;
  for (const { offset, width, kind: enable } of lanesOf(written ?? TRUE)) {
    const data = part(value, offset, width);
    if (isZero(enable)) continue;
    if (isOnes(enable) || isPassing)
      signal.drives.push({ offset, data, strength: STRENGTHS.strong, place, scratch });
    else
      addStorage(
        module,
        signal,
        offset,
        width,
        {
          kind: "latch",
          enable: circuit.net(enable),
          data: circuit.arm(data, false),
          ...powerUp(module, signal, offset, width),
        },
        place,
        scratch,
      );
  }
}

const commonDivisor = (a: number, b: number): number => (b === 0 ? a : commonDivisor(b, a % b));

export function addWritePort(
  circuit: Circuit,
  { memory, address, data, enables, place }: RowWrite,
  trigger: Trigger,
): void {
  if (isZero(enables)) return;
  circuit.place = place;
  const lane = lanesOf(enables).reduce(
    (size, { width }) => commonDivisor(size, width),
    memory.width,
  );
  const enable = join(
    Array.from({ length: memory.width / lane }, (_, index) => part(enables, index * lane, 1)),
  );
  circuit.addCell({
    kind: "memoryWrite",
    scope: 0,
    src: circuit.src,
    memory: memory.id,
    ...trigger,
    address: circuit.number(address, false),
    data: circuit.net(data),
    enable: circuit.net(enable),
  });
}
