import type { Diagnostic, SourceLocation } from "@lateen/netlist";
import { sourceModuleName } from "../import/json";
import { yosysText } from "../run/log";
import { BENCH_ADVICE } from "./adapt";
import { userPaths } from "./file-set";
import { nameOf } from "./lexer";
import type { Outline } from "./outline";

/** Remarks about Yosys's own workings, or about things that the importer handles. */
const NOISE =
  /^(Replacing memory|Yosys has only limited support for tri-state|Encountered .(translate_off|full_case|parallel_case)|Ignoring call to system task \$dump|Complex async reset|Async reset value .* is not constant|System task .* outside initial block)/;

type Rewrite = (...groups: string[]) => Partial<Diagnostic>;

const REWRITES: readonly (readonly [RegExp, Rewrite])[] = [
  [
    /^Identifier '(\$\w+)' is implicitly declared/,
    (name) => ({
      severity: "error",
      code: "test-bench",
      message: `${name} has no meaning in hardware`,
      fix: BENCH_ADVICE,
    }),
  ],
  [
    /^Identifier '(.+\..+)' is implicitly declared/,
    (name) => ({
      severity: "error",
      code: "hierarchical-name",
      message: `${name} is not declared here, and a name cannot reach into another module`,
      fix: "Bring the signal out through a port. A TypeScript bench can read any signal by its path.",
    }),
  ],
  [
    /^Identifier '(.+)' is implicitly declared/,
    (name) => ({
      code: "implicit-wire",
      message: `${name} is not declared, so it is a one-bit wire`,
    }),
  ],
  [
    /^Can't resolve task name '(\$error|\$fatal)'|^System task '(\$\w+)' executed/,
    (task, other) => ({
      message: `an initial block stops the design here, with ${task || other}`,
      fix: "If this checks parameters, correct them. Otherwise remove it.",
    }),
  ],
  [
    /^Can't resolve (?:task|function) name '(\$[\w$]+)'/,
    (name) => ({ code: "test-bench", message: `${name} is not supported`, fix: BENCH_ADVICE }),
  ],
  [
    /^Module '(.+)' referenced in module '.+' in cell '.+' is not part of the design/,
    (name) => ({
      code: "missing-module",
      message: `the module ${name} is not defined`,
      fix: "Add the file that defines it, or declare it with (* blackbox *).",
    }),
  ],
  [
    /^Module '(.+)' referenced in .* does not have a (port|parameter) named '(.+)'/,
    (module, kind, name) => ({ message: `${sourceModuleName(module)} has no ${kind} ${name}` }),
  ],
  [
    /^Can't find object for defparam .(\w+)/,
    (name) => ({
      code: "no-parameter",
      args: { name },
      message: `the module has no parameter ${name}`,
    }),
  ],
  [
    /^Can not open file .(.*). for .*(\$readmem.)/,
    (file, task) => ({
      code: "missing-file",
      message: `the file "${file}" for ${task} was not found`,
      fix: "Add it to the project, beside this file or at the root.",
    }),
  ],
  [
    /^Multiple edge sensitive events/,
    () => ({
      message: "this block waits for several edges, and only one of them can be a clock",
      fix: "Test each reset first, at the level that its edge leads to: if (!rst_n) ... else ...",
    }),
  ],
  [
    /^syntax error(.*)/,
    (rest) => ({
      code: "syntax",
      message: `syntax error${rest
        .replace(/TOK_ID\b/g, "name")
        .replace(/TOK_CONSTVAL\b/g, "number")
        .replace(/TOK_(\w+)/g, (_, word: string) => `'${word.toLowerCase()}'`)}`,
    }),
  ],
];

/** Yosys's diagnostics in the user's terms, each at its place if that can be found. */
export function explain(diagnostics: readonly Diagnostic[], outline: Outline): Diagnostic[] {
  return diagnostics
    .filter((problem) => problem.severity === "error" || !NOISE.test(yosysText(problem)))
    .map((diagnostic) => {
      const message = userPaths(yosysText(diagnostic)) || diagnostic.message;
      const src = userPlace(diagnostic.src) ?? placeOfName(message, outline);
      for (const [pattern, rewrite] of REWRITES) {
        const [whole, ...groups] = pattern.exec(message) ?? [];
        if (whole === undefined) continue;
        const rewritten = { ...diagnostic, args: undefined, message, src, ...rewrite(...groups) };
        return rewritten.code === "syntax"
          ? { ...rewritten, ...unreadAt(src, outline) }
          : rewritten;
      }
      return { ...diagnostic, args: undefined, message, src };
    });
}

/** Legal SystemVerilog at which Yosys's reader stops, and what to write instead. */
const UNREAD: Readonly<Record<string, string>> = {
  return: "Assign the result to the function's name.",
  inside: "Compare with each value, or use casez.",
  disable: "Use an if around the statements.",
  static: "Declare the variable in the module.",
  "'{": "Assign each member, or use a concatenation.",
  "==?": "Mask the bits with &, or use casez.",
  "!=?": "Mask the bits with &, or use casez.",
  "|->": "Write an assert inside an if, in an always block.",
  tri0: "Use a wire: a bus that floats reads 0.",
  tri1: "Use a wire, and drive it with 1 while nothing else does.",
  pullup: "Drive the wire with 1 while nothing else does.",
  pulldown: "Remove it: a bus that floats reads 0.",
};

function unreadAt(place: SourceLocation | undefined, outline: Outline): Partial<Diagnostic> {
  const line = [...outline.modules.values()].flatMap(({ tokens }) =>
    tokens.filter(({ src }) => src.file === place?.file && src.line === place.line),
  );
  for (const [index, { text, src }] of line.entries()) {
    const word = [text + line[index + 1]?.text, text].find((each) => Object.hasOwn(UNREAD, each));
    if (word)
      return {
        message: `Yosys's Verilog reader does not take ${word} here`,
        src,
        fix: UNREAD[word],
      };
  }
  return {};
}

export function userPlace(src: SourceLocation | undefined): SourceLocation | undefined {
  return src && { ...src, file: userPaths(src.file) };
}

/** Where an instance or parameter that a message names is written. */
function placeOfName(message: string, outline: Outline): SourceLocation | undefined {
  const [, parent, cell] =
    /in module '(.+?)' in cell '(.+?)'/.exec(message) ??
    /cell port (\S+?)\.(\S+)\.\S+ from/.exec(message) ??
    [];
  if (parent !== undefined) {
    const module = outline.modules.get(sourceModuleName(parent));
    const name = cell?.split(".").at(-1);
    return (
      module?.tokens.find((token, index) => index > 1 && nameOf(token) === name)?.src ?? module?.src
    );
  }
  const parameter = /defparam .(\w+)/.exec(message)?.[1];
  for (const { tokens } of parameter === undefined ? [] : outline.modules.values()) {
    const token = tokens.find(({ text }, i) => text === parameter && tokens[i - 1]?.text === ".");
    if (token) return token.src;
  }
  return undefined;
}
