import { at, type Diagnostic } from "@lateen/netlist";
import { renumberArrayWords } from "./array-words";
import { dropCasePromises, dropUnmatchableLabels, type CombinationalBlock } from "./cases";
import type { FileSet } from "./file-set";
import { skipGroup, skipStatement, type Token } from "./lexer";
import { widenPartialWrites } from "./partial-writes";
import { signConnection } from "./signs";

export const BENCH_ADVICE =
  "Lateen simulates synthesisable Verilog and drives the clock itself. Write the test bench in " +
  "TypeScript (a .test.ts file can drive a Verilog top), or hide this behind `ifndef SYNTHESIS.";

/** What only a test bench says. */
const BENCH_WORDS = new Set(["forever", "wait", "fork", "force", "release", "->"]);
const BLOCK_STARTS = /^(initial|always(_comb|_ff|_latch)?|task)$/;

export interface Adaptation {
  /** The first construct that makes the module a test bench. */
  readonly benchConstruct: Diagnostic | undefined;
  readonly warnings: readonly Diagnostic[];
}

/** Edits a module where Yosys would refuse it or give it another meaning than a simulator does. */
export function adaptModule(all: readonly Token[], files: FileSet): Adaptation {
  const tokens = all.filter((token) => token.kind !== "pragma");
  const warnings = new Map<string, Diagnostic>();
  const warn = (code: string, token: Token, message: string, fix: string): void => {
    if (warnings.has(code)) return;
    warnings.set(code, { severity: "warning", code, message, src: token.src, fix });
  };
  const ignoreDelay = (token: Token): void =>
    warn(
      "delay-ignored",
      token,
      "the # delays in this module are ignored: signals change at once",
      "Remove them. If the design depends on one, count clock cycles instead.",
    );
  let benchConstruct: Diagnostic | undefined;
  const combinational: CombinationalBlock[] = [];
  let isAssignment = false;

  for (let index = 0; index < tokens.length; index++) {
    const token = at(tokens, index);
    const before = tokens[index - 1]?.text ?? "";
    if (token.text === "#" && /^(assign|wire|\]|n?(and|or)|xn?or|not|buf)$/.test(before)) {
      ignoreDelay(token);
    }
    if (token.text === "=" || token.text === ";") isAssignment = token.text === "=";
    if (!isAssignment) signConnection(tokens, index, files);
    if (!BLOCK_STARTS.test(token.text)) continue;
    const block = blockAt(tokens, index);
    index = block.end - 1;
    widenPartialWrites(block.body, files);
    for (const [position, inner] of block.body.entries()) {
      const isStatementDelay = !/^<?=$/.test(block.body[position - 1]?.text ?? "");
      const waits =
        inner.text === "@" || (inner.text === "#" && isStatementDelay && !block.isLogic);
      if (waits || BENCH_WORDS.has(inner.text)) benchConstruct ??= benchError(inner);
      else if (inner.text === "#") ignoreDelay(inner);
      else if (block.isLogic && /^\$(finish|stop)$/.test(inner.text)) {
        const end = block.body[skipStatement(block.body, position) - 1] ?? inner;
        files.replace(inner, end, ";");
        const fix = "Give the design an output that says so, and stop on that.";
        warn("finish-ignored", inner, `${inner.text} is ignored`, fix);
      } else if (block.isLogic) adaptReport(block.body, position, files);
    }
    if (block.isCombinational) combinational.push({ keyword: token, body: block.body });
    for (const report of block.edges > 1 ? reportsInReset(block.body) : []) {
      const message = `${report.text} is ignored while the asynchronous reset is active`;
      warn("report-ignored", report, message, "Move it to a block that waits for the clock alone.");
    }
  }
  dropCasePromises(all, combinational, files);
  renumberArrayWords(tokens, files);
  for (const label of dropUnmatchableLabels(tokens, files)) {
    const fix = "For a wildcard, write ? in a casez.";
    warn("never-matches", label, "this case label needs an x or z, so it never matches", fix);
  }
  return { benchConstruct, warnings: [...warnings.values()] };
}

interface Block {
  /** The statement, after any sensitivity list. */
  readonly body: readonly Token[];
  readonly end: number;
  /** An `always` block that waits for its inputs or a clock. */
  readonly isLogic: boolean;
  readonly isCombinational: boolean;
  readonly edges: number;
}

function blockAt(tokens: readonly Token[], index: number): Block {
  const keyword = at(tokens, index).text;
  const hasList = keyword.startsWith("always") && tokens[index + 1]?.text === "@";
  const start = hasList ? skipGroup(tokens, index + 2) : index + 1;
  let end = start;
  if (keyword !== "task") end = skipStatement(tokens, start);
  else while (end < tokens.length && tokens[end]?.text !== "endtask") end++;
  const isLogic = hasList || keyword.startsWith("always_");
  const edges = tokens
    .slice(index, start)
    .filter(({ text }) => /^(pos|neg)edge$/.test(text)).length;
  return {
    body: tokens.slice(start, end),
    end,
    isLogic,
    isCombinational: isLogic && edges === 0,
    edges,
  };
}

/** While an asynchronous reset is active, Yosys keeps nothing of a block but its assignments. */
function reportsInReset(body: readonly Token[]): Token[] {
  const start = body.findIndex(({ text }) => text === "if");
  if (start < 0) return [];
  const otherwise = skipStatement(body, skipGroup(body, start + 1));
  return [...body.slice(0, otherwise), ...body.slice(skipStatement(body, start))].filter(
    ({ text }) => /^(\$(display|write|error|fatal)|assert|assume|cover)$/.test(text),
  );
}

function benchError({ text, src }: Token): Diagnostic {
  const what = { "#": "a # delay", "@": "waiting with @ inside a block" }[text] ?? `"${text}"`;
  const message = `${what} is a test-bench construct, not hardware`;
  return { severity: "error", code: "test-bench", message, src, fix: BENCH_ADVICE };
}

/** Yosys knows `$display` and a bare `assert`, so the other ways to report become those. */
function adaptReport(body: readonly Token[], position: number, files: FileSet): void {
  const token = at(body, position);
  const afterArguments =
    body[position + 1]?.text === "(" ? skipGroup(body, position + 1) : position + 1;
  const next = body[afterArguments];
  if (/^\$(info|warning)$/.test(token.text)) files.replace(token, token, "$display");
  if (/^\$(error|fatal)$/.test(token.text) && next?.text === ";") {
    const exitCode = token.text === "$fatal" && /^\d$/.test(body[position + 2]?.text ?? "");
    const last = exitCode ? position + (body[position + 3]?.text === "," ? 3 : 2) : position;
    files.replace(token, at(body, last), exitCode ? "begin $display(" : "begin $display");
    files.replace(next, next, "; assert(0); end");
  }
  if (token.text === "assert" && next?.text === "else") {
    const isLabelled =
      body[position - 1]?.text === ":" && /^(;|begin|end)$/.test(body[position - 3]?.text ?? ";");
    const inCase = body.slice(0, position).some((earlier) => earlier.text.startsWith("case"));
    files.replace(isLabelled && !inCase ? at(body, position - 2) : token, token, "if");
    files.replace(next, next, "; else");
    const action = body.slice(afterArguments + 1, skipStatement(body, afterArguments + 1));
    const [first, last] = [action[0], action.at(-1)];
    // Whatever the action is, the assertion has failed.
    if (first && last && !action.some(({ text }) => /^\$(error|fatal)$/.test(text))) {
      files.surround(first, last, "begin ", " assert(0); end");
    }
  }
}
