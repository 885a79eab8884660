// Gates and user-defined primitives.
import type { Pattern, Trigger } from "@lateen/netlist";
import { fault } from "../fault";
import type { Gate, GateKind, Primitive, PrimitiveRow } from "../tree";
import type { Circuit } from "./circuit";
import { bitwise, not, or, select } from "./logic";
import { FALSE, TRUE, constantIn, join, unknownWord, type Word } from "./word";

/** What a gate drives, and when if not always. */
export function gateOutput(
  circuit: Circuit,
  gate: Gate,
  inputs: readonly Word[],
): { data: Word; enable?: Word } {
  const { primitive } = gate;
  if (typeof primitive !== "string")
    return { data: primitiveOutput(circuit, primitive, inputs, gate) };
  const [first = FALSE, control = FALSE, other = FALSE] = inputs;
  if (primitive.startsWith("pull")) return { data: primitive === "pullup" ? TRUE : FALSE };
  if (primitive.endsWith("cmos"))
    return { data: first, enable: or(circuit, control, not(circuit, other)) };
  if (/if[01]|mos/.test(primitive)) {
    return {
      data: primitive.startsWith("not") ? not(circuit, first) : first,
      enable: /if0|pmos/.test(primitive) ? not(circuit, control) : control,
    };
  }
  const kinds: Partial<Record<GateKind, "and" | "or">> = {
    and: "and",
    nand: "and",
    or: "or",
    nor: "or",
  };
  const combined = inputs.reduce((a, b) => bitwise(circuit, kinds[primitive] ?? "xor", a, b));
  return {
    data: primitive.startsWith("n") || primitive === "xnor" ? not(circuit, combined) : combined,
  };
}

const RISING = /^(r|p|\*|01|0\?|\?1|\?\?|0b|b1|bb|b\?|\?b)$/;
const FALLING = /^(f|n|\*|10|1\?|\?0|\?\?|1b|b0|bb|b\?|\?b)$/;
const isEdge = (entry: string): boolean => entry.length > 1 || /[rfpn*]/.test(entry);

/** The levels that a row asks for, with the state last. Nothing if it asks for an x. */
function patternOf(
  { inputs, state }: PrimitiveRow,
  ignored: ReadonlySet<number>,
): Pattern | undefined {
  let [mask, value] = [0n, 0n];
  for (const [index, entry] of [...inputs, state ?? "?"].entries()) {
    if (ignored.has(index) || entry === "?" || entry === "b" || isEdge(entry)) continue;
    if (entry === "x") return undefined;
    mask |= 1n << BigInt(index);
    value |= BigInt(entry) << BigInt(index);
  }
  return { mask, value };
}

function primitiveOutput(
  circuit: Circuit,
  primitive: Primitive,
  inputs: readonly Word[],
  { place }: Gate,
): Word {
  // A row that only keeps the state is one of those that tame an x.
  const decisive = primitive.rows.filter(
    ({ output, state }) => /[01]/.test(output) && output !== state,
  );
  const levelRows = decisive.filter((row) => !row.inputs.some(isEdge));
  const lookUp = (
    rows: readonly PrimitiveRow[],
    subject: Word,
    fallback: Word,
    value?: Word,
    ignored = new Set<number>(),
  ): Word => {
    const arms = rows.flatMap((row) => {
      const pattern = patternOf(row, ignored);
      return pattern
        ? { patterns: [pattern], value: value ?? (row.output === "1" ? TRUE : FALSE) }
        : [];
    });
    return select(circuit, subject, arms, fallback);
  };
  if (!primitive.sequential) return lookUp(levelRows, join(inputs), unknownWord(1));
  const edgeRows = decisive.filter(
    (row) =>
      row.inputs.some((entry) => RISING.test(entry) || FALLING.test(entry)) &&
      patternOf(row, new Set()),
  );
  const edges = new Set(
    edgeRows.flatMap((row) =>
      row.inputs.flatMap((entry, index) => [
        ...(RISING.test(entry) ? [index + 1] : []),
        ...(FALLING.test(entry) ? [-index - 1] : []),
      ]),
    ),
  );
  if (edges.size > 1)
    throw fault(
      "not-hardware",
      { what: `${primitive.name}, a primitive that acts on several edges,` },
      place,
    );
  const out = circuit.addNet(1, false);
  const start =
    primitive.initial === "x"
      ? ({ init: 0n, uninitialised: true } as const)
      : { init: BigInt(primitive.initial) };
  // A level row that changes the state acts whatever the state is.
  const stateless = new Set([inputs.length]);
  const [forced, level] = [
    lookUp(levelRows, join(inputs), FALSE, TRUE, stateless),
    lookUp(levelRows, join(inputs), FALSE, undefined, stateless),
  ];
  const [edge] = edges;
  if (edge === undefined)
    return circuit.wordOf(
      circuit.drive(out, {
        kind: "latch",
        enable: circuit.net(forced),
        data: circuit.net(level),
        ...start,
      }),
    );
  const trigger: Trigger = {
    clock: circuit.net(inputs[Math.abs(edge) - 1] as Word),
    edge: edge > 0 ? "rising" : "falling",
  };
  const others = inputs.map((input, index) => (index === Math.abs(edge) - 1 ? FALSE : input));
  const data = lookUp(edgeRows, join([...others, circuit.wordOf(out)]), circuit.wordOf(out));
  const load =
    constantIn(forced) === 0n
      ? undefined
      : { signal: circuit.net(forced), value: circuit.net(level) };
  return circuit.wordOf(
    circuit.drive(out, { kind: "register", ...trigger, data: circuit.net(data), load, ...start }),
  );
}
