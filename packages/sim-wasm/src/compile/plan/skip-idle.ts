import { at, type ScopeId } from "@lateen/netlist";
import type { Slot } from "../abi";
import { arg, type Node, type Write } from "../ir/node";
import { NodeMap } from "../ir/node-map";
import { cone, rootsOf } from "../ir/walk";
import { ownCost } from "../schedule/costs";
import { assign, literal, stored, type Statement } from "../schedule/program";
import type { Context } from "./context";
import type { Domain } from "./domains";

/** The registers of one instance on one clock, and the logic that only they need. */
interface Block {
  readonly writes: Write[];
  readonly logic: Node[];
  /** What that logic reads: its own registers, and everything else. */
  readonly own: Set<Node>;
  readonly inputs: Set<Node>;
}

/** The values of a block's timer. From anything higher it counts down, one for each edge. */
const ASLEEP = 0;
const CHECKING = 1;
const SAVING = 2;
/** The wait between two checks doubles each time that the block turns out to be busy. */
const FIRST_WAIT = 16;
const LONGEST_WAIT = 1024;

/** An instance with fewer registers joins its parent's block. */
const MIN_WRITES = 4;
const MIN_COST = 24;
const COST_PER_INPUT = 4;

/**
 * Lets blocks that have come to rest sleep until one of their inputs changes.
 *
 * The idea is that of ESSENT (Beamer and Donofrio, DAC 2020), but comparing every result would slow
 * down a busy block. So a busy block only counts edges. Now and then it saves all that it reads,
 * and if that is the same at the next edge, it is at a fixed point. Gives the code to wake them all.
 */
export function skipIdle(context: Context, domains: readonly Domain[]): Statement[] {
  const timers = new Map<number, Slot>();
  for (const domain of domains) {
    const replaced = new Set<Write>();
    const added: Write[][] = [];
    for (const block of findBlocks(context, domain)) {
      if (!isWorthSleeping(block)) continue;
      const timer = context.arena.slot(16);
      added.push(sleepingWrites(context, block, timer));
      for (const write of block.writes) {
        replaced.add(write);
        timers.set(write.target.address, timer);
      }
    }
    domain.writes = domain.writes.filter((write) => !replaced.has(write)).concat(added.flat());
  }
  // A reset or a load changes registers behind their block's back.
  for (const domain of domains.filter(({ kind }) => kind !== "clock")) {
    const woken = new Set(domain.writes.flatMap(({ target }) => timers.get(target.address) ?? []));
    for (const target of woken)
      domain.writes.push({ target, value: context.g.constant(FIRST_WAIT), when: [] });
  }
  return [...new Set(timers.values())].map((timer) => assign(stored(timer), literal(FIRST_WAIT)));
}

function findBlocks({ netlist }: Context, domain: Domain): Block[] {
  const blocks = new Map<ScopeId, Block>();
  const blockOf = new Map<Write, Block>();
  const byAddress = new Map<number, Block>();
  for (const [scope, writes] of domain.registers) {
    const home = writes.length < MIN_WRITES ? (at(netlist.scopes, scope).parent ?? scope) : scope;
    const block = blocks.get(home) ?? {
      writes: [],
      logic: [],
      own: new Set(),
      inputs: new Set(),
    };
    blocks.set(home, block);
    for (const write of writes) {
      block.writes.push(write);
      blockOf.set(write, block);
      byAddress.set(write.target.address, block);
    }
  }
  if (blocks.size === 0) return [];

  // `null` marks the nodes that more than one block needs, or that something else does.
  const owners = new NodeMap<Block | null>();
  const claim = (node: Node, owner: Block | null): void => {
    const other = owners.get(node);
    const isShared = node.op === "loadAt" || (other !== undefined && other !== owner);
    // A helper and its results stay together, since the helper has no value to compare.
    owners.set(node, isShared || node.op === "result" ? null : owner);
  };
  for (const write of domain.writes) {
    for (const root of rootsOf([write])) claim(root, blockOf.get(write) ?? null);
  }
  for (const node of cone(rootsOf(domain.writes)).reverse()) {
    const owner = owners.get(node) ?? null;
    if (node.args.length > 0) owner?.logic.push(node);
    for (const operand of node.args) claim(operand, owner);
  }
  for (const block of blocks.values()) {
    const read = (node: Node): void => {
      if (node.op === "const" || (node.op !== "load" && owners.get(node) === block)) return;
      const isOwn = node.op === "load" && byAddress.get(node.imm) === block;
      (isOwn ? block.own : block.inputs).add(node);
    };
    for (const { value } of block.writes) read(value);
    for (const node of block.logic) node.args.forEach(read);
  }
  return [...blocks.values()];
}

