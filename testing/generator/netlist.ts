import { NetlistBuilder, at, type Cell, type NetId, type Netlist } from "@lateen/netlist";
import { Random } from "../random";
import { addLogic } from "./logic";
import { BIT, Pool, type Word } from "./pool";
import { addLatch, addMemory, addRegister, deriveClock, type Finish, type Timing } from "./state";
import { randomSteps, type Step } from "./stimulus";

export interface GeneratorOptions {
  /** Pieces of logic in the top scope; the netlist has about ten times as many cells. Default 16. */
  readonly size?: number;
  /** Default 12. */
  readonly cycles?: number;
  /**
   * Also make what the netlist defines but Verilog leaves to chance: resets, loads and latch enables
   * from any logic, data that changes with a clock, and memories written from several clocks.
   */
  readonly races?: boolean;
  /** No state, clocks or pads. */
  readonly combinational?: boolean;
  /** Word-level loops that are acyclic bit by bit. Default true. */
  readonly wordCycles?: boolean;
}

export interface RandomDesign {
  readonly seed: number;
  readonly netlist: Netlist;
  /** Apply each step's changes at one instant, settle, and compare the outputs. */
  readonly steps: readonly Step[];
  readonly outputs: readonly NetId[];
}

function addInput(pool: Pool, word: Word, prefix: string): NetId {
  return pool.builder.port("input", { ...word, scope: pool.scope, name: pool.name(prefix) });
}

function addOutputs(pool: Pool): NetId[] {
  const { builder, scope } = pool;
  return [...pool.unread, at(pool.values, pool.values.length - 1)].map((a) => {
    const out = builder.port("output", { ...pool.wordOf(a), scope, name: pool.name("o") });
    builder.cell({ kind: "buf", scope, out, a });
    return out;
  });
}

/** The same seed makes the same module, so that instances can be identical. */
function addInstance(
  parent: Pool,
  timing: Timing,
  seed: number,
  depth: number,
  options: GeneratorOptions,
): void {
  const { builder } = parent;
  const random = new Random(seed);
  const module = random.pick(["part", "part", "module", "odd name"]);
  const scope = builder.scope({ name: parent.name("u"), module, parent: parent.scope });
  const pool = new Pool(builder, scope, random);
  const connect = (a: NetId, word: Word, prefix: string): NetId => {
    const out = addInput(pool, word, prefix);
    builder.cell({ kind: "buf", scope: parent.scope, out, a });
    return out;
  };
  const inner: Timing = {
    clocks: [connect(parent.random.pick(timing.clocks), BIT, "clk")],
    resets: [connect(parent.random.pick(timing.resets), BIT, "rst")],
    gate: connect(timing.gate, BIT, "gate"),
    run: connect(timing.run, BIT, "run"),
  };
  random.several(1, 3, () => pool.offer(connect(parent.take(), pool.word(), "i")));
  fillScope(pool, inner, random.int(1, 4), depth, options);
  for (const output of addOutputs(pool)) parent.offer(output);
}

function fillScope(
  pool: Pool,
  timing: Timing,
  size: number,
  depth: number,
  options: GeneratorOptions,
): void {
  const { random } = pool;
  const { races = false, combinational = false, wordCycles = true } = options;
  const finishes: Finish[] = [];
  if (!combinational) {
    if (random.chance(0.4)) random.several(1, 2, () => deriveClock(pool, timing, races));
    random.several(0, 1 + (size >> 2), () => finishes.push(addRegister(pool, timing, races)));
  }
  for (let piece = 0; piece < size; piece++) {
    addLogic(pool, wordCycles);
    if (depth < 2 && random.chance(0.05)) {
      const seed = random.uint32();
      random.several(1, 2, () => addInstance(pool, timing, seed, depth + 1, options));
    }
    if (combinational) continue;
    if (random.chance(0.05)) finishes.push(addMemory(pool, timing, races));
    if (random.chance(0.02)) addLatch(pool, timing, races);
  }
  for (const finish of finishes) finish();
}

function addPad(pool: Pool): NetId {
  const { builder, random, scope } = pool;
  const word = { width: random.pick([1, 2, 8, 33]), signed: false };
  const pad = builder.port("inout", { ...word, scope, name: pool.name("pad") });
  const enable = pool.takeBits(random.pick([1, word.width]));
  pool.offer(pool.drive(word, { kind: "tristate", pad, data: pool.take(), enable }));
  return pad;
}

/** Cells in any order, except that memory writes keep theirs, which is their priority. */
function shuffleCells(cells: readonly Cell[], random: Random): Cell[] {
  const isWrite = (cell: Cell): boolean => cell.kind === "memoryWrite";
  return [...random.shuffled(cells.filter((cell) => !isWrite(cell))), ...cells.filter(isWrite)];
}

/** A whole design and its stimulus, the same for the same seed and options. */
export function randomDesign(seed: number, options: GeneratorOptions = {}): RandomDesign {
  const random = new Random(seed);
  const builder = new NetlistBuilder();
  const name = `design${seed}`;
  const pool = new Pool(builder, builder.scope({ name, module: name }), random);
  const clocks = random.several(1, 3, () => addInput(pool, BIT, "clk"));
  const resets = random.several(1, 2, () => addInput(pool, BIT, "rst"));
  const gate = addInput(pool, BIT, "gate");
  const run = addInput(pool, BIT, "run");
  const pass = addInput(pool, BIT, "pass");
  const gated = random.chance(0.2)
    ? [pool.drive(BIT, { kind: "and", a: random.pick(clocks), b: pass })]
    : [];
  const data = random.several(3, 6, () => pool.offer(addInput(pool, pool.word(), "i")));
  if (!options.combinational && random.chance(0.1)) data.push(addPad(pool));
  fillScope(
    pool,
    { clocks: [...clocks, ...gated], resets: [...resets], gate, run },
    options.size ?? 16,
    0,
    options,
  );
  const outputs = addOutputs(pool);
  const built = builder.finish();
  const netlist = random.chance(0.3)
    ? { ...built, cells: shuffleCells(built.cells, random) }
    : built;
  const steps = randomSteps(
    netlist,
    { clocks, resets, gates: [gate, run, pass], data },
    random,
    options,
  );
  return { seed, netlist, steps, outputs };
}
