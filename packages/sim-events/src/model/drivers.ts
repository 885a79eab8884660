// Assigns, gates and ports as one kind of thing: something that keeps a target up to date.
import { LOGIC, vectorType } from "@lateen/verilog";
import type {
  BinaryOperator,
  Connection,
  Delays,
  DriveStrength,
  Expression,
  Gate,
  GateKind,
  Instance,
  Place,
  Primitive,
  Target,
  VariableReference,
} from "@lateen/verilog";
import { referenceTo, type Hierarchy, type LiveInstance } from "./hierarchy";

/** The type of a value with its strength. See `runtime/strengths.ts`. */
export const LEVEL = vectorType(8, false, false);

export type Source =
  | { readonly kind: "value"; readonly value: Expression }
  | {
      readonly kind: "table";
      readonly primitive: Primitive;
      readonly inputs: readonly Expression[];
    }
  /** A gate that may let go of its output. It gives a `LEVEL`. */
  | { readonly kind: "switch"; readonly gate: Gate; readonly inputs: readonly Expression[] };

export interface Driver {
  readonly at: LiveInstance;
  readonly place: Place;
  readonly target: Target;
  readonly source: Source;
  readonly strength?: DriveStrength | undefined;
  readonly delays?: Delays | undefined;
  /** The source gives a `LEVEL` for a target of one bit. */
  readonly givesLevel?: boolean | undefined;
  /** It is the connection of a port. */
  readonly port?: boolean | undefined;
}

/** Nets that are the same wires, or with `gate`, that a switch connects in both directions. */
export interface Joint {
  readonly at: LiveInstance;
  readonly ends: readonly [Target, Target];
  readonly gate?: Gate | undefined;
}

export const valueSource = (value: Expression): Source => ({ kind: "value", value });

const LOGIC_GATES: Partial<Record<GateKind, [operator: BinaryOperator, inverts: boolean]>> = {
  and: ["&", false],
  nand: ["&", true],
  or: ["|", false],
  nor: ["|", true],
  xor: ["^", false],
  xnor: ["^", true],
  buf: ["&", false],
  not: ["&", true],
};

function gateSource(gate: Gate): Source {
  const { primitive, inputs, place } = gate;
  if (typeof primitive === "object") return { kind: "table", primitive, inputs };
  const typed = { type: LOGIC, place };
  if (primitive === "pullup" || primitive === "pulldown") {
    return valueSource({ kind: "constant", value: primitive === "pullup" ? 1n : 0n, ...typed });
  }
  const [operator, inverts] = LOGIC_GATES[primitive] ?? [];
  if (!operator) return { kind: "switch", gate, inputs };
  const invert = (operand: Expression): Expression => ({
    kind: "unary",
    operator: "~",
    operand,
    ...typed,
  });
  const value = inputs.reduce((left, right) => ({
    kind: "binary",
    operator,
    left,
    right,
    ...typed,
  }));
  if (inverts) return valueSource(invert(value));
  // Even a buffer turns z into x.
  return valueSource(inputs.length === 1 ? invert(invert(value)) : value);
}

/** `value` with `port` in place of the `held` in it. */
function filledIn(value: Expression, port: VariableReference): Expression {
  if (value.kind === "held") return port;
  if ("operand" in value) return { ...value, operand: filledIn(value.operand, port) };
  return "base" in value ? { ...value, base: filledIn(value.base, port) } : value;
}

export class Wiring {
  readonly drivers: Driver[] = [];
  readonly joints: Joint[] = [];

  constructor(hierarchy: Hierarchy) {
    for (const at of hierarchy.instances) {
      const { assigns, gates, aliases, instances } = at.body;
      for (const { target, value, delays, strength, place } of assigns) {
        this.drivers.push({ at, place, target, source: valueSource(value), delays, strength });
      }
      for (const gate of gates) this.addGate(at, gate);
      for (const { targets } of aliases) {
        for (const end of targets.slice(1))
          this.joints.push({ at, ends: [targets[0] as Target, end] });
      }
      for (const child of instances) {
        for (const connection of child.connections) this.connect(at, child, connection);
      }
    }
  }

  private addGate(at: LiveInstance, gate: Gate): void {
    const { primitive, outputs, delays, place } = gate;
    if (typeof primitive === "string" && primitive.includes("tran")) {
      this.joints.push({ at, ends: outputs as [Target, Target], gate });
      return;
    }
    const source = gateSource(gate);
    const pulls = primitive === "pullup" || primitive === "pulldown";
    const strength = gate.strength ?? (pulls ? { zero: "pull", one: "pull" } : undefined);
    const givesLevel = source.kind === "switch";
    for (const target of outputs) {
      this.drivers.push({ at, place, target, source, delays, strength, givesLevel });
    }
  }

  private connect(at: LiveInstance, child: Instance, connection: Connection): void {
    const { place } = connection;
    const port = referenceTo(connection.port.variable, place, { from: "self", instances: [child] });
    if (connection.kind === "joined") {
      this.joints.push({ at, ends: [connection.target, port] });
    } else if (connection.kind === "input") {
      this.drivers.push({
        at,
        place,
        target: port,
        source: valueSource(connection.value),
        port: true,
      });
    } else {
      const source = valueSource(filledIn(connection.value, port));
      this.drivers.push({ at, place, target: connection.target, source, port: true });
    }
  }
}
