// Synthesis tools copy a function into each call, so `{n{1'b1}}` may use an argument that is a
// constant there. Such a function is bound once for each value that it is given.
import type { FormalSyntax } from "../syntax/nodes";
import type { Constant, Statement } from "../tree";
import { CounterNeeded } from "./constants";
import type { SubroutineMeaning } from "./frame";
import { Restart } from "./names";

/** By the formals' order, with gaps for those that stay variables. */
export type FixedArguments = readonly (Constant | undefined)[];

/** Starts elaboration again if the body needs one more argument as a constant. */
export function bindWithArguments(
  { subroutine, item, frame }: SubroutineMeaning,
  fixed: FixedArguments,
  bindBody: () => Statement,
): Statement {
  const { counters, hindsight, library } = frame.unit.elaboration;
  if (!library.synthesis) return bindBody();
  const { formals } = subroutine;
  for (const [index, { direction, variable }] of formals.entries()) {
    if (direction === "input" && variable.type.kind === "integral")
      counters.set(variable, fixed[index]);
  }
  try {
    return bindBody();
  } catch (thrown) {
    if (!(thrown instanceof CounterNeeded)) throw thrown;
    const index = formals.findIndex(({ variable }) => variable === thrown.variable);
    hindsight.fixedFormals.add(item.formals[index] as FormalSyntax);
    throw new Restart();
  } finally {
    for (const { variable } of formals) counters.delete(variable);
  }
}
