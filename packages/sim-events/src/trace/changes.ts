import { decodeBytes, type Value, type Vector } from "@lateen/verilog";
import type { TraceValue } from "@lateen/waveform";
import { LANE_WORDS } from "../model/signal";
import type { Memory } from "../runtime/memory";

/** Finds which lanes have changed since it last looked. The design's code pays nothing for that. */
export class LaneScanner {
  private readonly addresses: Int32Array;
  private readonly seen: Int32Array;

  constructor(
    private readonly memory: Memory,
    addresses: readonly number[],
  ) {
    this.addresses = Int32Array.from(addresses);
    this.seen = new Int32Array(LANE_WORDS * addresses.length);
    this.scan(() => {});
  }

  /** `changed` gets positions in the list of addresses, in order. */
  scan(changed: (position: number) => void): void {
    const { addresses, seen } = this;
    const { words } = this.memory;
    for (let position = 0; position < addresses.length; position++) {
      const address = addresses[position] as number;
      const a = words[address] as number;
      const b = words[address + 1] as number;
      if (a === seen[2 * position] && b === seen[2 * position + 1]) continue;
      seen[2 * position] = a;
      seen[2 * position + 1] = b;
      changed(position);
    }
  }
}

export function logicText(value: Vector, width: number): string {
  const plane = (bits: bigint): string => bits.toString(2).padStart(width, "0");
  if (typeof value === "bigint") return plane(value);
  const unknown = plane(value.unknown);
  return plane(value.bits).replace(/./g, (bit, at: number) =>
    unknown[at] === "0" ? bit : bit === "1" ? "x" : "z",
  );
}

export function traceValue(value: Value, width: number): TraceValue {
  if (typeof value === "string") return { text: decodeBytes(value) };
  return typeof value === "object" ? { logic: logicText(value as Vector, width) } : value;
}
