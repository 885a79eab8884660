/** Which of the library's arcs can switch in a circuit, and an order to visit them in. */
import {
  HIGH,
  LOW,
  evaluateLogic,
  senseOf,
  type Arc,
  type LibraryCell,
  type Sense,
} from "@lateen/gates";
import { at } from "@lateen/netlist";
import { PORT, type Circuit, type Pin } from "./circuit";

/** One arc of one gate. */
export interface Stage {
  readonly arc: Arc;
  readonly from: Pin;
  readonly to: Pin;
  /** A constant on another input may rule out its direction. Its slew still counts, as in other timers. */
  readonly passes: boolean;
}

/** The level of each wire that never moves. */
export type Constants = ReadonlyMap<number, boolean>;

export type Levels = (pin: string) => boolean | undefined;

export function levelsAt(circuit: Circuit, constants: Constants, gate: number): Levels {
  return (name) => constants.get(circuit.pinOf(gate, name)?.wire ?? -1);
}

/** Carries tied and `given` levels forward through logic. */
export function findConstants(circuit: Circuit, given: Constants): Constants {
  const constants = new Map([[LOW, false], [HIGH, true], ...given]);
  const settle = (gate: number): void => {
    const levels = levelsAt(circuit, constants, gate);
    for (const { name, wire, drives } of at(circuit.gatePins, gate)) {
      const pin = drives && !constants.has(wire) && circuit.cells[gate]?.pins.get(name);
      if (!pin || !pin.logic || at(circuit.drivers, wire).length > 1) continue;
      const isDriven = !pin.floats || evaluateLogic(pin.floats, levels) === false;
      const level = isDriven ? evaluateLogic(pin.logic, levels) : undefined;
      if (level !== undefined) constants.set(wire, level);
    }
  };
  circuit.gatePins.forEach((pins, gate) => pins.every(({ drives }) => drives) && settle(gate));
  for (const wire of constants.keys()) {
    for (const { gate } of at(circuit.loads, wire)) if (gate !== PORT) settle(gate);
  }
  return constants;
}

function senseWhenTied(arc: Arc, cell: LibraryCell, levels: Levels): Sense {
  if (levels(arc.from) !== undefined || levels(arc.to) !== undefined) return "none";
  if (arc.when && evaluateLogic(arc.when, levels) === false) return "none";
  const output = cell.pins.get(arc.to);
  if (arc.role !== "logic" || !output?.logic || cell.storage) return "both";
  if (output.floats && evaluateLogic(output.floats, levels)) return "none";
  return senseOf(output.logic, arc.from, levels);
}

/** By wire, the stages that end on it. */
export function findStages(circuit: Circuit, constants: Constants): Stage[][] {
  const into = circuit.netlist.wires.map((): Stage[] => []);
  circuit.cells.forEach((cell, gate) => {
    if (!cell) return;
    const isTied = at(circuit.gatePins, gate).some(({ wire }) => constants.has(wire));
    const levels = isTied && levelsAt(circuit, constants, gate);
    let from: Pin | undefined;
    let to: Pin | undefined;
    for (const arc of cell.arcs) {
      // A cell's arcs come in runs between the same pins.
      if (from?.name !== arc.from) from = circuit.pinOf(gate, arc.from);
      if (to?.name !== arc.to) to = circuit.pinOf(gate, arc.to);
      if (!from || !to) continue;
      const sense = levels ? senseWhenTied(arc, cell, levels) : "both";
      const own = arc.fromTransition === arc.toTransition ? "positive" : "negative";
      if (sense !== "none")
        at(into, to.wire).push({ arc, from, to, passes: sense === "both" || sense === own });
    }
  });
  return into;
}

const [UNSEEN, OPEN, DONE] = [0, 1, 2];

/** Each wire after those that it depends on. A stage that closes a loop is taken out of `into`. */
export function orderWires(into: Stage[][]): { order: number[]; cuts: Stage[] } {
  const order: number[] = [];
  const cuts: Stage[] = [];
  const states = new Uint8Array(into.length);
  const visited = new Int32Array(into.length);
  for (let root = 0; root < into.length; root++) {
    if (states[root] !== UNSEEN) continue;
    const path = [root];
    for (let wire = path.at(-1); wire !== undefined; wire = path.at(-1)) {
      states[wire] = OPEN;
      const stages = at(into, wire);
      let next = visited[wire] ?? 0;
      let stage = stages[next];
      while (stage && (stage.arc.role === "launch" || states[stage.from.wire] === DONE)) {
        stage = stages[++next];
      }
      visited[wire] = next;
      if (!stage) {
        states[wire] = DONE;
        order.push(wire);
        path.pop();
      } else if (states[stage.from.wire] === OPEN) cuts.push(...stages.splice(next, 1));
      else path.push(stage.from.wire);
    }
  }
  return { order, cuts };
}
