import { ones, type BinaryOp, type NetId, type Pattern } from "@lateen/netlist";
import { BIT, type Pool, type Word } from "./pool";

const ARITHMETIC: BinaryOp[] = ["add", "sub", "mul", "and", "or", "xor"];
const DIVISIONS: BinaryOp[] = ["divFloor", "modFloor", "divTrunc", "modTrunc"];
const COMPARISONS: BinaryOp[] = ["eq", "ne", "lt", "le", "gt", "ge"];
const WIDEST = 260;

/** An operand's word, that word grown, or any word at all: cells must cope with each. */
function resultWord(pool: Pool, ...operands: NetId[]): Word {
  const { random } = pool;
  if (random.chance(0.3)) return pool.word();
  const words = operands.map((net) => pool.wordOf(net));
  const widest = Math.max(...words.map((word) => word.width));
  const width = Math.min(WIDEST, widest + random.pick([0, 0, 1, 1, widest]));
  return { width, signed: words.some((word) => word.signed) };
}

/** A second operand, often of the first one's word. */
function partner(pool: Pool, a: NetId): NetId {
  const { random } = pool;
  if (random.chance(0.04)) return a;
  if (random.chance(0.2)) return pool.constant(pool.wordOf(a));
  if (random.chance(0.25)) return pool.drive(pool.wordOf(a), { kind: "buf", a: pool.take() });
  return pool.take();
}

function binary(pool: Pool, kinds: readonly BinaryOp[]): NetId {
  const first = pool.take();
  const second = partner(pool, first);
  const [a, b] = pool.random.chance(0.8) ? [first, second] : [second, first];
  const isFlag = kinds === COMPARISONS && pool.random.chance(0.85);
  return pool.drive(isFlag ? BIT : resultWord(pool, a, b), { kind: pool.random.pick(kinds), a, b });
}

function unary(pool: Pool): NetId {
  const a = pool.take();
  return pool.drive(resultWord(pool, a), { kind: pool.random.pick(["buf", "not", "neg"]), a });
}

function reduction(pool: Pool): NetId {
  const kind = pool.random.pick(["any", "all", "parity"] as const);
  return pool.drive(pool.random.chance(0.85) ? BIT : pool.word(), { kind, a: pool.take() });
}

function shift(pool: Pool): NetId {
  const { random } = pool;
  const a = pool.take();
  const width = random.chance(0.85) ? random.int(1, 8) : random.width();
  const b = random.chance(0.3) ? pool.constant({ width, signed: false }) : pool.takeBits(width);
  return pool.drive(resultWord(pool, a), { kind: random.pick(["shl", "shr"]), a, b });
}

function slice(pool: Pool, a = pool.take()): NetId {
  const { random } = pool;
  const whole = pool.wordOf(a).width;
  const width = random.int(1, whole);
  const offset = random.pick([0, whole - width, random.int(0, whole - width)]);
  return pool.drive({ width, signed: random.chance(0.2) }, { kind: "slice", a, offset });
}

function concat(pool: Pool): NetId {
  const { random } = pool;
  const part = (): NetId => {
    const net = pool.take();
    return pool.wordOf(net).width > 65 ? pool.takeBits(random.int(1, 65)) : net;
  };
  if (random.chance(0.8)) return pool.concat(random.several(1, 4, part), random.chance(0.2));
  const repeated = pool.takeBits(random.int(1, 3));
  return pool.concat([...random.several(0, 1, part), ...random.several(2, 33, () => repeated)]);
}

/** A word taken apart and put together again, in order, rotated or with one piece replaced. */
function reassembly(pool: Pool): NetId {
  const { random } = pool;
  const a = pool.take();
  const { width } = pool.wordOf(a);
  const pieces: NetId[] = [];
  for (let offset = 0; offset < width;) {
    const size = random.int(1, width - offset);
    pieces.push(random.chance(0.2) ? pool.takeBits(size) : pool.slice(a, offset, size));
    offset += size;
  }
  return pool.concat(random.chance(0.5) ? pieces : random.shuffled(pieces));
}

function patterns(pool: Pool, width: number, isExact: boolean): Pattern[] {
  const { random } = pool;
  return random.several(random.chance(0.05) ? 0 : 1, 2, () => {
    const mask = isExact ? ones(width) : random.bits(width);
    return { mask, value: random.bits(width) & mask };
  });
}

