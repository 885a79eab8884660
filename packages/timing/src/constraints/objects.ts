import { portBitNames } from "@lateen/gates";
import { at } from "@lateen/netlist";
import type { Circuit, Pin } from "../static/circuit";
import { regularExpression } from "../tcl/patterns";
import type { Clock, Constraints } from "./constraints";
import { Hierarchy } from "./hierarchy";
import { LEVEL, levelStarts, matchesFrom, plainForm, withoutBit } from "./names";

export type ObjectKind = "clock" | "port" | "pin" | "cell" | "net" | "lib_cell";

/** Something that a constraint can name. */
export interface DesignObject {
  readonly kind: ObjectKind;
  /** Its levels are parted by `LEVEL`. */
  readonly path: string;
  /** A net has its loads, and an instance of a module and its pins have the loads beyond them. */
  readonly pins: readonly Pin[];
  readonly clock?: Clock;
  readonly gate?: number;
  readonly wire?: number;
  /** For an instance of a module, or a pin of one. */
  readonly module?: number;
  readonly direction?: string;
}

export const fullName = ({ path }: DesignObject): string => path.replaceAll(LEVEL, "/");
export const ownName = ({ path }: DesignObject): string => path.slice(path.lastIndexOf(LEVEL) + 1);

export interface Matching {
  readonly atAnyLevel?: boolean;
  readonly isRegular?: boolean;
  readonly ignoresCase?: boolean;
}

interface Named {
  readonly object: DesignObject;
  /** The object's own, that of its bus, or another name of a net. */
  readonly path: string;
}

/** Finds a circuit's objects by name. Scripts hold them as handles, such as `port#3`. */
export class DesignObjects {
  private readonly hierarchy: Hierarchy;
  private readonly lists = new Map<ObjectKind, readonly DesignObject[]>();
  private readonly names = new Map<ObjectKind, Map<string, Named[]>>();
  private readonly clocks = new Map<Clock, DesignObject>();
  private readonly handles = new Map<DesignObject, string>();
  private readonly held = new Map<string, DesignObject>();

  constructor(
    private readonly circuit: Circuit,
    private readonly constraints: Constraints,
  ) {
    this.hierarchy = new Hierarchy(circuit);
  }

  handleOf(object: DesignObject): string {
    const handle = this.handles.get(object) ?? `${object.kind}#${this.handles.size}`;
    this.handles.set(object, handle);
    this.held.set(handle, object);
    return handle;
  }

  heldBy(handle: string): DesignObject | undefined {
    return this.held.get(handle);
  }

  all(kind: ObjectKind): readonly DesignObject[] {
    if (kind === "clock") return this.constraints.clocks.map((clock) => this.ofClock(clock));
    const list = this.lists.get(kind) ?? this.list(kind);
    this.lists.set(kind, list);
    return list;
  }

  matching(kind: ObjectKind, written: string, how: Matching = {}): DesignObject[] {
    const index = this.index(kind);
    const pattern = written.replaceAll("\\", "");
    const isExact = !/[*?]/.test(pattern) && !how.atAnyLevel && !how.isRegular && !how.ignoresCase;
    const found = new Set<DesignObject>();
    if (isExact) {
      const all = index.get(plainForm(pattern)) ?? [];
      // Of `a/b` and `a.b`, the one that is spelt so.
      const same = all.filter(({ path }) => path.replaceAll(LEVEL, "/") === pattern);
      for (const { object } of same.length > 0 ? same : all) found.add(object);
      return [...found];
    }
    const matches = matcher(how.isRegular ? written : pattern, how);
    for (const alike of index.values()) {
      for (const named of alike) {
        const { path, object } = named;
        if (
          how.atAnyLevel
            ? levelStarts(path).some((start) => matches(named, start))
            : matches(named, 0)
        )
          found.add(object);
      }
    }
    return [...found];
  }

  private ofClock(clock: Clock): DesignObject {
    const object = this.clocks.get(clock) ?? { kind: "clock", path: clock.name, pins: [], clock };
    this.clocks.set(clock, object);
    return object;
  }

  private index(kind: ObjectKind): Map<string, Named[]> {
    const known = this.names.get(kind);
    if (known) return known;
    const index = new Map<string, Named[]>();
    const add = (object: DesignObject, path: string): void => {
      const plain = plainForm(path);
      const alike = index.get(plain);
      if (alike) alike.push({ object, path });
      else index.set(plain, [{ object, path }]);
    };
    for (const object of this.all(kind)) {
      add(object, object.path);
      const bus = kind === "port" || kind === "pin" ? withoutBit(object.path) : object.path;
      if (bus !== object.path) add(object, bus);
    }
    if (kind === "net") {
      const nets = this.all(kind);
      for (const { path, wire } of this.hierarchy.pins()) add(at(nets, wire), path);
      for (const { name, wire } of this.circuit.ports) add(at(nets, wire), name);
    }
    if (kind !== "clock") this.names.set(kind, index);
    return index;
  }

  private list(kind: ObjectKind): DesignObject[] {
    const { circuit, hierarchy } = this;
    const { gates, wires, ports } = circuit.netlist;
    if (kind === "lib_cell")
      return [...circuit.library.cells.keys()].map((path) => ({ kind, path, pins: [] }));
    if (kind === "net") {
      return wires.map((_, wire) => {
        return { kind, path: hierarchy.pathOfWire(wire), pins: at(circuit.loads, wire), wire };
      });
    }
    if (kind === "cell") {
      const leaves = gates.map((_, gate): DesignObject => {
        return { kind, path: hierarchy.pathOfGate(gate), pins: at(circuit.gatePins, gate), gate };
      });
      return leaves.concat(hierarchy.instances());
    }
    if (kind === "port") {
      const byName = pinsByName(circuit.ports);
      return ports.flatMap((port) =>
        portBitNames(port).map((path, bit) => {
          const { direction, wires: bits } = port;
          return { kind, path, pins: byName.get(path) ?? [], wire: at(bits, bit), direction };
        }),
      );
    }
    const leaves = circuit.gatePins.flatMap((all, gate) =>
      [...pinsByName(all)].map(([name, pins]): DesignObject => {
        const { wire, drives } = at(pins, 0);
        const direction = pins.length > 1 ? "inout" : drives ? "output" : "input";
        const path = hierarchy.pathOfGate(gate) + LEVEL + name;
        return { kind, path, pins, gate, wire, direction };
      }),
    );
    return leaves.concat(hierarchy.pins());
  }
}

function pinsByName(pins: readonly Pin[]): Map<string, Pin[]> {
  const byName = new Map<string, Pin[]>();
  for (const pin of pins) byName.set(pin.name, [...(byName.get(pin.name) ?? []), pin]);
  return byName;
}

function matcher(pattern: string, how: Matching): (named: Named, start: number) => boolean {
  if (how.isRegular) {
    // Level by level, so that `.*` stays within one as `*` does.
    const levels = pattern.split("/").map((part) => regularExpression(part, how.ignoresCase));
    return ({ path }, start) => {
      const parts = path.slice(start).split(LEVEL);
      return (
        parts.length === levels.length && parts.every((part, i) => at(levels, i).matches(part))
      );
    };
  }
  if (!how.ignoresCase) return ({ path }, start) => matchesFrom(pattern, path, start);
  const lower = pattern.toLowerCase();
  return ({ path }, start) => matchesFrom(lower, path.toLowerCase(), start);
}
