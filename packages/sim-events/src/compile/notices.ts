// What compiled code does for the listeners of a signal that has changed.
import type { Routine, Word } from "../code/code";
import type { Emitter } from "../code/emitter";
import * as w from "../code/words";
import { Edge, EVERY_BIT, RangeIndex } from "../model/signal";
import type { BitRange, Listener, Reaction, Signal } from "../model/signal";
import { Register, type Memory } from "../runtime/memory";
import type { Lane } from "./bits";

/** `raise` sets `bits` at `address`. For a `hook`, `address` is its number. */
export interface Notice {
  readonly kind: "raise" | "site" | "hook";
  readonly edges: number;
  readonly address: number;
  bits: number;
}

const KINDS = { raise: 0, site: 1, hook: 2 };
/** A table has its signal's address and its own end, and then these for each notice. */
const ENTRY = { edges: 0, kind: 1, address: 2, bits: 3, words: 4 };
const HEADER_WORDS = 2;

export class Notices {
  /** Where the bits of each phase's reactions begin. */
  readonly bases = { logic: 0, triggered: 0, update: 0 };
  private readonly indices = new Map<Signal, RangeIndex<Listener>>();

  placeOf({ phase, rank }: Reaction): { address: number; bit: number } {
    return { address: this.bases[phase] + (rank >> 5), bit: 1 << rank };
  }

  /** For a write of `range` by `writer`. Ask only once all listeners and ranks are known. */
  of(signal: Signal, range: BitRange, writer?: Reaction): Notice[] {
    if (signal.listeners.length === 0) return [];
    const index = this.indices.get(signal) ?? new RangeIndex(signal.listeners);
    this.indices.set(signal, index);
    const notices = new Map<string, Notice>();
    const add = (kind: Notice["kind"], edges: number, address: number, bits = 0): void => {
      const key = `${kind} ${edges} ${address}`;
      notices.set(key, { kind, edges, address, bits: bits | (notices.get(key)?.bits ?? 0) });
    };
    for (const listener of index.overlapping(range)) {
      const { edges } = listener;
      if (listener.kind === "site") add("site", edges, listener.address);
      else if (listener.kind === "hook") add("hook", edges, listener.hook);
      else if (listener.kind === "flag") add("raise", edges, listener.address, 1);
      else if (listener.reaction !== writer || writer.hearsItself) {
        const { phase, rank } = listener.reaction;
        const { address, bit } = this.placeOf(listener.reaction);
        add("raise", edges, address, bit);
        // What comes later in the same sweep needs no other.
        if (phase !== writer?.phase || rank <= writer.rank) add("raise", edges, Register[phase], 1);
      }
    }
    return [...notices.values()];
  }

  byEdges(notices: readonly Notice[]): Map<number, Notice[]> {
    const groups = new Map<number, Notice[]>();
    for (const notice of notices)
      groups.set(notice.edges, [...(groups.get(notice.edges) ?? []), notice]);
    return groups;
  }

  /** Gives the signal a table for the library's routines, and gives the table's words. */
  tabulate(signal: Signal, memory: Memory): number[] {
    const entries = this.of(signal, EVERY_BIT).flatMap((one) => [
      one.edges,
      KINDS[one.kind],
      one.address,
      one.bits,
    ]);
    signal.table = memory.allocate(HEADER_WORDS + entries.length);
    return [signal.address, memory.size, ...entries];
  }
}

/** The `Edge`s of a change that is known to have happened, going by the lowest bit. */
export function edgesBetween(old: Lane, now: Lane): Word {
  const changed = w.and(w.or(w.xor(old.a, now.a), w.xor(old.b, now.b)), 1);
  const rising =
    old.b === 0 && now.b === 0 ? now.a : w.or(w.not(w.or(old.a, old.b)), w.without(now.a, now.b));
  const falling =
    old.b === 0 && now.b === 0 ? old.a : w.or(w.not(w.or(now.a, now.b)), w.without(old.a, old.b));
  return w.or(
    Edge.any,
    w.or(w.shiftLeft(w.and(changed, rising), 1), w.shiftLeft(w.and(changed, falling), 2)),
  );
}

export function perform(
  out: Emitter,
  library: { fire: Routine },
  { kind, address, bits }: Notice,
): void {
  if (kind === "site") out.when(w.load(address), () => out.call(library.fire, address));
  else if (address <= Register.update) out.store(w.load(address), 1);
  else out.raise(address, bits);
}

/** `fire(site)` lists a site that has waiting threads, for the host to wake them. */
export function writeFire(out: Emitter, firedSites: number): void {
  const site = out.parameter();
  const count = w.load(Register.fired);
  out.store(w.load(count, firedSites), w.load(site));
  out.store(count, w.add(count, 1));
  out.store(w.load(site), 0);
}

/** `notify(table, edges, address)`. */
export function writeNotify(out: Emitter, fire: Routine, { hooks }: Memory): void {
  const [table, edges, lane] = [out.parameter(), out.parameter(), out.parameter()];
  const entry = out.variable(w.add(table, HEADER_WORDS));
  const field = (name: keyof typeof ENTRY): Word => w.load(entry, ENTRY[name]);
  const runHook = (hook: number, address: number): void => hooks[hook]?.(address);
  out.region("loop", (loop) => {
    out.leave(loop, w.equal(entry, w.load(table, 1)));
    out.when(w.and(field("edges"), edges), () => {
      const address = out.variable(field("address"));
      const callOut = (): void =>
        out.when(
          w.equal(field("kind"), KINDS.hook),
          () => out.host(runHook, address, lane),
          () => out.when(w.load(address), () => out.call(fire, address)),
        );
      out.when(field("kind"), callOut, () => out.raise(address, field("bits")));
    });
    out.set(entry, w.add(entry, ENTRY.words));
  });
}

/** `update(address, mask, a, b, table)`. */
export function writeUpdate(out: Emitter, notify: Routine): void {
  const [address, mask, a, b, table] = Array.from({ length: 5 }, () => out.parameter()) as [
    Word,
    Word,
    Word,
    Word,
    Word,
  ];
  const now = { a: w.load(address), b: w.load(address, 1) };
  const old = { a: out.keep(now.a), b: out.keep(now.b) };
  out.store(now.a, w.or(w.without(old.a, mask), w.and(a, mask)));
  out.store(now.b, w.or(w.without(old.b, mask), w.and(b, mask)));
  out.when(w.select(table, w.or(w.xor(old.a, now.a), w.xor(old.b, now.b)), 0), () => {
    const edges = w.select(w.equal(address, w.load(table)), edgesBetween(old, now), Edge.any);
    out.call(notify, table, edges, address);
  });
}
