import { at, designError } from "@lateen/netlist";
import type { Library } from "../liberty/library";
import {
  HIGH,
  LOW,
  WireSet,
  type Gate,
  type GateModule,
  type GateNetlist,
  type GatePort,
} from "./gates";
import { NotStructural, StructuralParser } from "./parse-verilog";
import type { Expression, Instance, StructuralModule } from "./parse-verilog";

const MOST_GATES = 2_000_000;

/**
 * Reads Verilog that only connects cells, some of them the library's. Gives nothing for any other
 * Verilog, which has to be synthesised first.
 */
export function readGateVerilog(
  files: Readonly<Record<string, string>>,
  library: Library,
  top?: string,
): GateNetlist | undefined {
  try {
    const parsed = Object.entries(files).flatMap(([file, text]) =>
      new StructuralParser(file, text).modules(),
    );
    const isBody = (m: StructuralModule): boolean =>
      !library.cells.has(m.name) && m.instances.length + m.assigns.length > 0;
    const bodies = new Map(parsed.filter(isBody).map((module) => [module.name, module]));
    const used = new Set(parsed.flatMap(({ instances }) => instances.map(({ type }) => type)));
    if (![...used].some((type) => library.cells.has(type))) return undefined;
    const roots = [...bodies.values()].filter(({ name }) => !used.has(name));
    roots.sort((a, b) => b.instances.length - a.instances.length);
    const root = top === undefined ? roots[0] : bodies.get(top);
    return root && flatten(root, bodies, library);
  } catch (error) {
    if (error instanceof NotStructural) return undefined;
    throw error;
  }
}

/** The wires of one instance of a module. */
class Scope {
  private readonly declared = new Map<string, number[]>();

  constructor(
    readonly module: StructuralModule,
    readonly prefix: string,
    private readonly all: WireSet,
  ) {}

  named(name: string): number[] {
    let wires = this.declared.get(name);
    if (!wires) {
      const range = this.module.ranges.get(name);
      const left = range?.[0] ?? 0;
      const right = range?.[1] ?? 0;
      wires = [];
      for (let bit = 0; bit <= Math.abs(left - right); bit++) {
        const index = range ? `[${left >= right ? right + bit : right - bit}]` : "";
        wires.push(this.all.add(this.prefix + name + index));
      }
      this.declared.set(name, wires);
    }
    return wires;
  }

  ports(): GatePort[] {
    return this.module.ports.map((name): GatePort => {
      const direction = this.module.directions.get(name);
      if (!direction) throw new NotStructural();
      return { name, direction, wires: this.named(name), range: this.module.ranges.get(name) };
    });
  }

  /** Least significant first. */
  wires(expression: Expression): readonly number[] {
    const only = expression.length === 1 ? expression[0] : undefined;
    if (only && "name" in only && !only.range) return this.named(only.name);
    const wires: number[] = [];
    for (const piece of expression.toReversed()) {
      if ("bits" in piece) {
        for (const bit of [...piece.bits].reverse()) wires.push(bit === "1" ? HIGH : LOW);
        continue;
      }
      const whole = this.named(piece.name);
      const [left, right] = this.module.ranges.get(piece.name) ?? [0, 0];
      const [high, low] = piece.range ?? [left, right];
      const [first, last] =
        left >= right ? [low - right, high - right] : [right - low, right - high];
      if (first < 0 || last >= whole.length || first > last) throw new NotStructural();
      for (let bit = first; bit <= last; bit++) wires.push(at(whole, bit));
    }
    return wires;
  }
}

function flatten(
  root: StructuralModule,
  bodies: ReadonlyMap<string, StructuralModule>,
  library: Library,
): GateNetlist {
  const all = new WireSet();
  const scopes = [new Scope(root, "", all)];
  const modules: GateModule[] = [{ path: "", module: root.name }];
  const gates: Gate[] = [];
  const ports = at(scopes, 0).ports();
  for (const [id, scope] of scopes.entries()) {
    for (const [target, value] of scope.module.assigns) {
      const from = scope.wires(value);
      scope.wires(target).forEach((wire, bit) => all.join(wire, from[bit] ?? LOW));
    }
    for (const instance of scope.module.instances) {
      const { type, src } = instance;
      const name = scope.prefix + instance.name;
      const body = bodies.get(type);
      if (!body) {
        gates.push({ name, type, module: id, src, pins: cellPins(instance, scope, library) });
        continue;
      }
      for (let up: number | undefined = id; up !== undefined; up = at(modules, up).parent) {
        if (at(modules, up).module === type) throw new NotStructural();
      }
      if (gates.length + scopes.length > MOST_GATES) {
        const message = `the netlist has more than ${MOST_GATES} cells, which is the limit`;
        throw designError({ code: "too-large", message, src });
      }
      const child = new Scope(body, `${name}/`, all);
      scopes.push(child);
      modules.push({
        path: name.replaceAll("/", "."),
        module: type,
        parent: id,
        ports: child.ports(),
      });
      for (const { pin, value } of instance.pins) {
        if (!body.directions.has(pin)) throw new NotStructural();
        const outer = scope.wires(value);
        child
          .named(pin)
          .forEach((wire, bit) => bit < outer.length && all.join(wire, at(outer, bit)));
      }
    }
  }
  return all.finish({ name: root.name, ports, gates, modules });
}

const SUPPLY = /^(V(PWR|GND|PB|NB|DD\w*|SS\w*|CC\w*)|GND|KAPWR|LOWLVPWR|VPWRIN)$/i;

function cellPins({ type, pins, src }: Instance, scope: Scope, library: Library): Gate["pins"] {
  const cell = library.cells.get(type);
  const connected: Record<string, number[]> = {};
  for (const { pin, value } of pins) {
    const width = cell?.buses.get(pin)?.length ?? (cell?.pins.has(pin) ? 1 : undefined);
    if (!cell || width) connected[pin] = scope.wires(value).slice(0, width);
    else if (!SUPPLY.test(pin)) {
      const fix = `Its pins are ${[...cell.pins.keys()].slice(0, 20).join(", ")}.`;
      throw designError({ code: "port-mismatch", message: `${type} has no pin ${pin}`, src, fix });
    }
  }
  return connected;
}
