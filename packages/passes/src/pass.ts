import { callerLocation, elaborate, isDesign, type Design } from "@lateen/hdl-core";
import { DesignError, checkNetlist, netlistFault } from "@lateen/netlist";
import type { Diagnostic, Netlist, SourceLocation } from "@lateen/netlist";
import { NetlistEditor, type CellChange } from "./editor";
import { passProblem } from "./problems";
import type { Note } from "./reader";

/** What a project can give to a pass. */
export type PassOptions = Readonly<Record<string, string | number | boolean>>;

export interface PassResult {
  /** Validated. It is the netlist that was given if the pass changed nothing. */
  readonly netlist: Netlist;
  readonly notes: readonly Note[];
  readonly warnings: readonly Diagnostic[];
  readonly changes: readonly CellChange[];
}

export interface Pass<Options extends PassOptions = PassOptions> {
  readonly name: string;
  readonly defaults: Options;
  /** Throws a `DesignError` if the pass fails or leaves a broken netlist. */
  run(design: Design | Netlist, options?: Partial<Options>): PassResult;
}

/** A script may have its own copy of this package, so the mark is one that all copies share. */
const PASS = Symbol.for("lateen.pass");

export function isPass(thing: unknown): thing is Pass {
  return typeof thing === "object" && thing !== null && PASS in thing;
}

/** A command line or a text field gives only text, which is read as the default's type. */
function withDefaults(
  name: string,
  defaults: PassOptions,
  given: Partial<PassOptions>,
): PassOptions {
  const options = { ...defaults };
  for (const [option, value] of Object.entries(given)) {
    if (!Object.hasOwn(defaults, option)) {
      const known = Object.keys(defaults).join(", ");
      throw new DesignError([passProblem("pass-option", { pass: name, option, known })]);
    }
    if (value === undefined) continue;
    const [wanted, text] = [typeof defaults[option], String(value)];
    if (wanted === "string") options[option] = text;
    else if (wanted === "number" && text.trim() !== "" && !Number.isNaN(Number(text)))
      options[option] = Number(text);
    else if (wanted === "boolean" && /^(true|false)$/.test(text)) options[option] = text === "true";
    else {
      const args = { pass: name, option, wanted, given: JSON.stringify(value) };
      throw new DesignError([passProblem("pass-option-type", args)]);
    }
  }
  return options;
}

/** Throws for what breaks the netlist's rules, and gives the warnings that the edits have caused. */
function check(
  name: string,
  before: Netlist,
  after: Netlist,
  src: SourceLocation | undefined,
): Diagnostic[] {
  const fault = netlistFault(after);
  if (fault) throw new DesignError([passProblem("pass-unsound", { pass: name, fault }, { src })]);
  const found = checkNetlist(after);
  const key = ({ code, src: place }: Diagnostic): string => JSON.stringify([code, place]);
  const earlier = new Set(found.length > 0 ? checkNetlist(before).map(key) : []);
  const caused = found
    .filter((problem) => !earlier.has(key(problem)))
    .map((problem) => ({
      ...problem,
      related: [...(problem.related ?? []), { message: `after ${name}`, src }],
    }));
  const errors = caused.filter(({ severity }) => severity === "error");
  if (errors.length > 0) throw new DesignError(errors);
  return caused;
}

/** The command checks no types, and a change made in place would escape every check and the proof. */
function frozen<T>(data: T): T {
  if (typeof data !== "object" || data === null || Object.isFrozen(data)) return data;
  for (const part of Object.values(Object.freeze(data))) frozen(part);
  return data;
}

function isUnchanged(before: Netlist, after: Netlist): boolean {
  const same = (a: readonly object[], b: readonly object[]): boolean =>
    a.length === b.length && a.every((item, index) => item === b[index]);
  return same(before.cells, after.cells) && same(before.nets, after.nets);
}

/**
 * Defines a pass: a function that looks at a design in either language, and may rewrite it.
 * `defaults` names its options, and gives their types.
 *
 * @example
 * export default pass("wide adders", (design, { least }) => {
 *   for (const cell of design.netlist.cells) {
 *     if (cell.kind === "add" && design.net(cell.out).width >= least) design.report("wide", cell);
 *   }
 * }, { least: 32 });
 */
export function pass<Options extends PassOptions = Record<never, never>>(
  name: string,
  work: (design: NetlistEditor, options: Options) => void,
  defaults: Options = {} as Options,
): Pass<Options> {
  const src = callerLocation();
  if (typeof name !== "string" || typeof work !== "function") {
    throw new TypeError('write pass("name", (design) => { ... })');
  }
  const run: Pass<Options>["run"] = (design, given = {}) => {
    const before = frozen(isDesign(design) ? elaborate(design).netlist : design);
    const editor = new NetlistEditor(before, name);
    const returned: unknown = work(editor, withDefaults(name, defaults, given) as Options);
    if (returned instanceof Promise) {
      returned.catch(() => {});
      throw new DesignError([passProblem("pass-async", { pass: name }, { src })]);
    }
    const { notes, warnings } = editor;
    const after = editor.finish();
    if (isUnchanged(before, after)) return { netlist: before, notes, warnings, changes: [] };
    const caused = check(name, before, after, src);
    return {
      netlist: after,
      notes,
      warnings: [...warnings, ...caused],
      changes: editor.changes(after),
    };
  };
  return { [PASS]: true, name, defaults, run } as Pass<Options>;
}
