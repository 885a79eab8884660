/** Tcl keeps whole numbers apart: 5/2 is 2, and 5/2.0 is 2.5. */
interface Amount {
  readonly value: number;
  readonly isWhole: boolean;
}

const MOST_TOKENS = 1000;

function combine(sign: string, a: Amount, b: Amount): Amount {
  const isWhole = a.isWhole && b.isWhole;
  const [x, y] = [a.value, b.value];
  const value =
    { "+": x + y, "-": x - y, "*": x * y }[sign] ?? (isWhole ? Math.floor(x / y) : x / y);
  return { value, isWhole };
}

/** The result of `expr` for + - * / and brackets, or nothing if the text is anything else. */
export function evaluateArithmetic(text: string): string | undefined {
  const tokens = text.match(/(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?|double|\S/gi) ?? [];
  if (tokens.length > MOST_TOKENS) return undefined;
  let next = 0;
  const operand = (): Amount => {
    const token = tokens[next++] ?? "?";
    if (token === "-" || token === "+")
      return combine(token, { value: 0, isWhole: true }, operand());
    if (token === "double") return { ...operand(), isWhole: false };
    if (token !== "(") return { value: Number(token), isWhole: /^\d+$/.test(token) };
    const inner = sum();
    return tokens[next++] === ")" ? inner : { ...inner, value: NaN };
  };
  const chain = (signs: string, part: () => Amount) => (): Amount => {
    let result = part();
    while (signs.includes(tokens[next] ?? "?"))
      result = combine(tokens[next++] ?? "", result, part());
    return result;
  };
  const sum: () => Amount = chain("+-", chain("*/", operand));
  const { value, isWhole } = sum();
  if (next !== tokens.length || !Number.isFinite(value)) return undefined;
  return !isWhole && Number.isInteger(value) ? value.toFixed(1) : String(value);
}
