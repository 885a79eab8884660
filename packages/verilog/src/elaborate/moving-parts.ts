// `x[8*i+7 : 8*i]` is illegal unless i is a constant, but synthesis tools take it in a loop.
import { Interpreter } from "../evaluate/interpreter";
import { indexNumber } from "../evaluate/paths";
import { bitWidth, walkExpression } from "../tree";
import type { Expression, Variable } from "../tree";
import { mask } from "../values";

const SAMPLES = [1, 2, 3, 4, 7];

/** `left - right` if both depend on variables and it is the same whatever those hold. */
export function fixedDistance(left: Expression, right: Expression): number | undefined {
  const variables = new Set<Variable>();
  let isLinear = true;
  for (const bound of [left, right]) {
    walkExpression(bound, (node) => {
      if (node.kind === "variable" && node.type.kind === "integral") variables.add(node.variable);
      else if (node.kind === "binary") isLinear &&= ["+", "-", "*", "<<"].includes(node.operator);
      else isLinear &&= node.kind === "constant" || node.kind === "convert";
    });
  }
  if (!isLinear || variables.size === 0) return undefined;
  const distances = SAMPLES.map((sample) => {
    const interpreter: Interpreter = new Interpreter({
      system: () => undefined,
      slot: ({ variable }) => interpreter.local(variable),
    });
    for (const [index, variable] of [...variables].entries()) {
      interpreter.local(variable).value =
        BigInt(sample ** (index + 1)) & mask(bitWidth(variable.type));
    }
    return (
      indexNumber(interpreter.value(left), left.type) -
      indexNumber(interpreter.value(right), right.type)
    );
  });
  return distances.every((distance) => distance === distances[0]) ? distances[0] : undefined;
}
