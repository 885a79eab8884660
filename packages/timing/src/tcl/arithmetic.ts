/** What the operators and functions of `expr` do. */
import { TclFault, excerpt } from "./values";

/** Tcl keeps whole numbers, here `bigint`, apart from the others: 9 / 2 is 4. */
export type Operand = bigint | number | string;
type Numeric = bigint | number;

const LARGEST = 1n << 256n;

export function numberIn(operand: Operand): Numeric | undefined {
  if (typeof operand !== "string") return operand;
  const [, sign, digits = ""] = /^([+-]?)(\S*)$/.exec(operand.trim()) ?? [];
  if (/^(\d{1,70}|0x[\da-f]{1,60}|0b[01]{1,200}|0o[0-7]{1,70})$/i.test(digits)) {
    const whole = BigInt(digits.replace(/^0(?=[0-7]+$)/, "0o"));
    return sign === "-" ? -whole : whole;
  }
  return /^(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(digits) ? Number(operand) : undefined;
}

function numeric(operand: Operand | undefined = ""): Numeric {
  const number = numberIn(operand);
  if (number !== undefined) return number;
  throw new TclFault(`expected a number, not ${excerpt(String(operand))}`);
}

function whole(operand: Operand): bigint {
  const number = numeric(operand);
  if (typeof number === "bigint") return number;
  throw new TclFault(`expected a whole number, not ${excerpt(spelled(operand))}`);
}

export function isTrue(operand: Operand): boolean {
  if (typeof operand === "string" && /^(true|yes|on|false|no|off)$/i.test(operand))
    return /^(true|yes|on)$/i.test(operand);
  return Number(numeric(operand)) !== 0;
}

/** As Tcl writes it. */
export function spelled(operand: Operand): string {
  if (typeof operand !== "number") return String(operand);
  const size = Math.abs(operand);
  if (size !== 0 && (size < 1e-4 || size >= 1e17)) return operand.toExponential();
  return Number.isInteger(operand) ? operand.toFixed(1) : String(operand);
}

export const truth = (value: boolean): bigint => (value ? 1n : 0n);

function checked(result: Numeric): Numeric {
  const fits =
    typeof result === "bigint" ? result < LARGEST && result > -LARGEST : Number.isFinite(result);
  if (fits) return result;
  throw new TclFault("the result is too large, or is no number");
}

type Binary = (a: Operand, b: Operand) => Operand;

function mixed(
  wholes: (a: bigint, b: bigint) => bigint,
  reals: (a: number, b: number) => number,
): Binary {
  return (left, right) => {
    const [a, b] = [numeric(left), numeric(right)];
    const areWhole = typeof a === "bigint" && typeof b === "bigint";
    return checked(areWhole ? wholes(a, b) : reals(Number(a), Number(b)));
  };
}

const bitwise =
  (work: (a: bigint, b: bigint) => bigint): Binary =>
  (a, b) =>
    checked(work(whole(a), whole(b)));

/** Takes the divisor's sign, so that division rounds down. */
function remainder(a: bigint, b: bigint): bigint {
  if (b === 0n) throw new TclFault("this divides by zero");
  return ((a % b) + b) % b;
}

function small(count: bigint): bigint {
  if (count >= 0n && count <= 256n) return count;
  throw new TclFault("a shift or a whole power must be from 0 to 256");
}

const compared =
  (holds: (order: number) => boolean): Binary =>
  (left, right) => {
    const [x, y] = [numberIn(left), numberIn(right)];
    const [a, b] = x === undefined || y === undefined ? [spelled(left), spelled(right)] : [x, y];
    return truth(holds(a < b ? -1 : a > b ? 1 : 0));
  };

export const BINARY: Readonly<Record<string, Binary>> = {
  "**": mixed((a, b) => a ** small(b), Math.pow),
  "*": mixed(
    (a, b) => a * b,
    (a, b) => a * b,
  ),
  "/": mixed(
    (a, b) => (a - remainder(a, b)) / b,
    (a, b) => a / b,
  ),
  "%": bitwise(remainder),
  "+": mixed(
    (a, b) => a + b,
    (a, b) => a + b,
  ),
  "-": mixed(
    (a, b) => a - b,
    (a, b) => a - b,
  ),
  "<<": bitwise((a, b) => a << small(b)),
  ">>": bitwise((a, b) => a >> small(b)),
  "<": compared((order) => order < 0),
  ">": compared((order) => order > 0),
  "<=": compared((order) => order <= 0),
  ">=": compared((order) => order >= 0),
  "==": compared((order) => order === 0),
  "!=": compared((order) => order !== 0),
  eq: (a, b) => truth(spelled(a) === spelled(b)),
  ne: (a, b) => truth(spelled(a) !== spelled(b)),
  "&": bitwise((a, b) => a & b),
  "^": bitwise((a, b) => a ^ b),
  "|": bitwise((a, b) => a | b),
};

export const UNARY: Readonly<Record<string, (a: Operand) => Operand>> = {
  "-": (a) => -numeric(a),
  "+": numeric,
  "!": (a) => truth(!isTrue(a)),
  "~": (a) => ~whole(a),
};

const REAL_FUNCTIONS = new Map<string, (...args: number[]) => number>([
  ...(["ceil", "floor", "sqrt", "pow", "exp", "log", "log10", "sin", "cos", "tan"] as const).map(
    (name) => [name, Math[name]] as const,
  ),
  ["double", Number],
  ["fmod", (a, b) => a % b],
]);

export function callFunction(name: string, operands: readonly Operand[]): Operand {
  const args = operands.map(numeric);
  const first = numeric(args[0]);
  const real = REAL_FUNCTIONS.get(name);
  if (real) return checked(real(...args.map(Number)));
  if (name === "abs") return first < 0 ? -first : first;
  if (name === "min") return args.reduce((a, b) => (b < a ? b : a));
  if (name === "max") return args.reduce((a, b) => (b > a ? b : a));
  if (!["int", "wide", "entier", "round"].includes(name))
    throw new TclFault(`expr has no function ${excerpt(name)}`);
  if (typeof first === "bigint") return first;
  const nudge = name === "round" ? Math.sign(first) / 2 : 0;
  return BigInt(Math.trunc(Number(checked(first + nudge))));
}
