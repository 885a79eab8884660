// The generator and distributions of IEEE 1800, annex N, which give every simulator one sequence.
import { integer, simple, type Arguments, type SystemTask, type TaskTable } from "./tasks";

const STEP = 2 ** -23;
const [LEAST, MOST] = [-(2 ** 31), 2 ** 31 - 1];

export class Generator {
  constructor(public seed = 0) {}

  private uniform(low: number, high: number): number {
    const [from, to] = low >= high ? [0, MOST] : [low, high];
    this.seed = (Math.imul(69069, this.seed || 259341593) + 1) | 0;
    const fraction = 1 + (this.seed >>> 9) * STEP;
    return (to - from) * (fraction + fraction * STEP - 1) + from;
  }

  /** Both ends included. */
  between(low: number, high: number): number {
    if (low >= high) return low;
    const whole = (real: number): number => Math.trunc(real >= 0 ? real : real - 1);
    if (high !== MOST) return Math.min(Math.max(whole(this.uniform(low, high + 1)), low), high);
    if (low !== LEAST) return Math.min(Math.max(whole(this.uniform(low - 1, high) + 1), low), high);
    return whole(((this.uniform(low, high) - LEAST) / (2 ** 32 - 1)) * 2 ** 32 + LEAST) | 0;
  }

  any(): number {
    return this.between(LEAST, MOST);
  }

  normal(mean: number, deviation: number): number {
    for (;;) {
      const [p, q] = [this.uniform(-1, 1), this.uniform(-1, 1)];
      const square = p * p + q * q;
      if (square < 1 && square !== 0)
        return p * Math.sqrt((-2 * Math.log(square)) / square) * deviation + mean;
    }
  }

  exponential(mean: number): number {
    const drawn = this.uniform(0, 1);
    return drawn === 0 ? 0 : -Math.log(drawn) * mean;
  }

  poisson(mean: number): number {
    let count = 0;
    for (let product = this.uniform(0, 1); Math.exp(-mean) < product; product *= this.uniform(0, 1))
      count++;
    return count;
  }

  chiSquare(freedom: number): number {
    let sum = freedom % 2 ? this.normal(0, 1) ** 2 : 0;
    for (let used = 2; used <= freedom; used += 2) sum += 2 * this.exponential(1);
    return sum;
  }

  student(freedom: number): number {
    const root = Math.sqrt(this.chiSquare(freedom) / freedom);
    return this.normal(0, 1) / root;
  }

  erlang(stages: number, mean: number): number {
    let product = 1;
    for (let stage = 0; stage < stages; stage++) product *= this.uniform(0, 1);
    return (-mean * Math.log(product)) / stages;
  }
}

/** The streams of the calls that give no seed. */
export class Randomness {
  readonly ofRandom = new Generator();
  readonly ofUrandom = new Generator();
  readonly signed = (): number => this.ofRandom.any();
  readonly unsigned = (): number => this.ofUrandom.any() ^ LEAST;
}

function seeded(
  count: number,
  draw: (generator: Generator, args: Arguments) => number,
): SystemTask {
  const run = (args: Arguments): bigint => {
    const generator = new Generator(args.number(0) | 0);
    const drawn = draw(generator, args);
    args.setInteger(0, generator.seed);
    return integer(Math.sign(drawn) * Math.floor(Math.abs(drawn) + 0.5));
  };
  return simple(run, {
    needs: [count + 1, `a seed and ${count} more arguments`],
    writes: (position) => position === 0,
  });
}

/** One whose first parameter must be positive. */
function positive(
  count: number,
  draw: (generator: Generator, first: number, second: number) => number,
): SystemTask {
  return seeded(count, (generator, args) =>
    args.number(1) > 0 ? draw(generator, args.number(1), args.number(2)) : 0,
  );
}

export const RANDOM_TASKS: TaskTable = {
  $random: seeded(0, (generator) => generator.any()),
  $urandom: seeded(0, (generator) => generator.any() ^ LEAST),
  $urandom_range: simple(
    (args, { random }) => {
      const ends = [args.number(0) >>> 0, args.number(1, 0) >>> 0];
      return integer(
        random.ofUrandom.between(Math.min(...ends) + LEAST, Math.max(...ends) + LEAST) - LEAST,
      );
    },
    { needs: [1, "the greatest value"] },
  ),
  $dist_uniform: seeded(2, (generator, args) => generator.between(args.number(1), args.number(2))),
  $dist_normal: seeded(2, (generator, args) => generator.normal(args.number(1), args.number(2))),
  $dist_exponential: positive(1, (generator, mean) => generator.exponential(mean)),
  $dist_poisson: positive(1, (generator, mean) => generator.poisson(mean)),
  $dist_chi_square: positive(1, (generator, freedom) => generator.chiSquare(freedom)),
  $dist_t: positive(1, (generator, freedom) => generator.student(freedom)),
  $dist_erlang: positive(2, (generator, stages, mean) => generator.erlang(stages, mean)),
};