/**
 * Whether a block does much more work at rest, when resets and enables are off, than it takes to
 * watch its inputs. One with a free-running counter never rests.
 */
function isWorthSleeping({ writes, own, inputs }: Block): boolean {
  const needed = MIN_COST + COST_PER_INPUT * inputs.size;
  const restingArm = (mux: Node): Node => {
    const [whenTrue, whenFalse] = [arg(mux, 1), arg(mux, 2)];
    return whenFalse.op === "const" || (own.has(whenTrue) && !own.has(whenFalse))
      ? whenTrue
      : whenFalse;
  };
  let cost = 0;
  const reached = new Set<Node>();
  for (const { target, value } of writes) {
    let end = value;
    for (; end.op === "mux" && !inputs.has(end); end = restingArm(end)) {
      reached.add(arg(end, 0));
    }
    const isCounter = (end.op === "add" || end.op === "sub") && arg(end, 1).op === "const";
    if (isCounter && arg(end, 0).op === "load" && arg(end, 0).imm === target.address) return false;
    if (end.op !== "load" || end.imm !== target.address) {
      cost++;
      reached.add(end);
    }
  }
  for (const node of reached) {
    if (cost >= needed) break;
    if (inputs.has(node)) continue;
    cost += ownCost(node);
    for (const operand of node.op === "mux" ? [arg(node, 0), restingArm(node)] : node.args) {
      reached.add(operand);
    }
  }
  return cost >= needed;
}

function sleepingWrites({ g, arena }: Context, block: Block, timer: Slot): Write[] {
  const time = g.load(timer);
  const is = (value: number): Node => g.eq(time, g.constant(value));
  const saves: Omit<Write, "when">[] = [];
  const hasChanged = (nodes: ReadonlySet<Node>): Node => {
    let difference = g.zero;
    for (const value of nodes) {
      const target = arena.slot(value.width);
      saves.push({ target, value });
      difference = g.or(difference, g.xor(value, g.load(target)));
    }
    return g.nonZero(difference);
  };
  const isBusy = g.lt(g.constant(CHECKING), time);
  const isDisturbed = g.or(
    hasChanged(block.inputs),
    g.mux(is(ASLEEP), g.zero, hasChanged(block.own)),
  );
  const isAwake = g.mux(isBusy, g.one, isDisturbed);
  const wait = arena.slot(16);
  const doubled = g.and(g.place(g.load(wait), 1), g.constant(LONGEST_WAIT - 1));
  const nextWait = g.or(g.mux(is(ASLEEP), g.zero, doubled), g.constant(FIRST_WAIT));
  const counted = g.mux(isBusy, g.make("sub", 16, [time, g.one]), nextWait);
  return [
    { target: timer, value: g.mux(isAwake, counted, g.constant(ASLEEP)), when: [] },
    { target: wait, value: g.mux(isBusy, g.load(wait), nextWait), when: [isAwake] },
    ...block.writes.map((write) => ({ ...write, when: [isAwake] })),
    ...saves.map((save) => ({ ...save, when: [isAwake, is(SAVING)] })),
  ];
}
