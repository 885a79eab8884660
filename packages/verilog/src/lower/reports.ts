// Printing and immediate assertions.
import type { CheckCell, FormatField, FormatPart } from "@lateen/netlist";
import { fault } from "../fault";
import { isSigned, hardwarePath, scopedName, vectorType } from "../tree";
import type { ConcurrentAssertion, Expression, ImmediateAssertion, SystemCall } from "../tree";
import {
  DIGIT_BITS,
  decimalWidth,
  decodeBytes,
  formatValue,
  planDisplay,
  type FormatSpec,
} from "../values";
import { firstOf } from "./choices";
import { valueIn } from "./reals";
import type { Run } from "./run";
import { isHardware, netTypeOf } from "./signals";
import { FALSE, isZero, type Word } from "./word";

const PRINTS = /^\$(f?)(display|write|strobe|monitor)([bho]?)$/;
const SEVERITIES = /^\$(fatal|error|warning|info)$/;
/** They only steer a simulator. */
export const IGNORED_TASKS =
  /^\$(dump\w+|timeformat|printtimescale|fflush|fclose|monitor(on|off)|assert\w+|sdf_annotate)$/;
const FORMS: Readonly<Record<string, FormatField["as"]>> = {
  b: "binary",
  o: "octal",
  h: "hex",
  d: "decimal",
  c: "char",
  s: "string",
};

export interface Report {
  readonly args: readonly Expression[];
  readonly radix: string;
  readonly ending: string;
  /** It also fails, like an assertion. */
  readonly fails: boolean;
}

/** What a system task prints, if it is one that does. */
export function reportOf({ name, args }: SystemCall): Report | undefined {
  const [, toFile, task, radix] = PRINTS.exec(name) ?? [];
  if (task)
    return toFile
      ? undefined
      : { args, radix: radix || "d", ending: task === "write" ? "" : "\n", fails: false };
  if (!SEVERITIES.test(name)) return undefined;
  const hasStatus = name === "$fatal" && args[0]?.kind === "constant" && args[0].text === undefined;
  return {
    args: args.slice(Number(hasStatus)),
    radix: "d",
    ending: "\n",
    fails: name === "$fatal" || name === "$error",
  };
}

function fieldOf(run: Run, spec: FormatSpec, argument: Expression): FormatPart[] {
  const { circuit } = run;
  if (argument.kind === "system" && /^\$(real|s)?time$/.test(argument.name))
    return [{ time: true }];
  if (argument.kind === "system" && argument.name === "$sformatf")
    return formatOf(run, argument, { args: argument.args, radix: "d", ending: "", fails: false });
  const named =
    argument.kind === "method" && argument.name === "name" ? argument.receiver : undefined;
  const value = named ? undefined : valueIn(run, argument);
  if (value !== undefined) return [decodeBytes(formatValue(spec, value, argument.type))];
  const shown = named ?? argument;
  if (!isHardware(shown.type))
    throw fault(
      "not-hardware",
      { what: `printing a ${shown.type.kind} that changes` },
      argument.place,
    );
  const word = run.word(shown);
  const signed = isSigned(shown.type);
  const pad = spec.left ? "right" : spec.zeros ? "zero" : "left";
  const type =
    (named || spec.letter === "p") && shown.type.kind === "integral"
      ? netTypeOf(shown.type)
      : undefined;
  if (type?.kind === "enum")
    return [
      {
        net: circuit.drive(circuit.addNet(word.width, signed, { type }), {
          kind: "buf",
          a: circuit.net(word),
        }),
        as: "name",
        width: spec.width || undefined,
        pad,
      },
    ];
  const as = FORMS[spec.letter] ?? "decimal";
  const size = DIGIT_BITS[spec.letter];
  const natural = size
    ? Math.ceil(word.width / size)
    : as === "decimal"
      ? decimalWidth(vectorType(word.width, signed))
      : as === "string"
        ? word.width >> 3
        : 0;
  return [
    {
      net: circuit.net(word, as === "decimal" && signed),
      as,
      width: (spec.width ?? natural) || undefined,
      pad: size && !spec.left ? "zero" : pad,
    },
  ];
}

function formatOf(run: Run, { scope }: SystemCall, { args, radix, ending }: Report): FormatPart[] {
  const where = [run.module.body.name, scopedName(scope, "")].filter(Boolean).join(".");
  const parts = planDisplay(args, radix).flatMap((piece) => {
    if (typeof piece === "string") return decodeBytes(piece);
    return piece.argument ? fieldOf(run, piece.spec, piece.argument) : where;
  });
  return [...parts, ending].filter((one) => one !== "");
}

type Check = Pick<CheckCell, "flavor" | "name" | "attributes"> &
  Partial<Pick<CheckCell, "trigger">>;

export function addCheck(run: Run, check: Check, condition: Word, enable: Word): void {
  const { circuit } = run;
  if (isZero(enable)) return;
  run.effects.push({
    kind: "check",
    scope: 0,
    src: circuit.src,
    ...check,
    condition: circuit.net(condition),
    enable: circuit.net(enable),
    message: [],
  });
}

export function lowerSystemTask(run: Run, call: SystemCall): void {
  const { circuit, module } = run;
  const { name, place } = call;
  const report = reportOf(call);
  if (!report) {
    if (/^\$(finish|stop)$/.test(name) || PRINTS.test(name))
      module.lowering.faults.add(fault("finish-ignored", { name }, place));
    else if (call.type.kind !== "void") run.word(call);
    else if (!IGNORED_TASKS.test(name)) throw fault("not-hardware", { what: name }, place);
    return;
  }
  const format = formatOf(run, call, report);
  circuit.place = place;
  const enable = run.guard();
  if (!isZero(enable))
    run.effects.push({
      kind: "print",
      scope: 0,
      src: circuit.src,
      enable: circuit.net(enable),
      format,
    });
  if (report.fails && !run.failing) addCheck(run, { flavor: "assert" }, FALSE, enable);
}

export function describeCheck({
  flavor,
  label,
  scope,
  attributes,
}: ImmediateAssertion | ConcurrentAssertion): Check {
  return { flavor, name: label === undefined ? undefined : hardwarePath(scope, label), attributes };
}

/** Runs an assertion's actions, where it has `passed` and where it has `failed`. */
export function lowerActions(
  run: Run,
  { pass, fail, place }: ImmediateAssertion | ConcurrentAssertion,
  passed: Word,
  failed: Word,
): void {
  if (!pass && !fail) return;
  const onFailure = (): void => {
    const { failing } = run;
    run.failing = true;
    if (fail) run.execute(fail);
    run.failing = failing;
  };
  const tests = [
    { condition: passed, place },
    { condition: failed, place },
  ];
  run.branch(firstOf(run.circuit, tests), [
    () => pass && !isZero(passed) && run.execute(pass),
    () => !isZero(failed) && onFailure(),
    () => undefined,
  ]);
}
