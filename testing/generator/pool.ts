import { at, type Driver, type NetId, type NetlistBuilder, type ScopeId } from "@lateen/netlist";
import type { Random } from "../random";

export interface Word {
  readonly width: number;
  readonly signed: boolean;
}

export const BIT: Word = { width: 1, signed: false };

/** Names that an exporter must escape or keep apart. */
const ODD_NAMES = [
  "reg",
  "logic",
  "a b",
  "a_b",
  "x[0]",
  "2nd",
  "größe",
  "$1",
  "a.b",
  "_0",
  '\\"*/',
];

/** The values of one scope under construction, from which new cells take their operands. */
export class Pool {
  readonly values: NetId[] = [];
  /** Values that nothing reads yet. They become outputs, so that a fault anywhere shows. */
  readonly unread = new Set<NetId>();
  private readonly conditions: NetId[] = [];
  private readonly names = new Set<string>();

  constructor(
    readonly builder: NetlistBuilder,
    readonly scope: ScopeId,
    readonly random: Random,
  ) {}

  name(prefix: string): string {
    const odd = this.random.chance(0.08) ? this.random.pick(ODD_NAMES) : undefined;
    const name = odd && !this.names.has(odd) ? odd : `${prefix}${this.names.size}`;
    this.names.add(name);
    return name;
  }

  word(): Word {
    return { width: this.random.width(), signed: this.random.chance(0.4) };
  }

  wordOf(net: NetId): Word {
    const { width, signed } = at(this.builder.nets, net);
    return { width, signed };
  }

  /** A net whose driver comes later. */
  declare(word: Word, prefix: string): NetId {
    return this.builder.net({ ...word, scope: this.scope, name: this.name(prefix) });
  }

  drive(word: Word, driver: Driver): NetId {
    const name = this.random.chance(0.15) ? this.name("w") : undefined;
    return this.builder.drive({ ...word, scope: this.scope, name }, driver);
  }

  constant(word: Word, value = this.random.bits(word.width)): NetId {
    return this.drive(word, { kind: "const", value });
  }

  slice(a: NetId, offset: number, width: number): NetId {
    return this.drive({ width, signed: false }, { kind: "slice", a, offset });
  }

  concat(parts: NetId[], signed = false): NetId {
    const width = parts.reduce((sum, part) => sum + this.wordOf(part).width, 0);
    return this.drive({ width, signed }, { kind: "concat", parts });
  }

  offer(net: NetId): NetId {
    this.values.push(net);
    this.unread.add(net);
    return net;
  }

  /** Any value, often a fresh one so that expressions grow deep. */
  take(): NetId {
    const { random } = this;
    if (random.chance(0.1)) return this.constant(this.word());
    const fresh = this.unread.size > 0 && random.chance(0.45);
    const net = random.pick(fresh ? [...this.unread] : this.values);
    if (random.chance(0.85)) this.unread.delete(net);
    return net;
  }

  /** An unsigned value of exactly this width. */
  takeBits(width: number): NetId {
    const a = this.take();
    const word = this.wordOf(a);
    if (word.width === width && !word.signed) return a;
    if (word.width > width && this.random.chance(0.7)) {
      return this.slice(a, this.random.int(0, word.width - width), width);
    }
    return this.drive({ width, signed: false }, { kind: "buf", a });
  }

  /** One bit, often one that is already a condition elsewhere. */
  condition(): NetId {
    const { random, conditions } = this;
    if (conditions.length > 0 && random.chance(0.4)) return random.pick(conditions);
    let net: NetId;
    if (random.chance(0.6)) net = this.takeBits(1);
    else if (random.chance(0.5))
      net = this.drive(BIT, { kind: "lt", a: this.take(), b: this.take() });
    else if (random.chance(0.3))
      net = this.drive({ width: 1, signed: true }, { kind: "parity", a: this.take() });
    else {
      const a = this.takeBits(2);
      net = this.drive(BIT, {
        kind: random.pick(["eq", "ne"]),
        a,
        b: this.constant(this.wordOf(a)),
      });
    }
    conditions.push(net);
    return net;
  }
}
