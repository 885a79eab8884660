import { bitsOf, unknownOf, vector, type Vector } from "@lateen/verilog";
import { LANE_WORDS, lanesOf, type Signal } from "../model/signal";

/** The words at the start of the memory, through which compiled code and the host work together. */
export const Register = {
  /** Set while some reaction of that phase may be due. */
  logic: 1,
  triggered: 2,
  update: 3,
  /** The host has threads to run before any nonblocking assignment takes effect. */
  hostBusy: 4,
  /** How many sites have fired since the host last looked. */
  fired: 5,
  /** The words in use in the queue of nonblocking assignments. */
  queued: 6,
  /** The work that may still be done before time must pass. */
  fuel: 7,
  /** The words in use in the list of nonblocking assignments with a fixed delay. */
  delayed: 8,
} as const;

const FIRST_FREE = 9;
const PAGE_WORDS = 16_384;
export const MAX_WORDS = 2 ** 28;

type Update = (address: number, mask: number, a: number, b: number, table: number) => void;

/** Addresses are handed out while compiling. The words exist once `create` has been called. */
export class Memory {
  words = new Int32Array(0);
  size = FIRST_FREE;
  /** Compiled: writes the bits of one lane, and if they change, tells the listeners in a table. */
  update: Update = () => {};
  /** Compiled: tells the listeners in a table of a change, with its `Edge`s. */
  notify: (table: number, edges: number, address: number) => void = () => {};
  /** What `hook` listeners call. */
  readonly hooks: ((address: number) => void)[] = [];

  allocate(words: number): number {
    return (this.size += words) - words;
  }

  create(): WebAssembly.Memory {
    const memory = new WebAssembly.Memory({ initial: Math.ceil(this.size / PAGE_WORDS) });
    this.words = new Int32Array(memory.buffer);
    return memory;
  }

  word(address: number): number {
    return this.words[address] as number;
  }

  /** One bit of the vector at `address`, as a `State`. */
  state(address: number, bit: number): number {
    const lane = address + LANE_WORDS * (bit >> 5);
    return ((this.word(lane) >> bit) & 1) | (((this.word(lane + 1) >> bit) & 1) << 1);
  }

  read(address: number, width: number): Vector {
    return vectorAt(this.words, address, width);
  }

  /** Tells nobody. */
  write(address: number, width: number, value: Vector): void {
    const { words } = this;
    const end = address + LANE_WORDS * lanesOf(width);
    for (let plane = 0; plane < LANE_WORDS; plane++) {
      let rest = plane === 0 ? bitsOf(value) : unknownOf(value);
      for (let at = address + plane; at < end; at += LANE_WORDS) {
        words[at] = rest === 0n ? 0 : Number(BigInt.asIntN(32, rest));
        if (width > 32) rest >>= 32n;
      }
    }
  }

  /** A blocking assignment to one lane of a signal, `offset` words into it. */
  assignLane(signal: Signal, offset: number, mask: number, a: number, b: number): void {
    const { address, table } = signal.unforced ?? signal;
    if (signal.twoState) this.update(address + offset, mask, a & ~b, 0, table);
    else this.update(address + offset, mask, a, b, table);
  }

  /** A blocking assignment to one element of a signal. */
  assign(signal: Signal, offset: number, width: number, value: Vector): void {
    let [a, b] = [bitsOf(value), unknownOf(value)];
    for (let lane = 0; lane < lanesOf(width); lane++, a >>= 32n, b >>= 32n) {
      const [low, unknown] = [Number(BigInt.asIntN(32, a)), Number(BigInt.asIntN(32, b))];
      this.assignLane(signal, offset + LANE_WORDS * lane, -1, low, unknown);
    }
  }
}

export function laneVector(a: number, b: number): Vector {
  return b === 0 ? BigInt(a >>> 0) : { bits: BigInt(a >>> 0), unknown: BigInt(b >>> 0) };
}

export function vectorAt(words: ArrayLike<number>, address: number, width: number): Vector {
  if (width <= 32) return laneVector(words[address] as number, words[address + 1] as number);
  let [bits, unknown] = [0n, 0n];
  for (let at = address + LANE_WORDS * (lanesOf(width) - 1); at >= address; at -= LANE_WORDS) {
    bits = (bits << 32n) | BigInt((words[at] as number) >>> 0);
    const b = words[at + 1] as number;
    if (b !== 0 || unknown !== 0n) unknown = (unknown << 32n) | BigInt(b >>> 0);
  }
  return vector(bits, unknown);
}
