/** A Boolean function of a cell's pins and state. */
export type Logic =
  | { readonly op: "constant"; readonly value: boolean }
  | { readonly op: "name"; readonly name: string }
  | { readonly op: "not"; readonly a: Logic }
  | { readonly op: "and" | "or" | "xor"; readonly a: Logic; readonly b: Logic };

export type Sense = "positive" | "negative" | "both" | "none";

const MOST_TOKENS = 2000;

/** Liberty binds `!` and `'` tightest, then `^`, then `&`, `*` or a space, then `|` or `+`. */
export function parseLogic(text: string): Logic | undefined {
  const tokens = text.match(/[\w.[\]]+|[^\s\\]/g) ?? [];
  let next = 0;
  let valid = tokens.length <= MOST_TOKENS;
  const accept = (signs: string): boolean => signs.includes(tokens[next] ?? " ") && ++next > 0;
  const operand = (): Logic => {
    if (accept("!")) return { op: "not", a: operand() };
    let value: Logic;
    if (accept("(")) {
      value = sum();
      valid &&= accept(")");
    } else {
      const name = tokens[next++] ?? "";
      valid &&= /^\w/.test(name);
      value = /^[01]$/.test(name) ? { op: "constant", value: name === "1" } : { op: "name", name };
    }
    while (accept("'")) value = { op: "not", a: value };
    return value;
  };
  const chain =
    (op: "and" | "or" | "xor", part: () => Logic, goesOn: () => boolean) => (): Logic => {
      let a = part();
      while (goesOn()) a = { op, a, b: part() };
      return a;
    };
  const parity = chain("xor", operand, () => accept("^"));
  const product = chain("and", parity, () => accept("&*") || /^[\w(!]/.test(tokens[next] ?? ""));
  const sum: () => Logic = chain("or", product, () => accept("|+"));
  const logic = valid ? sum() : undefined;
  return valid && next === tokens.length ? logic : undefined;
}

/** Undefined where the result depends on an unknown name. */
export function evaluateLogic(
  logic: Logic,
  valueOf: (name: string) => boolean | undefined,
): boolean | undefined {
  if (logic.op === "constant") return logic.value;
  if (logic.op === "name") return valueOf(logic.name);
  const a = evaluateLogic(logic.a, valueOf);
  if (logic.op === "not") return a === undefined ? a : !a;
  const b = evaluateLogic(logic.b, valueOf);
  const decisive = logic.op === "or";
  if (logic.op !== "xor" && (a === decisive || b === decisive)) return decisive;
  if (a === undefined || b === undefined) return undefined;
  return logic.op === "xor" ? a !== b : !decisive;
}

export function namesIn(logic: Logic): string[] {
  if (logic.op === "constant") return [];
  if (logic.op === "name") return [logic.name];
  return [...new Set([...namesIn(logic.a), ...("b" in logic ? namesIn(logic.b) : [])])];
}

/** The result for each row; bit i of the row is the value of `names[i]`. */
export function truthTable(logic: Logic, names: readonly string[]): boolean[] {
  return Array.from({ length: 2 ** names.length }, (_, row) => {
    return evaluateLogic(logic, (name) => ((row >> names.indexOf(name)) & 1) === 1) === true;
  });
}

const INVERSE = { positive: "negative", negative: "positive", both: "both", none: "none" } as const;

/** How the function follows `pin`, given the names that are `fixed`, as far as its form shows. */
export function senseOf(
  logic: Logic,
  pin: string,
  fixed: (name: string) => boolean | undefined = () => undefined,
): Sense {
  if (logic.op === "constant" || evaluateLogic(logic, fixed) !== undefined) return "none";
  if (logic.op === "name") return logic.name === pin ? "positive" : "none";
  const a = senseOf(logic.a, pin, fixed);
  if (logic.op === "not") return INVERSE[a];
  const b = senseOf(logic.b, pin, fixed);
  const joint = a === "none" || a === b ? b : b === "none" ? a : "both";
  if (logic.op !== "xor" || joint === "none") return joint;
  const other = evaluateLogic(logic.a, fixed) ?? evaluateLogic(logic.b, fixed);
  return other === undefined ? "both" : other ? INVERSE[joint] : joint;
}

/** The one name that the function is, or is the inverse of. */
export function asLiteral(
  logic: Logic | undefined,
): { name: string; inverted: boolean } | undefined {
  const [name, ...others] = logic ? namesIn(logic) : [];
  if (!logic || name === undefined || others.length > 0) return undefined;
  const [low, high] = truthTable(logic, [name]);
  return low === high ? undefined : { name, inverted: low === true };
}