/** Nested muxes and switches, as `if` and `switch` statements make, that fall back on `held`. */
export function decisionTree(pool: Pool, word: Word, held: NetId, depth: number): NetId {
  const { random } = pool;
  if (depth === 0) {
    if (random.chance(0.3)) return held;
    return random.chance(0.5) ? pool.take() : pool.drive(word, { kind: "buf", a: pool.take() });
  }
  // An earlier statement, which the arms of this one override.
  const earlier = random.chance(0.25) ? decisionTree(pool, word, held, depth - 1) : held;
  const arm = (): NetId => decisionTree(pool, word, earlier, random.int(0, depth - 1));
  const out = random.chance(0.9) ? word : pool.word();
  if (random.chance(0.65)) {
    const whenFalse = random.chance(0.5) ? earlier : arm();
    return pool.drive(out, { kind: "mux", select: pool.condition(), whenTrue: arm(), whenFalse });
  }
  const subject = random.chance(0.8) ? pool.takeBits(random.int(1, 4)) : pool.take();
  const isExact = random.chance(0.6);
  const cases = random.several(0, 5, () => ({
    patterns: patterns(pool, pool.wordOf(subject).width, isExact),
    value: arm(),
  }));
  return pool.drive(out, { kind: "switch", subject, cases, fallback: arm() });
}

function decision(pool: Pool): NetId {
  const held = pool.take();
  return decisionTree(pool, resultWord(pool, held), held, pool.random.int(1, 3));
}

/** One-bit gates, as in a synthesised netlist. */
function gates(pool: Pool): NetId {
  const { random } = pool;
  const bits = random.several(2, 4, () => pool.condition());
  const made = random.several(2, 6, () => {
    const [a, b, select] = [random.pick(bits), random.pick(bits), random.pick(bits)];
    const kind = random.pick(["and", "or", "xor", "not", "mux", "eq"] as const);
    let gate: NetId;
    if (kind === "not") gate = pool.drive(BIT, { kind, a });
    else if (kind === "mux") gate = pool.drive(BIT, { kind, select, whenTrue: a, whenFalse: b });
    else gate = pool.drive(BIT, { kind, a, b });
    bits.push(gate);
    return gate;
  });
  return pool.concat(made);
}

/** A carry chain: a word that feeds itself, although no bit does. */
function wordLevelCycle(pool: Pool): NetId {
  const { random } = pool;
  const step = random.int(1, 3);
  const word = { width: random.pick([1, 2, 3, 7, 33]), signed: false };
  const chain = pool.declare({ width: word.width + step, signed: false }, "chain");
  const isUpward = random.chance(0.7);
  let fed = pool.slice(chain, isUpward ? 0 : step, word.width);
  for (let count = random.int(1, 2); count > 0; count--) {
    const other = pool.takeBits(word.width);
    fed = random.chance(0.3)
      ? pool.drive(word, { kind: "mux", select: pool.condition(), whenTrue: fed, whenFalse: other })
      : pool.drive(word, { kind: random.pick(["and", "or", "xor"]), a: fed, b: other });
  }
  const parts = isUpward ? [pool.takeBits(step), fed] : [fed, pool.takeBits(step)];
  pool.builder.cell({ kind: "concat", scope: pool.scope, out: chain, parts });
  return chain;
}

const SHAPES: readonly (readonly [weight: number, make: (pool: Pool) => NetId])[] = [
  [10, (pool) => binary(pool, ARITHMETIC)],
  [3, (pool) => binary(pool, DIVISIONS)],
  [4, (pool) => binary(pool, COMPARISONS)],
  [4, unary],
  [2, reduction],
  [4, shift],
  [2, (pool) => slice(pool)],
  [2, concat],
  [2, (pool) => slice(pool, concat(pool))],
  [1, reassembly],
  [4, decision],
  [1, gates],
];
const WEIGHTED_SHAPES = SHAPES.flatMap(([weight, make]) => Array<typeof make>(weight).fill(make));

/** Adds one piece of combinational logic to the pool. */
export function addLogic(pool: Pool, mayCycle: boolean): void {
  const make =
    mayCycle && pool.random.chance(0.02) ? wordLevelCycle : pool.random.pick(WEIGHTED_SHAPES);
  pool.offer(make(pool));
}
