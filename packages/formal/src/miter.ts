import {
  DesignError,
  NetlistBuilder,
  at,
  dataPort,
  enablePort,
  linkInstances,
  netName,
  ones,
  topPorts,
  withSplitPads,
  type Cell,
  type Diagnostic,
  type InstancePort,
  type Net,
  type NetId,
  type Netlist,
} from "@lateen/netlist";
import { RESET_CYCLES, assumeResetFirst, resetInputs, startingFromReset } from "./resets";

export interface MiterOptions {
  /** Hold the resets for the first cycle, and compare only after it. */
  readonly afterReset?: boolean | undefined;
  /** If there is a reset, start from the state that it leaves, as cells have no power-up values. */
  readonly fromReset?: boolean | undefined;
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

const padOf = (output: string): string =>
  output.endsWith(dataPort("")) ? output.slice(0, -dataPort("").length) : output;

/** An output that floats only in the other design is one that this design always drives. */
function comparable(design: Netlist, other: Netlist): Netlist {
  const [own, others] = [portsOf(design, "output"), portsOf(other, "output")];
  const builder = new NetlistBuilder(design);
  for (const [output, { width, src }] of own) {
    const name = enablePort(output);
    if (own.has(name) || !others.has(name)) continue;
    const out = builder.port("output", { ...BIT, width, src, name });
    builder.cell({ kind: "const", scope: 0, value: ones(width), out });
  }
  return builder.finish();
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
  const split = [first, second].map((design) => withSplitPads(bareDesign(design)));
  const designs = split.map((design, side) => comparable(design, at(split, 1 - side)));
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

  const named = resetInputs(designs);
  const resets = new Map(
    [...inputs].flatMap(([name, net]) =>
      named.has(name) ? [[net, named.get(name) === true]] : [],
    ),
  );
  const enable = options.afterReset ? assumeResetFirst(builder, resets) : builder.constant(BIT, 1n);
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
    // What a pin would show does not matter while it floats.
    const driven = at(outputs, 0).get(enablePort(padOf(name)));
    const word = { ...at(builder.nets, a), type: undefined };
    const shown = (bits: NetId): NetId =>
      driven === undefined ? bits : builder.drive(word, { kind: "and", a: bits, b: driven });
    const condition = builder.drive(BIT, { kind: "eq", a: shown(a), b: shown(b) });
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
  if (!options.fromReset || options.afterReset || resets.size === 0)
    return { netlist, warnings, sides };
  const message = `both designs start as ${RESET_CYCLES} cycles of ${[...named.keys()].join(" and ")} leave them`;
  warnings.push({ severity: "warning", code: "start-from-reset", message });
  return { netlist: startingFromReset(netlist, resets), warnings, sides };
}
