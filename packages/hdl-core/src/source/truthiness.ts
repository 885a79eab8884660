import type { Diagnostic } from "@lateen/netlist";
import { directBinding, type CallExtent } from "./bindings";
import { isCloser, isOpener, type Token } from "./tokens";

/** A place where JavaScript asks whether a hardware value is true, which an object always is. */
export interface Misuse {
  readonly token: Token;
  readonly fix: string;
}

/** A place where JavaScript has tested a signal. There is one object for each place. */
export interface TestedSignal {
  /** The place has also been given nothing, so it asks whether there is a signal at all. */
  readonly isOptional: boolean;
  describe(during: "building" | "bench"): Diagnostic;
}

const COMPARE = "compare with a.eq(b) or a.ne(b)";
const FIX_AFTER = new Map([
  ["&&", "write a.and(b)"],
  ["||", "write a.or(b)"],
  ["?", "write mux(condition, whenTrue, whenFalse)"],
  ["===", COMPARE],
  ["!==", COMPARE],
]);

function misuseOf(tokens: readonly Token[], { first, last }: CallExtent): Misuse | undefined {
  const [before, after] = [tokens[first - 1], tokens[last + 1]];
  if (!before || !after || [".", "?.", "[", "("].includes(after.text)) return undefined;
  if (before.text === "!") return { token: before, fix: "write a.not(), or a.eq(0)" };
  const keyword = before.text === "(" && after.text === ")" ? tokens[first - 2] : undefined;
  if (keyword?.text === "if" && tokens[first - 3]?.text !== ".") {
    return { token: keyword, fix: "write m.if(condition, () => ...)" };
  }
  const fix = FIX_AFTER.get(after.text);
  // `x ?? y`, `name?: T` and a test for `undefined` or for identity are about the object itself.
  const aboutObject = [":", "undefined", "null"].includes(tokens[last + 2]?.text ?? "");
  const isRightOperand = ["===", "!==", "instanceof"].includes(before.text);
  return fix && !aboutObject && !isRightOperand ? { token: after, fix } : undefined;
}

/** Whether the word at `index` is a new variable or an arrow function's parameter. */
function redeclares(tokens: readonly Token[], index: number): boolean {
  if (["const", "let", "function"].includes(tokens[index - 1]?.text ?? "")) return true;
  let next = index + 1;
  if (tokens[next]?.text === "=>" || tokens[next]?.text === ":") return true;
  while (tokens[next] && !isCloser(tokens[next]) && tokens[next]?.text !== ";") {
    next = (isOpener(tokens[next]) ? (tokens[next]?.partner ?? next) : next) + 1;
  }
  return tokens[next + 1]?.text === "=>" || tokens[next + 1]?.text === "=";
}

/**
 * Finds `a && b`, `!a`, `a ? x : y`, `a === b` and `if (a)` for the value that `call` made, both at
 * the call and wherever its variable is used. This needs no help from a module loader.
 */
export function findMisuses(tokens: readonly Token[], call: CallExtent): Misuse[] {
  const found = [misuseOf(tokens, call)];
  const name = directBinding(tokens, call);
  let depth = 0;
  for (let index = call.last + 1; name !== undefined && index < tokens.length; index++) {
    const token = tokens[index];
    if (isOpener(token)) depth++;
    else if (isCloser(token) && --depth < 0) break;
    else if (token?.text === name && tokens[index - 1]?.text !== ".") {
      if (redeclares(tokens, index)) break;
      found.push(misuseOf(tokens, { first: index, last: index }));
    }
  }
  return found.filter((misuse) => misuse !== undefined);
}
