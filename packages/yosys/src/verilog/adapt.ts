import { at, type Diagnostic } from "@lateen/hdl-core";
import type { FileSet } from "./file-set";
import { skipGroup, skipStatement, type Token } from "./lexer";
import { widenPartialWrites } from "./partial-writes";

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
  const latchFree: [Token, Token][] = [];

  for (let index = 0; index < tokens.length; index++) {
    const token = at(tokens, index);
    const before = tokens[index - 1]?.text ?? "";
    if (token.text === "#" && /^(assign|wire|\]|n?(and|or)|xn?or|not|buf)$/.test(before)) {
      ignoreDelay(token);
    }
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
    const [first, second] = block.body.slice(block.body[0]?.text === "begin" ? 1 : 0);
    if (block.isCombinational && first?.text.startsWith("case") && second) {
      latchFree.push([
        token,
        at(block.body, skipGroup(block.body, block.body.indexOf(second)) - 1),
      ]);
    }
  }
  dropCasePragmas(all, latchFree, files);
  return { benchConstruct, warnings: [...warnings.values()] };
}

interface Block {
  /** The statement, after any sensitivity list. */
  readonly body: readonly Token[];
  readonly end: number;
  /** An `always` block that waits for its inputs or a clock. */
  readonly isLogic: boolean;
  readonly isCombinational: boolean;
}

function blockAt(tokens: readonly Token[], index: number): Block {
  const keyword = at(tokens, index).text;
  const hasList = keyword.startsWith("always") && tokens[index + 1]?.text === "@";
  const start = hasList ? skipGroup(tokens, index + 2) : index + 1;
  let end = start;
  if (keyword !== "task") end = skipStatement(tokens, start);
  else while (end < tokens.length && tokens[end]?.text !== "endtask") end++;
  const isLogic = hasList || keyword.startsWith("always_");
  const isClocked = tokens.slice(index, start).some((token) => /^(pos|neg)edge$/.test(token.text));
  return { body: tokens.slice(start, end), end, isLogic, isCombinational: isLogic && !isClocked };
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
  }
}

/**
 * Simulators ignore `full_case` and `parallel_case`, and Yosys would turn what they leave open into
 * x. `full_case` stays only where a `case` opens a combinational block, and so prevents a latch.
 */
function dropCasePragmas(
  tokens: readonly Token[],
  latchFree: readonly [Token, Token][],
  files: FileSet,
): void {
  for (const [index, token] of tokens.entries()) {
    if (token.kind !== "pragma" || !/(full|parallel)_case/.test(token.text)) continue;
    const opensBlock = latchFree.some(
      ([from, to]) => index > tokens.indexOf(from) && index <= tokens.indexOf(to) + 1,
    );
    const kept = token.text.startsWith("(*") ? "(* full_case *)" : "/* synopsys full_case */";
    files.replace(token, token, opensBlock && token.text.includes("full_case") ? kept : "");
  }
}
