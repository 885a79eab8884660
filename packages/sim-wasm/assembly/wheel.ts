// The time wheel: moves time from one clock edge to the next. A design has few clocks, so a scan
// finds the earliest faster than a heap would.
import { anyBreakpoint, breakpointCount } from "./breakpoints";
import { clearHalt, halted, recordEvent } from "./events";
import {
  BATCH_DONE,
  BREAKPOINT,
  HALTED,
  REACHED,
  RUN_FUNCTION,
  SETTLE_FUNCTION,
  TOGGLE_FUNCTION,
} from "./layout";
import { Clock, clockAt, NEVER, timebase } from "./timebase";
import { noteChange, sampleTrace, tracing } from "./trace";

let edgesAddress = 0;
/** How many more edges and writes make a batch. The host takes a checkpoint after each batch. */
let workLeft = 0;

// While the design's own loop runs, `now` stands still, and these give the time of an event.
let inRun = false;
let runPeriod: u64 = 0;
let runGap: u64 = 0;

export function setEdgesAddress(address: i32): void {
  edgesAddress = address;
}

export function startBatch(work: i32): void {
  workLeft = work;
}

/** The design's `report`. */
export function report(event: i32): void {
  recordEvent(event, timebase().now + (inRun ? runOffset(load<i32>(edgesAddress)) : 0));
}

/** Settles the design after writes to its state. */
export function settle(): i32 {
  if (workLeft > 0) workLeft--;
  noteChange(true);
  return call_indirect<i32>(SETTLE_FUNCTION);
}

/** Moves time on to `limit`, with the edges at `limit` itself, unless something stops it sooner. */
export function advance(limit: u64): i32 {
  const base = timebase();
  clearHalt();
  while (true) {
    let first = clockAt(0);
    let earliest = NEVER;
    let second = NEVER;
    for (let index = 0; index < base.clockCount; index++) {
      const clock = clockAt(index);
      if (clock.next < earliest) {
        second = earliest;
        earliest = clock.next;
        first = clock;
      } else if (clock.next < second) second = clock.next;
    }
    if (earliest > limit) break;
    if (workLeft <= 0) return BATCH_DONE;
    moveTo(earliest);
    const observed = tracing || breakpointCount > 0;
    const alone = !observed && first.index >= 0 && second > earliest + first.gap;
    const status = alone ? runAlone(first, min(limit, second - 1)) : toggleDue();
    if (status !== 0) return status;
    if (halted()) return HALTED;
    if (breakpointCount > 0 && anyBreakpoint(logicChanged)) return BREAKPOINT;
  }
  if (limit > base.now) moveTo(limit);
  return REACHED;
}

/** A trace shows each instant as it ends, when all its edges and writes are done. */
function moveTo(time: u64): void {
  if (tracing) sampleTrace();
  timebase().now = time;
}

function runOffset(edges: i32): u64 {
  return u64(edges >>> 1) * runPeriod + (edges & 1 ? runGap : 0);
}

/** Hands the design's own loop all of a clock's edges up to `last`, before which no other comes. */
function runAlone(clock: Clock, last: u64): i32 {
  const span = last - clock.next;
  const level = clock.level;
  runPeriod = clock.period;
  runGap = clock.gap;
  const cycles = span < runPeriod ? u64(0) : span / runPeriod;
  const due = 2 * cycles + (span - cycles * runPeriod >= runGap ? 2 : 1);
  inRun = true;
  const status = call_indirect<i32>(RUN_FUNCTION, clock.index, i32(min(due, u64(workLeft))));
  inRun = false;
  let edges = load<i32>(edgesAddress);
  // An edge that ended in an oscillation was not completed, but it did happen.
  if (status !== 0 && (clock.level !== level) !== ((edges & 1) === 1)) edges++;
  timebase().now = clock.next + runOffset(max(edges - 1, 0));
  clock.next += runOffset(edges);
  workLeft -= edges;
  return status;
}

/** Whether the last `toggleDue` may have changed more than the clocks themselves. */
let logicChanged = false;

/** Toggles at once every clock that is due now. */
function toggleDue(): i32 {
  const base = timebase();
  let mask = 0;
  let written = false;
  logicChanged = false;
  for (let index = 0; index < base.clockCount; index++) {
    const clock = clockAt(index);
    if (clock.next !== base.now) continue;
    if (!clock.level || !clock.quietFall) logicChanged = true;
    clock.next += clock.gap;
    if (clock.index >= 0) mask |= 1 << clock.index;
    else {
      store<u8>(clock.address, clock.level ? 0 : 1);
      written = true;
    }
  }
  workLeft--;
  noteChange(logicChanged);
  if (!written) return call_indirect<i32>(TOGGLE_FUNCTION, mask);
  for (let index = 0; index < base.clockCount; index++) {
    const clock = clockAt(index);
    if (clock.index >= 0 && (mask >>> clock.index) & 1) {
      store<u8>(clock.address, clock.level ? 0 : 1);
    }
  }
  return call_indirect<i32>(SETTLE_FUNCTION);
}
