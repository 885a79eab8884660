// A call becomes a copy of its subroutine's logic, or its value if that is a constant.
import { Interpreter, subroutineAround } from "../evaluate/interpreter";
import { constant } from "../evaluate/pure";
import { Fault, fault } from "../fault";
import { DEEPEST_CALL } from "../limits";
import type { Call, Subroutine, Value, Variable, VariableReference } from "../tree";
import { packBits, unpackBits } from "../values";
import { hasJump, withExit } from "./exits";
import { softValue } from "./reals";
import type { Run } from "./run";
import { isHardware } from "./signals";
import { store } from "./stores";
import { FALSE, constantIn, constantWord, type Word } from "./word";

/** Evaluates calls whose arguments are constants, each once. */
export class ConstantCalls {
  private readonly interpreter = new Interpreter({ system: () => undefined });
  private readonly results = new Map<Subroutine, Map<string, Value | undefined> | undefined>();

  value(call: Call, args: readonly Value[]): Value | undefined {
    const { subroutine } = call;
    if (!this.results.has(subroutine))
      this.results.set(subroutine, isRepeatable(subroutine) ? new Map() : undefined);
    const known = this.results.get(subroutine);
    if (!known) return undefined;
    const key = JSON.stringify(args, (_, part: unknown) =>
      typeof part === "bigint" ? part.toString(32) : part,
    );
    if (!known.has(key)) known.set(key, this.evaluate(call, args));
    return known.get(key);
  }

  private evaluate(call: Call, values: readonly Value[]): Value | undefined {
    const args = call.subroutine.formals.map(({ variable }, index) => ({
      input: constant(values[index] as Value, variable.type, call.place),
    }));
    try {
      return this.interpreter.value({ ...call, args });
    } catch (thrown) {
      if (thrown instanceof Fault && thrown.diagnostic.code === "not-constant") return undefined;
      throw thrown;
    }
  }
}

/** What an earlier call left in a static variable shows as x, unless it has a first value or two states. */
function isRepeatable({ formals, result, owner, scope, body }: Subroutine): boolean {
  if (!result || !body || formals.some(({ direction }) => direction !== "input")) return false;
  const isPassed = (variable: Variable): boolean =>
    variable === result || formals.some((formal) => formal.variable === variable);
  const own = owner.variables.filter((variable) => subroutineAround(variable.scope) === scope);
  const mayCount = ({ type, initial }: Variable): boolean =>
    type.kind === "integral" && (initial !== undefined || !type.fourState);
  return (
    own.some(({ type }) => !isHardware(type)) ||
    !own.some((variable) => !isPassed(variable) && mayCount(variable))
  );
}

const reference = (variable: Variable): VariableReference => ({
  kind: "variable",
  type: variable.type,
  place: variable.place,
  variable,
});

export function lowerCall(run: Run, call: Call): Word {
  const { subroutine, args, place } = call;
  const { formals, result } = subroutine;
  if (
    [...formals.map((formal) => formal.variable), result].some(
      (variable) => variable && !isHardware(variable.type),
    )
  ) {
    const value = softValue(run, call);
    if (value === undefined)
      throw fault(
        "not-hardware",
        { what: `${subroutine.name}, which has a real or a string,` },
        place,
      );
    return constantWord(packBits(value, call.type).bits, packBits(value, call.type).width);
  }
  const inputs = args.map(
    ({ input, reference: shared }) => (input ?? shared) && run.word((input ?? shared) as Call),
  );
  const values = inputs.map((word, index) => {
    const bits = word && constantIn(word);
    return word && bits !== undefined
      ? unpackBits(bits, word.width, (formals[index]?.variable ?? call).type)
      : undefined;
  });
  const value = values.includes(undefined)
    ? undefined
    : run.module.lowering.callWith(call, values as Value[]);
  const packed = value === undefined ? undefined : packBits(value, call.type);
  return packed && typeof packed.bits === "bigint"
    ? constantWord(packed.bits, packed.width)
    : inline(run, call, inputs);
}

function inline(
  run: Run,
  { subroutine, args, place, route }: Call,
  inputs: readonly (Word | undefined)[],
): Word {
  const { formals, result, body } = subroutine;
  if (run.callDepth >= DEEPEST_CALL)
    throw fault("too-deep", { what: "calls of functions", limit: DEEPEST_CALL }, place);
  run.step(place);
  const outer = { temporaries: run.temporaries, route: run.route, held: run.held };
  run.temporaries = new Map();
  run.route = route
    ? run.routed(route)
    : subroutine.owner.kind === "package"
      ? undefined
      : run.route;
  run.callDepth++;
  for (const { variable } of formals) run.declareTemporary(variable);
  if (result) run.declareTemporary(result);
  for (const [index, { variable }] of formals.entries()) {
    const input = inputs[index];
    if (input) store(run, reference(variable), input, false, place);
  }
  if (hasJump(body)) withExit(run, "return", () => run.execute(body));
  else run.execute(body);
  const outputs = formals.map(({ direction, variable }) =>
    direction === "input" ? undefined : run.word(reference(variable)),
  );
  const value = result ? run.word(reference(result)) : FALSE;
  run.expire(run.temporaries.values());
  run.callDepth--;
  Object.assign(run, outer);
  for (const [index, { output, reference: shared }] of args.entries()) {
    run.held = outputs[index] ?? FALSE;
    if (output) store(run, output.target, run.word(output.value), false, place);
    if (shared) store(run, shared, run.held, false, place);
  }
  run.held = outer.held;
  return value;
}
