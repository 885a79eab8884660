/** Which of the library's arcs can switch in a circuit, and an order to visit them in. */
import {
  evaluateLogic,
  namesIn,
  senseOf,
  type Arc,
  type LibraryCell,
  type Sense,
} from "@lateen/gates";
import { at } from "@lateen/netlist";
import type { Circuit, Pin } from "./circuit";
import type { Constants, Levels } from "./constants";

/** One arc of one gate. */
export interface Stage {
  /** Its place among all the circuit's stages. */
  readonly id: number;
  readonly arc: Arc;
  /** The arc's, except that a latch which is held open is logic. */
  readonly role: Arc["role"];
  readonly from: Pin;
  readonly to: Pin;
  /** A constant on another input may rule out its direction. Its slew still counts, as in other timers. */
  readonly passes: boolean;
}

/** By wire, the stages that end on it. */
export type Stages = readonly (readonly Stage[])[];

/** Paths start at these, so they close no loop. */
export const startsPaths = ({ role }: Stage): boolean => role === "launch" || role === "latch";

function senseWhenTied(arc: Arc, cell: LibraryCell, levels: Levels): Sense {
  if (levels(arc.from) !== undefined || levels(arc.to) !== undefined) return "none";
  if (arc.when && evaluateLogic(arc.when, levels) === false) return "none";
  // An arc with no condition stands for the cases that have none of their own.
  const takesOver = ({ from, to, when }: Arc): boolean =>
    from === arc.from &&
    to === arc.to &&
    when !== undefined &&
    evaluateLogic(when, levels) === true;
  if (!arc.when && cell.arcs.some(takesOver)) return "none";
  const output = cell.pins.get(arc.to);
  if (arc.role !== "logic" || !output?.logic || cell.storage) return "both";
  if (output.floats && evaluateLogic(output.floats, levels)) return "none";
  // One output may follow another, as a sum does its carry, though its function names only inputs.
  if (!namesIn(output.logic).includes(arc.from)) return "both";
  return senseOf(output.logic, arc.from, levels);
}

export function findStages(
  circuit: Circuit,
  constants: Constants,
): { into: Stage[][]; count: number } {
  const into = circuit.netlist.wires.map((): Stage[] => []);
  let count = 0;
  circuit.cells.forEach((cell, gate) => {
    if (!cell) return;
    const levels = constants.touches(gate) && constants.levelsAt(gate);
    const isOpen =
      levels && cell.storage?.clock ? evaluateLogic(cell.storage.clock, levels) : undefined;
    let from: Pin | undefined;
    let to: Pin | undefined;
    for (const arc of cell.arcs) {
      // A cell's arcs come in runs between the same pins.
      if (from?.name !== arc.from) from = circuit.pinOf(gate, arc.from);
      if (to?.name !== arc.to) to = circuit.outputOf(gate, arc.to);
      if (!from || !to || (arc.role === "latch" && isOpen === false)) continue;
      const sense = levels ? senseWhenTied(arc, cell, levels) : "both";
      if (sense === "none" || (levels && constants.isDisabled(from, to))) continue;
      const own = arc.fromTransition === arc.toTransition ? "positive" : "negative";
      const role = arc.role === "latch" && isOpen ? "logic" : arc.role;
      at(into, to.wire).push({
        id: count++,
        arc,
        role,
        from,
        to,
        passes: sense === "both" || sense === own,
      });
    }
  });
  return { into, count };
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
      while (stage && (startsPaths(stage) || states[stage.from.wire] === DONE)) {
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
