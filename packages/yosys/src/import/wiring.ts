import {
  MAX_WIDTH,
  NetlistBuilder,
  at,
  designError,
  type Driver,
  type Net,
  type NetId,
  type SourceLocation,
  type Trigger,
} from "@lateen/netlist";
import { constantValue, isConstant, type Bit, type Bits } from "./json";

interface Home {
  readonly net: NetId;
  readonly offset: number;
}

/** Turns Yosys's lists of single bits into the words of a one-scope netlist. */
export class Wiring {
  readonly builder = new NetlistBuilder();
  /** The place that new nets and cells are given. */
  src: SourceLocation | undefined;
  /** Bits that were read though nothing drives them, and the first place that read each. */
  readonly undriven = new Map<number, SourceLocation | undefined>();
  private readonly homes = new Map<number, Home>();
  private readonly words = new Map<string, NetId>();

  /** Records that `net` holds `bits`, where no other net does yet. */
  place(bits: Bits, net: NetId): void {
    for (const [offset, bit] of bits.entries()) {
      if (typeof bit === "number" && !this.homes.has(bit)) this.homes.set(bit, { net, offset });
    }
  }

  widthOf(net: NetId): number {
    return at(this.builder.nets, net).width;
  }

  /** Describes a net of this scope, refusing one that is too wide. */
  describe(width: number, signed = false): Net {
    if (width > MAX_WIDTH) {
      throw designError({
        code: "too-wide",
        message: `a value here is ${width} bits wide, and the limit is ${MAX_WIDTH}`,
        src: this.src,
        fix: "Split the value, or hold it in a memory.",
      });
    }
    return { scope: 0, width, signed, src: this.src };
  }

  /** An intermediate net. */
  make(width: number, driver: Driver, signed = false): NetId {
    return this.builder.drive(this.describe(width, signed), driver);
  }

  constant(value: bigint, width: number, signed = false): NetId {
    return this.shared(`#${value} ${width} ${signed}`, () =>
      this.builder.constant(this.describe(width, signed), value),
    );
  }

  /** A net as wide as `bits` that holds them, of either signedness. */
  exact(bits: Bits): NetId {
    if (isConstant(bits)) return this.constant(constantValue(bits), Math.max(1, bits.length));
    return this.shared(bits.join(), () => {
      const driver = this.driverOf(bits);
      const whole = driver.kind === "buf" && this.widthOf(driver.a) === bits.length;
      return whole ? driver.a : this.make(bits.length, driver);
    });
  }

  /** A net whose number is that of `bits`. It leaves off bits that merely extend it. */
  number(bits: Bits, signed = false): NetId {
    if (isConstant(bits)) {
      const negative = signed && bits.at(-1) === "1";
      return this.constant(constantValue(bits), Math.max(1, bits.length), negative);
    }
    let width = bits.length;
    while (typeof bits[width - 1] === "string" && bits[width - 1] !== "1") width--;
    if (width < bits.length || !signed) return this.cast(this.exact(bits.slice(0, width)), false);
    while (width > 1 && bits[width - 1] === bits[width - 2]) width--;
    return this.cast(this.exact(bits.slice(0, width)), true);
  }

  /** An operand of a cell that keeps only `width` bits, which no sign can reach if it is as wide. */
  operand(bits: Bits, signed: boolean, width: number): NetId {
    return bits.length >= width ? this.exact(bits.slice(0, width)) : this.number(bits, signed);
  }

  /** A one-bit net that is high when `bits` is at its active level. */
  active(bits: Bits, activeHigh: boolean): NetId {
    const net = this.exact(bits);
    return activeHigh ? net : this.shared(`~${net}`, () => this.make(1, { kind: "not", a: net }));
  }

  /** The edge that ends each step of a proof. */
  globalClock(): Trigger {
    const make = (): NetId => this.make(1, { kind: "anyValue", globalClock: true });
    return { clock: this.shared("global clock", make), edge: "rising" };
  }

  /** The one cell that gathers `bits` into a net of their width. */
  driverOf(bits: Bits): Driver {
    if (isConstant(bits)) return { kind: "const", value: constantValue(bits) };
    const runs = this.splitIntoRuns(bits);
    const first = at(runs, 0);
    if (runs.length > 1) return { kind: "concat", parts: runs.map((run) => this.exact(run)) };
    const home = this.homeOf(at(first, 0));
    if (!home) return { kind: "const", value: 0n, undriven: true };
    if (first.length > 1 && first[0] === first[1]) {
      return { kind: "buf", a: this.cast(this.exact(first.slice(0, 1)), true) };
    }
    if (first.length === this.widthOf(home.net)) return { kind: "buf", a: home.net };
    return { kind: "slice", a: home.net, offset: home.offset };
  }

  private cast(net: NetId, signed: boolean): NetId {
    if (at(this.builder.nets, net).signed === signed) return net;
    return this.shared(`±${net}`, () =>
      this.make(this.widthOf(net), { kind: "buf", a: net }, signed),
    );
  }

  private homeOf(bit: Bit): Home | undefined {
    if (typeof bit === "string") return undefined;
    const home = this.homes.get(bit);
    if (!home && !this.undriven.has(bit)) this.undriven.set(bit, this.src);
    return home;
  }

  /** A run is constant, undriven, one bit repeated, or a stretch of one net. */
  private splitIntoRuns(bits: Bits): Bits[] {
    const runs: Bit[][] = [];
    for (const bit of bits) {
      const run = runs.at(-1);
      if (run && this.continues(run, bit)) run.push(bit);
      else runs.push([bit]);
    }
    return runs;
  }

  private continues(run: Bits, bit: Bit): boolean {
    const last = at(run, run.length - 1);
    const [before, home] = [this.homeOf(last), this.homeOf(bit)];
    if (!before || !home) return !before && !home && typeof last === typeof bit;
    if (bit === last) return run[0] === bit;
    const repeats = run.length > 1 && run[0] === last;
    return !repeats && home.net === before.net && home.offset === before.offset + 1;
  }

  private shared(key: string, create: () => NetId): NetId {
    const net = this.words.get(key) ?? create();
    this.words.set(key, net);
    return net;
  }
}
