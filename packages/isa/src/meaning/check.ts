import type { Diagnostic } from "@lateen/netlist";
import type { Description, Instruction, Pattern } from "../description/model";
import { diagnosticsOf, problem, refuse, suggestion } from "../problems";
import { assignedNames, expressionsIn, type Block, type ExpressionOf } from "../pseudocode/syntax";
import { behaviourOf, behaviourOfHook, HOOKS, type Hook } from "./behaviour";
import { BUILTIN_NAMES, builtinNamed } from "./builtins";
import { EFFECT_CALLS } from "./evaluator";
import { GIVEN_NAMES } from "./names";
import { Terms } from "./terms";

type Report = (found: Diagnostic) => void;

export const NOTHING_KNOWN: Pattern = { mask: 0n, match: 0n };

/** The bits that are the same in every word of an instruction. */
export function knownBits({ patterns }: Instruction): Pattern {
  return patterns.reduce((a, b) => {
    const mask = a.mask & b.mask & ~(a.match ^ b.match);
    return { mask, match: a.match & mask };
  });
}

function checkCall(
  { routines, registers }: Description,
  { name, args, src }: ExpressionOf<"call">,
): void {
  const arity =
    routines.get(name)?.parameters.length ??
    builtinNamed(name)?.arity ??
    (registers.get(name)?.isFile ? 1 : undefined);
  const [least, most] = arity === undefined ? (EFFECT_CALLS.get(name) ?? []) : [arity, arity];
  if (least === undefined || most === undefined) {
    const names = [...routines.keys(), ...BUILTIN_NAMES, ...EFFECT_CALLS.keys()];
    refuse("isa-unknown", { what: "function", name, ...suggestion(name, names) }, src);
  }
  if (args.length < least || args.length > most) {
    refuse("isa-arguments", { name, wanted: most, given: args.length }, src);
  }
}

/** Looks at every name, also those in branches that never run. */
function checkNames(description: Description, body: Block, own: Iterable<string>): void {
  const names = new Set([...own, ...assignedNames(body), ...GIVEN_NAMES]);
  const { registers, flags } = description;
  for (const part of expressionsIn(body)) {
    if (part.kind === "call") checkCall(description, part);
    if (part.kind !== "name") continue;
    const { name, src } = part;
    if (names.has(name) || registers.has(name) || flags.has(name)) continue;
    const like = suggestion(name, [...names, ...registers.keys(), ...flags.keys()]);
    refuse("isa-unknown", { what: "name", name, ...like }, src);
  }
}

/** A misspelt target makes a new local, and so would silently lose the instruction's result. */
function checkResultIsKept(
  description: Description,
  instruction: Instruction,
  report: Report,
): void {
  const { body, fields } = instruction;
  const [last] = body.slice(-1);
  if (last?.kind !== "assign" || last.target.kind !== "name") return;
  const { name, src } = last.target;
  const { registers, flags, settings } = description;
  if (name === "NIA" || fields.get(name)?.file || registers.has(name) || flags.has(name)) return;
  if (name === "overflow" && settings.power) return;
  const targets = [...instruction.operands.filter(({ file }) => file).map((field) => field.name)];
  const args = { name, ...suggestion(name, [...targets, "NIA", ...registers.keys()]) };
  // Upstream's stubs, which have no register to write, end like this on purpose.
  if (settings.power && !/^R[A-Z]$/.test(name)) report(problem("isa-stub", args, { src }));
  else refuse("isa-unknown", { what: "register", ...args }, src);
}

/** Throws for a fault that makes the instruction unusable, and reports lesser ones. */
export function checkInstruction(
  description: Description,
  instruction: Instruction,
  report: Report,
): void {
  checkNames(description, instruction.body, instruction.fields.keys());
  checkResultIsKept(description, instruction, report);
  try {
    behaviourOf(
      description,
      instruction,
      { terms: new Terms(), known: knownBits(instruction) },
      report,
    );
  } catch (error) {
    const [found] = diagnosticsOf(error);
    // Libre-SOC's maddhd slices an integer, and its page must load all the same.
    if (
      !description.settings.power ||
      found?.code !== "isa-no-width" ||
      found.args?.use !== "sliced"
    )
      throw error;
    report(
      problem(
        "isa-cannot-run",
        { mnemonic: instruction.mnemonic, why: found.message },
        { src: found.src },
      ),
    );
  }
}

export function checkRoutines(description: Description, report: Report): void {
  const fields = description.fields.map(({ name }) => name);
  for (const { name, parameters, body, src } of description.routines.values()) {
    try {
      const isHook = Object.hasOwn(HOOKS, name);
      checkNames(description, body, isHook ? parameters : [...parameters, ...fields]);
      if (!isHook) continue;
      const wanted = HOOKS[name as Hook].length;
      if (parameters.length !== wanted)
        refuse("isa-arguments", { name, wanted, given: parameters.length }, src);
      behaviourOfHook(
        description,
        name as Hook,
        { terms: new Terms(), known: NOTHING_KNOWN },
        report,
      );
    } catch (error) {
      diagnosticsOf(error).forEach(report);
    }
  }
}
