import {
  DesignError,
  NetlistBuilder,
  at,
  designError,
  linkInstances,
  netName,
  sourceNet,
  topPorts,
  withSplitPads,
  type Cell,
  type Diagnostic,
  type InstancePort,
  type Net,
  type NetId,
  type Netlist,
} from "@lateen/netlist";

export interface MiterOptions {
  /** Hold the resets for the first cycle, and compare only after it. */
  readonly afterReset?: boolean | undefined;
}

/** Two designs side by side on the same inputs, with an assertion for each output. */
export interface Miter {
  readonly netlist: Netlist;
  readonly warnings: readonly Diagnostic[];
  /** The names of the two instances. */
  readonly sides: readonly [string, string];
}

const BIT = { scope: 0, width: 1, signed: false };
const ORDINALS = ["first", "second"] as const;

/** The design alone: without what it asserts, assumes or prints, and powering up as in simulation. */
export function bareDesign(netlist: Netlist): Netlist {
  const cells = netlist.cells.flatMap((cell): Cell | [] => {
    if (cell.kind === "check" || cell.kind === "print") return [];
    return "uninitialised" in cell ? { ...cell, uninitialised: undefined } : cell;
  });
  const memories = netlist.memories.map((memory) => ({ ...memory, initMask: undefined }));
  return { ...netlist, cells, memories };
}

function portsOf(netlist: Netlist, direction: "input" | "output"): Map<string, Net> {
  const ports = topPorts(netlist).filter((port) => port.direction === direction);
  return new Map(ports.map(({ net }) => [netName(netlist, net), at(netlist.nets, net)]));
}

/** An input that one design lacks is one that it ignores, but any other mismatch is an error. */
function comparePorts(designs: readonly Netlist[]): Diagnostic[] {
  const problems: Diagnostic[] = [];
  for (const direction of ["input", "output"] as const) {
    const sides = designs.map((design) => portsOf(design, direction));
    for (const [side, ports] of sides.entries()) {
      for (const [name, { width, src }] of ports) {
        const other = at(sides, 1 - side).get(name);
        const code = "ports-differ";
        if (!other) {
          const message = `only the ${ORDINALS[side]} design has the ${direction} ${name}`;
          problems.push({
            severity: direction === "input" ? "warning" : "error",
            code,
            message,
            src,
          });
        } else if (side === 0 && other.width !== width) {
          const message = `${name} has ${width} bits in the first design and ${other.width} in the second`;
          const related = [{ message: "it is also declared here", src: other.src }];
          problems.push({ severity: "error", code, message, src, related });
        }
      }
    }
  }
  const errors = problems.filter(({ severity }) => severity === "error");
  if (errors.length > 0) throw new DesignError(errors);
  return problems;
}

export function buildMiter(first: Netlist, second: Netlist, options: MiterOptions = {}): Miter {
  const designs = [first, second].map((design) => withSplitPads(bareDesign(design)));
  const warnings = comparePorts(designs);
  const builder = new NetlistBuilder();
  builder.scope({ name: "equivalence", module: "equivalence" });
  const inputs = new Map<string, NetId>();
  for (const [name, net] of designs.flatMap((design) => [...portsOf(design, "input")])) {
    if (!inputs.has(name)) inputs.set(name, builder.port("input", { ...net, scope: 0 }));
  }
  const unique = (name: string): string => (inputs.has(name) ? unique(`_${name}`) : name);
  const sides = [unique("first"), unique("second")] as const;
  const shapes = portsOf(at(designs, 0), "output");
  const outputs = designs.map((design, side) => {
    const ports = topPorts(design).map(({ direction, net }): InstancePort => {
      const name = netName(design, net);
      const shape = direction === "output" ? shapes.get(name) : undefined;
      const outside = shape
        ? builder.net({ ...shape, scope: 0, name: undefined })
        : inputs.get(name);
      return { name, direction, net: outside ?? net };
    });
    const name = at(sides, side);
    builder.cell({ kind: "instance", scope: 0, name, module: name, parameters: {}, ports });
    return new Map(ports.map((port) => [port.name, port.net]));
  });

  const enable = options.afterReset
    ? resetFirst(builder, designs, inputs)
    : builder.constant(BIT, 1n);
  for (const [name, { src, type }] of shapes) {
    const [a = 0, b = 0] = outputs.map((nets) => nets.get(name));
    const as = type?.kind === "enum" ? "name" : "decimal";
    const message = [
      `${name} is `,
      { net: a, as },
      " in the first design and ",
      { net: b, as },
      " in the second",
    ] as const;
    const condition = builder.drive(BIT, { kind: "eq", a, b });
    builder.cell({
      kind: "check",
      flavor: "assert",
      scope: 0,
      name,
      src,
      condition,
      enable,
      message,
    });
  }
  const [unset] = [first, second].flatMap(({ cells }) =>
    cells.filter((c) => "uninitialised" in c && c.uninitialised),
  );
  if (unset) {
    const message =
      "registers without an initial value, such as this one, start at 0 in both designs";
    warnings.push({ severity: "warning", code: "start-at-zero", message, src: unset.src });
  }
  const netlist = linkInstances(builder.finish(), ({ scope, name }) =>
    scope === 0 ? designs[sides.indexOf(name)] : undefined,
  );
  return { netlist, warnings, sides };
}

/** Assumes every reset in the first step, and gives a net that is high after it. */
function resetFirst(
  builder: NetlistBuilder,
  designs: readonly Netlist[],
  inputs: ReadonlyMap<string, NetId>,
): NetId {
  const resets = new Map<NetId, boolean>();
  for (const design of designs) {
    for (const { reset } of design.domains) {
      const source = reset && sourceNet(design, reset.signal);
      const isPort = source !== undefined && topPorts(design).some(({ net }) => net === source);
      const input = isPort ? inputs.get(netName(design, source)) : undefined;
      if (reset && input !== undefined) resets.set(input, reset.activeLow);
    }
  }
  if (resets.size === 0) {
    throw designError({
      code: "no-reset",
      message: "neither design has a reset input to start with",
    });
  }
  const clock = builder.drive(BIT, { kind: "anyValue", globalClock: true });
  const data = builder.constant(BIT, 1n);
  const later = builder.drive(BIT, { kind: "register", clock, edge: "rising", data, init: 0n });
  const enable = builder.drive(BIT, { kind: "not", a: later });
  for (const [a, activeLow] of resets) {
    const condition = builder.drive(BIT, { kind: activeLow ? "not" : "buf", a });
    const message = [`${at(builder.nets, a).name} starts active`];
    builder.cell({ kind: "check", flavor: "assume", scope: 0, condition, enable, message });
  }
  return later;
}
