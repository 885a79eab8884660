import type { Diagnostic } from "@lateen/netlist";
import type { ProofEngine, ProofMode } from "../types";
import { linesForTask, sbyError, wordsOf, type SbyLine } from "./tasks";

export type SbyOutcome = "pass" | "fail" | "unknown" | "timeout" | "error";

/** One task of a SymbiYosys file. */
export interface SbyConfig {
  readonly mode: ProofMode;
  readonly depth: number;
  readonly timeoutSeconds: number | undefined;
  readonly multiclock: boolean;
  readonly expect: readonly SbyOutcome[];
  /** The lines of `[engines]`, none of which is run as such. */
  readonly askedEngines: readonly string[];
  /** The nearest to them that there is. */
  readonly engine: ProofEngine;
  readonly script: readonly SbyLine[];
  /** Files to copy, each to a `name` in the folder where the script runs. */
  readonly files: readonly (SbyLine & { readonly name: string })[];
  /** The contents of the `[file name]` sections. */
  readonly inline: ReadonlyMap<string, readonly SbyLine[]>;
  readonly warnings: readonly Diagnostic[];
}

const OUTCOMES: readonly SbyOutcome[] = ["pass", "fail", "unknown", "timeout", "error"];
const MODES: readonly ProofMode[] = ["bmc", "prove", "cover"];
const READ_OPTIONS = ["mode", "depth", "timeout", "multiclock", "expect"];
/** These are about output files and the solvers' processes, and change no verdict. */
const IDLE_OPTIONS =
  /^(wait|vcd|vcd_sim|fst|cycle_width|witrename|aig(folds|vmap|syms|smt)|tbtop|append|append_assume|make_model|skip_prep|btor_aig)$/;
/** Leaving these out checks more than was asked, or less besides the covers. */
const UNSUPPORTED_OPTIONS = /^(skip|smtc|assume_early|cover_assert)$/;
/** The engines that find invariants by themselves. */
const LIKE_PDR = /\b(pdr|suprove|avy|ric3|rIC3|pono)\b/;

/** Reads one task. `task` is left out for a file that has none. */
export function readSbyConfig(file: string, source: string, task?: string): SbyConfig {
  const sections = new Map<string, SbyLine[]>();
  const inline = new Map<string, SbyLine[]>();
  const warnings: Diagnostic[] = [];
  const warn = ({ src }: SbyLine, message: string): void =>
    void warnings.push({ severity: "warning", code: "sby-unsupported", message, src });
  let lines: SbyLine[] | undefined;
  let isVerbatim = false;
  for (const line of linesForTask(file, source, task)) {
    // A script copied from a web page may have no-break spaces, which Yosys takes for letters.
    const text = line.text.trim().replaceAll("\u00a0", " ");
    const [, heading] = /^\[(.*)\]$/.exec(line.text.trimEnd()) ?? [];
    if (heading !== undefined) {
      const [name = "", argument] = wordsOf(heading);
      isVerbatim = name === "file";
      if (isVerbatim && !argument) throw sbyError(line, "[file] needs a name, as in [file top.sv]");
      if (/^(autotune|cancelledby)$/.test(name))
        warn(line, `[${name}] is not supported, and is passed over`);
      else if (/^(setup|stage)$/.test(name))
        throw sbyError(line, `[${name}] sections are not supported`);
      else if (!/^(options|engines|script|files?)$/.test(name)) {
        throw sbyError(
          line,
          `there is no section [${name}]`,
          "Write [tasks], [options], [engines], [script], [files] or [file name].",
        );
      }
      const [store, key] = isVerbatim ? [inline, argument ?? ""] : [sections, name];
      store.set(key, (lines = store.get(key) ?? []));
    } else if (isVerbatim) lines?.push(line);
    else if (text === "" || text.startsWith("#")) continue;
    else if (lines) lines.push({ ...line, text });
    else throw sbyError(line, "this line comes before any section, such as [options]");
  }

  const options = new Map<string, SbyLine>();
  for (const line of sections.get("options") ?? []) {
    const [name = "", ...values] = wordsOf(line.text);
    if (values.length === 0) throw sbyError(line, `the option ${name} needs a value`);
    if (READ_OPTIONS.includes(name)) options.set(name, { ...line, text: values.join(" ") });
    else if (UNSUPPORTED_OPTIONS.test(name))
      warn(line, `the option ${name} is not supported, and is passed over`);
    else if (!IDLE_OPTIONS.test(name)) throw sbyError(line, `there is no option ${name}`);
  }
  const whole = { src: { file, line: 1, column: 1 } };
  const script = sections.get("script") ?? [];
  if (script.length === 0) throw sbyError(whole, "there is no [script] that reads the design");
  const askedEngines = (sections.get("engines") ?? []).map(({ text }) => text);
  return {
    mode: modeOf(options.get("mode") ?? { ...whole, text: "" }),
    depth: countOf(options.get("depth")) ?? 20,
    timeoutSeconds: countOf(options.get("timeout")),
    multiclock: switchOf(options.get("multiclock")),
    expect: outcomesOf(options.get("expect")),
    askedEngines,
    engine: askedEngines.some((line) => LIKE_PDR.test(line)) ? "pdr" : "induction",
    script,
    files: (sections.get("files") ?? []).map(fileOf),
    inline,
    warnings,
  };
}

function modeOf(line: SbyLine): ProofMode {
  const mode = MODES.find((known) => known === line.text);
  if (mode) return mode;
  if (line.text === "live") {
    throw sbyError(
      line,
      "liveness (mode live) is not supported",
      "State a bound in cycles, assert that, and use mode prove.",
    );
  }
  const message = line.text ? `mode ${line.text} is not supported` : "[options] gives no mode";
  throw sbyError(line, message, "Write mode bmc, mode prove or mode cover.");
}

function countOf(line: SbyLine | undefined): number | undefined {
  if (!line) return undefined;
  if (/^\d{1,9}$/.test(line.text) && Number(line.text) > 0) return Number(line.text);
  throw sbyError(line, `${line.text} is not a whole number above 0`);
}

function switchOf(line: SbyLine | undefined): boolean {
  if (line && !/^(on|off)$/.test(line.text))
    throw sbyError(line, `write on or off, not ${line.text}`);
  return line?.text === "on";
}

function outcomesOf(line: SbyLine | undefined): SbyOutcome[] {
  if (!line) return ["pass"];
  return line.text.split(",").map((word) => {
    const outcome = OUTCOMES.find((known) => known === word.trim().toLowerCase());
    if (outcome) return outcome;
    throw sbyError(line, `${word} cannot be expected`, `Choose from ${OUTCOMES.join(", ")}.`);
  });
}

function fileOf(line: SbyLine): SbyConfig["files"][number] {
  const [first = "", second, extra] = wordsOf(line.text);
  if (extra) throw sbyError(line, "a line of [files] has a path, or a new name and a path");
  const name = second ? first : (first.replace(/\/+$/, "").split("/").at(-1) ?? first);
  return { ...line, text: second ?? first, name };
}
