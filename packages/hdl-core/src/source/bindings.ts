import { isCloser, isOpener, isWord, type Token } from "./tokens";

/** The first and last token of a call with its receiver: all of `a.add(b).not()` for `not`. */
export interface CallExtent {
  readonly first: number;
  readonly last: number;
}

const DECLARATIONS = new Set(["const", "let", "var"]);
const KEYWORDS = new Set(["if", "while", "return", "await", "else", "of", "in", "case"]);

/** The call whose name, or opening parenthesis, is the token at `index`. */
export function callExtent(tokens: readonly Token[], index: number): CallExtent | undefined {
  const callee = tokens[index]?.text === "(" ? index - 1 : index;
  let open = callee + 1;
  if (tokens[open]?.text === "<") while (tokens[open] && tokens[open]?.text !== "(") open++;
  const last = tokens[open]?.text === "(" ? tokens[open]?.partner : undefined;
  if (last === undefined || !isWord(tokens[callee])) return undefined;
  let first = callee;
  while (tokens[first - 1]?.text === "." && tokens[first - 2]?.text !== ".") {
    first -= 2;
    // Steps over calls and subscripts, such as the `(a)[0]` of `f(a)[0].g()`.
    while (isCloser(tokens[first]) || tokens[first]?.text === "!") {
      const opener = tokens[first]?.partner ?? first;
      const before = tokens[opener - 1];
      const continues = isCloser(before) || (isWord(before) && !KEYWORDS.has(before?.text ?? ""));
      first = continues ? opener - 1 : opener;
      if (!continues) break;
    }
  }
  return { first, last };
}

/** The variable that the `=` at `equals` declares, looking past a type annotation. */
function declaredName(tokens: readonly Token[], equals: number): string | undefined {
  for (let index = equals - 1; index > 0; index--) {
    const token = tokens[index];
    if (!token || token.text === ";" || token.text === "=" || isOpener(token)) break;
    if (isCloser(token)) index = token.partner ?? 0;
    else if (DECLARATIONS.has(tokens[index - 1]?.text ?? "")) return token.text;
  }
  return undefined;
}

/** Whether the expression that ends at `last` is not the left part of a longer one. */
function endsExpression(tokens: readonly Token[], last: number): boolean {
  const next = tokens[last + 1];
  return !next || isCloser(next) || isWord(next) || next.text === ";" || next.text === ",";
}

/** The variable that holds exactly this call's result: `sum` in `const sum = a.add(b)`. */
export function directBinding(tokens: readonly Token[], call: CallExtent): string | undefined {
  const bound = tokens[call.first - 1]?.text === "=" && endsExpression(tokens, call.last);
  return bound ? declaredName(tokens, call.first - 1) : undefined;
}

/** Whether the call's result is returned, so that the caller's variable should name it. */
export function isReturned(tokens: readonly Token[], call: CallExtent): boolean {
  const before = tokens[call.first - 1]?.text;
  return (before === "return" || before === "=>") && endsExpression(tokens, call.last);
}

/**
 * The name of what a call is part of: `regs` in `const regs = list.map(() => m.signal(8))`, and
 * `bus_data` in `const bus = { data: m.signal(8) }`. The search ends at the edge of the statement.
 */
export function enclosingBinding(tokens: readonly Token[], call: CallExtent): string | undefined {
  const parts: string[] = [];
  // Set while passing over the items that come before this one in a list or an object.
  let inSibling = false;
  // Set from an arrow to the bracket around it: `const make = () => m.signal(8)` names a function.
  let inFunction = false;
  for (let index = call.first - 1; index >= 0; index--) {
    const token = tokens[index];
    const before = tokens[index - 1];
    if (!token || token.text === ";" || token.text === "return") break;
    if (token.text === "{" && (before?.text === "=>" || before?.text === ")")) break;
    if (isCloser(token)) index = token.partner ?? 0;
    else if (isOpener(token)) inSibling = inFunction = false;
    else if (inSibling) continue;
    else if (token.text === ",") inSibling = true;
    else if (token.text === "=>") inFunction = true;
    else if (token.text === "=") {
      const name = declaredName(tokens, index) ?? (isWord(before) ? before?.text : undefined);
      if (name !== undefined && !inFunction) parts.unshift(name);
      break;
    } else if (token.text === ":" && before && isWord(before) && !inFunction) {
      if (["{", ","].includes(tokens[index - 2]?.text ?? "")) parts.unshift(before.text);
    }
  }
  return parts.length > 0 ? parts.join("_") : undefined;
}
