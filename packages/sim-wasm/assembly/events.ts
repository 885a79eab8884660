import { tellHost } from "./env";
import { COUNT_ONLY, COUNTER_BYTES, COUNTERS, TELL_HOST_AND_HALT } from "./layout";

/** One byte for each event. 0 while replaying, when events are only counted. */
let actions = 0;
let haltAddress = 0;

export function setEventActions(address: i32, halt: i32): void {
  actions = address;
  haltAddress = halt;
}

export function recordEvent(event: i32, time: u64): void {
  const counter = COUNTERS + event * COUNTER_BYTES;
  const count = load<u64>(counter);
  store<u64>(counter, count + 1);
  if (count === 0) store<u64>(counter, time, 8);
  if (actions === 0) return;
  const action = i32(load<u8>(actions + event));
  if (action === COUNT_ONLY) return;
  if (action === TELL_HOST_AND_HALT) store<i32>(haltAddress, 1);
  tellHost(event, time);
}

export function halted(): bool {
  return load<i32>(haltAddress) !== 0;
}

export function clearHalt(): void {
  store<i32>(haltAddress, 0);
}
