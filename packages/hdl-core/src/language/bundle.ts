import type { WordType } from "@lateen/netlist";
import { here, type Site } from "../source/site";
import { nameFrom, type Body, type NameOptions, type SignalSettings } from "./body";
import { describe, fail, wholeNumber } from "./report";
import { wordOf, type ShapeLike } from "./shape";
import type { Data, Value } from "./value";
import { view, type Constant } from "./views";

type Layout =
  | { readonly direction: "input" | "output"; readonly word: WordType; readonly init: unknown }
  | {
      readonly members: readonly (readonly [string, Interface<unknown>])[];
      readonly isList: boolean;
    };

const LAYOUT: unique symbol = Symbol("layout");
declare const SIGNALS: unique symbol;

/** A description of signals with their directions. `T` is the signals, once `m.port` makes them. */
export interface Interface<T> {
  readonly [LAYOUT]: Layout & { readonly flipped: boolean };
  readonly [SIGNALS]?: T;
}

/** The signals of an interface: `SignalsOf<typeof Bus>`. */
export type SignalsOf<I> = I extends Interface<infer T> ? T : never;

function layoutOf(member: unknown, site: Site): Interface<unknown>[typeof LAYOUT] {
  const layout = (member as Interface<unknown> | undefined)?.[LAYOUT];
  return (
    layout ??
    fail(site, {
      code: "bad-argument",
      message: `expected an interface, but got ${describe(member)}`,
      fix: "give each member a direction: bundle({ data: output(8), ready: input(1) })",
    })
  );
}

/** A member of an interface that its owner reads. `init` is its value while nothing drives it. */
export function input<T extends Data = Value>(
  shape: ShapeLike<T>,
  { init }: { readonly init?: Constant<T> } = {},
): Interface<T> {
  return { [LAYOUT]: { direction: "input", word: wordOf(shape, here()), init, flipped: false } };
}

/** A member of an interface that its owner drives. */
export function output<T extends Data = Value>(
  shape: ShapeLike<T>,
  { init }: { readonly init?: Constant<T> } = {},
): Interface<T> {
  return { [LAYOUT]: { direction: "output", word: wordOf(shape, here()), init, flipped: false } };
}

/**
 * An interface of named members, seen from the side that starts a transfer.
 *
 * @example
 * const Bus = bundle({ address: output(16), data: input(8) });
 * const bus = m.port(Bus);             // in the initiator
 * const bus = m.port(flipped(Bus));    // in the target
 * m.connect(cpu.bus, rom.bus);         // in their parent
 */
export function bundle<T extends object>(members: {
  readonly [K in keyof T]: Interface<T[K]>;
}): Interface<T> {
  const site = here();
  const entries = Object.entries<Interface<unknown>>(members);
  for (const [, member] of entries) layoutOf(member, site);
  return { [LAYOUT]: { members: entries, isList: false, flipped: false } };
}

/** `count` copies of an interface, as an array. */
export function repeated<T>(member: Interface<T>, count: number): Interface<T[]> {
  const site = here();
  layoutOf(member, site);
  const length = wholeNumber(count, "a count", site);
  const members = Array.from({ length }, (_, index) => [String(index), member] as const);
  return { [LAYOUT]: { members, isList: true, flipped: false } };
}

/** The interface from the other side: every input an output, and every output an input. */
export function flipped<T>(member: Interface<T>): Interface<T> {
  const layout = layoutOf(member, here());
  return { [LAYOUT]: { ...layout, flipped: !layout.flipped } };
}

/** Makes an interface's signals, as ports or as internal wires. */
export function instantiate<T>(
  body: Body,
  whole: Interface<T>,
  as: "ports" | "wires",
  options: NameOptions,
  site: Site,
): T {
  // Flipping the whole changes who owns which end, not which way the transfer runs.
  const mirrored = layoutOf(whole, site).flipped;
  const { name: prefix, naming } = nameFrom(options, site, "bus");
  const make = (member: Interface<unknown>, name: string, outerFlip: boolean): unknown => {
    const layout = member[LAYOUT];
    const flip = outerFlip !== layout.flipped;
    if ("members" in layout) {
      const made = layout.members.map(([key, inner]) => [key, make(inner, `${name}_${key}`, flip)]);
      return layout.isList ? made.map(([, signals]) => signals) : Object.fromEntries(made);
    }
    const drives = (layout.direction === "output") !== flip;
    const direction = as === "wires" ? undefined : drives ? "output" : "input";
    const settings: SignalSettings = { name, init: layout.init, attributes: options.attributes };
    const signal = body.signal(layout.word, direction, settings, site);
    signal.naming = naming;
    signal.flow = drives !== mirrored ? "forward" : "backward";
    return view(signal);
  };
  return make(whole, prefix, false) as T;
}
