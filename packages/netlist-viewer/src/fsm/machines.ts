import {
  at,
  netPath,
  type FsmInfo,
  type NetId,
  type Netlist,
  type SourceLocation,
} from "@lateen/netlist";
import { describeNet, negate } from "../text/expression";
import { inferMachine } from "./infer";

/** A state machine, ready to draw. Plain data. */
export interface Machine {
  /** The path of its state register. */
  readonly name: string;
  readonly state: NetId;
  readonly states: readonly { readonly name: string; readonly value: bigint }[];
  readonly initial: string;
  readonly transitions: readonly Transition[];
}

export interface Transition {
  /** Absent when it is taken from any state. */
  readonly from?: string | undefined;
  readonly to: string;
  /** All must hold; the outermost comes first. */
  readonly guards: readonly string[];
  readonly src?: SourceLocation | undefined;
}

const found = new WeakMap<Netlist, Machine[]>();

/** The machines that a design declares, then those that its registers behave as. */
export function machinesOf(netlist: Netlist): readonly Machine[] {
  let machines = found.get(netlist);
  if (!machines) {
    const declared = netlist.fsms.map((fsm) => declaredMachine(netlist, fsm));
    const taken = new Set(declared.map((machine) => machine.state));
    const inferred = netlist.cells.flatMap((cell) =>
      cell.kind === "register" && !taken.has(cell.out) ? (inferMachine(netlist, cell) ?? []) : [],
    );
    found.set(netlist, (machines = [...declared, ...inferred]));
  }
  return machines;
}

function declaredMachine(netlist: Netlist, fsm: FsmInfo): Machine {
  const { type, scope } = at(netlist.nets, fsm.state);
  const transitions = fsm.transitions.map(({ from, to, guards, src }) => {
    const texts = guards.map(({ net, level }) => {
      const text = describeNet(netlist, scope, net);
      return level ? text : negate(text);
    });
    return { from, to, guards: texts, src };
  });
  const states = type?.kind === "enum" ? type.members : [];
  return {
    name: netPath(netlist, fsm.state),
    state: fsm.state,
    states,
    initial: fsm.initial,
    transitions,
  };
}
